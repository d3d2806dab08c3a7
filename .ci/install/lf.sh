# The lf of Debian's unstable suite, a static executable. The machine's own package lists stay as they are.
if [ ! -x "$TOOLS/bin/lf" ]; then
  (
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    cd "$scratch"

    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(debian_mirror) unstable main" >sources.list

    mkdir -p lists/partial cache parts
    touch status
    apart=(
      -o "Dir::Etc::sourcelist=$scratch/sources.list" -o "Dir::Etc::sourceparts=$scratch/parts"
      -o "Dir::State::lists=$scratch/lists" -o "Dir::State::status=$scratch/status" -o "Dir::Cache=$scratch/cache"
      -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)"
    )
    apt-get "${apart[@]}" update -qq && apt-get "${apart[@]}" download -qq lf &&
      dpkg-deb -x lf_*.deb unpacked && install unpacked/usr/bin/lf "$TOOLS/bin/lf"
  )
fi
