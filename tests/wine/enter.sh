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

run=$(mktemp -d /tmp/dlf-wine-XXXXXX)
mkdir "$run/bin" "$run/prefix" "$run/recycled" "$run/cache"
export DLF_WINE_RUN="$run" DLF_BIN_CACHE="$run/cache" TMPDIR=/tmp PATH="$run/bin:$PATH"
if [ -n "${DLF_BIN-}" ]; then
  cp "$DLF_BIN" "$run/dlf.js"
  export DLF_BIN="$run/dlf.js"
fi

# No rename crosses a mount, so the Recycle Bin of Z: has to lie in /tmp as the tests' files do.
mount -t tmpfs tmpfs "$DLF_WINE/run"
ln -s "$run/recycled" "$DLF_WINE/run/recycled"
ln -sfn /run/recycled "$DLF_WINE/\$Recycle.Bin"

# Debian's Wine aborts when TMPDIR is set.
for program in wine wineserver; do
  cat >"$run/bin/$program" <<END
#!/bin/sh
export WINEPREFIX='$run/prefix' WINEDEBUG="\${WINEDEBUG:--all}" WINEDLLOVERRIDES="\${WINEDLLOVERRIDES:-mshtml=}"
export WINEPATH="\${WINEPATH:+\$WINEPATH;}"'Z:\\opt\\deno;Z:\\opt\\powershell\\powershell' LANG=C.UTF-8 USER=root
export XDG_RUNTIME_DIR="\${XDG_RUNTIME_DIR:-$run}" DENO_NO_UPDATE_CHECK=1 DLF_TEST_HOME="Z:\$HOME"
exec '$(command -v chroot)' '$DLF_WINE' /usr/bin/env -u TMPDIR -C "\$PWD" /usr/bin/$program "\$@"
END
  chmod +x "$run/bin/$program"
done
trap 'wineserver -k; wineserver -w; rm -rf "$run"' EXIT

(cd /tmp && wineserver -p && WINEDLLOVERRIDES=mscoree,mshtml= wine wineboot -i) </dev/null >/dev/null 2>&1
"$@"
