# Installs the real things that the tests and the benchmark run against, and puts them on PATH. Source it in bash, from
# the project's folder. The files in install/ run side by side, and each skips what is already there.

TOOLS=${DLF_TOOLS:-$PWD/.ci/tools}
mkdir -p "$TOOLS/bin"
PATH=$TOOLS/bin:$PATH
export DLF_WINE=$TOOLS/wine
[ "$(id -u)" = 0 ] && sudo= || sudo=sudo

deno() { npx -y deno@2.9.6 "$@"; }

# Fetches apt's lists, unless that has been done.
apt_update() {
  [ -n "${lists_are_fresh:-}" ] || $sudo apt-get update -qq
  lists_are_fresh=1
}

apt_install() {
  apt_update
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# Installs the Debian packages of the programs that are missing. Each argument is PROGRAM:PACKAGE.
need() {
  local pair missing=()
  for pair; do command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}"); done
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}"
}

# Installs packages of conda-forge into the folder $1, after any other such install has ended.
conda_install() { flock "$TOOLS" micromamba create -q -y -c conda-forge -p "$@" >/dev/null; }

debian_mirror() { apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p; }

install_tools() {
  local step steps=() status=0
  # apt runs once at a time, so what the other steps need of it comes first.
  need debootstrap:debootstrap
  [ -x "$TOOLS/bin/lf" ] && [ -e "$DLF_WINE/ready" ] || apt_update
  for step in .ci/install/*.sh; do
    (set -e; . "$step") &
    steps+=($!)
  done
  for step in "${steps[@]}"; do wait "$step" || status=1; done
  return $status
}

install_tools
