# Installs the real things that the tests and the benchmark run against, and puts them on PATH. Source it in bash, from
# the project's folder. Each file in install/ skips what is already there.

TOOLS=${DLF_TOOLS:-$PWD/.ci/tools}
mkdir -p "$TOOLS/bin"
PATH=$TOOLS/bin:$PATH
[ "$(id -u)" = 0 ] && sudo= || sudo=sudo

deno() { npx -y deno@2.9.6 "$@"; }

# Installs the Debian packages of the programs that are missing. Each argument is PROGRAM:PACKAGE.
need() {
  local pair missing=()
  for pair; do command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}"); done
  [ ${#missing[@]} -gt 0 ] || return 0
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

for step in .ci/install/*.sh; do . "$step"; done
