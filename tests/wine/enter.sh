#!/bin/sh
# Runs a command with `wine` on PATH: `sh tests/wine/enter.sh COMMAND...`. It needs root and .ci/install/wine.sh.
#
# Wine lives in a chroot that shares /tmp and the project with this machine. The mounts, and every process that the
# command leaves behind, end with the private namespaces.
set -eu
project=$(cd "$(dirname "$0")/../.." && pwd)
export DLF_WINE="${DLF_WINE:-${DLF_TOOLS:-$project/.ci/tools}/wine}"
[ $$ = 1 ] || exec unshare --mount --pid --fork --kill-child --mount-proc sh "$0" "$@"

mount -t proc proc "$DLF_WINE/proc"
mount --rbind /dev "$DLF_WINE/dev"
mount --bind /tmp "$DLF_WINE/tmp"
mkdir -p "$DLF_WINE$project"
mount --bind "$project" "$DLF_WINE$project"

DLF_WINE_RUN=$(mktemp -d /tmp/dlf-wine-XXXXXX)
export DLF_WINE_RUN TMPDIR=/tmp PATH="$DLF_WINE_RUN/bin:$PATH"
mkdir "$DLF_WINE_RUN/bin"
for program in wine wineserver; do
  cat >"$DLF_WINE_RUN/bin/$program" <<END
#!/bin/sh
export WINEPREFIX='$DLF_WINE_RUN/prefix' WINEDEBUG="\${WINEDEBUG:--all}" WINEDLLOVERRIDES="\${WINEDLLOVERRIDES:-mshtml=}"
export WINEPATH="\${WINEPATH:+\$WINEPATH;}"'Z:\\opt\\deno;Z:\\opt\\powershell\\powershell' LANG=C.UTF-8
exec '$(command -v chroot)' '$DLF_WINE' /usr/bin/env -u TMPDIR -C "\$PWD" /usr/bin/$program "\$@"
END
  chmod +x "$DLF_WINE_RUN/bin/$program"
done
trap 'wineserver -k; rm -rf "$DLF_WINE_RUN"' EXIT

mkdir "$DLF_WINE_RUN/prefix"
(cd /tmp && wineserver -p && WINEDLLOVERRIDES=mscoree,mshtml= wine wineboot -i) </dev/null >/dev/null 2>&1
"$@"
