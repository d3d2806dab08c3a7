# The lf of Debian's unstable suite, a static executable. The machine's own package lists stay as they are.
if [ ! -x "$TOOLS/bin/lf" ]; then
  (
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    cd "$scratch"

    debian_mirror() { apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1; }
    [ -n "$(debian_mirror)" ] || $sudo apt-get update -qq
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

# The keys of other terminals.
need infocmp:ncurses-bin
if ! infocmp st-256color >/dev/null 2>&1; then
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends ncurses-term >/dev/null
fi
