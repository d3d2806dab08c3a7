#!/usr/bin/env bash
# Installs the programs that the benchmark times dlf beside. It needs Debian, root and micromamba.
set -euo pipefail
cd "$(dirname "$0")/.."

. .ci/tools.sh
need rg:ripgrep fdfind:fd-find
compgen -G '/usr/src/linux-source-*.tar.xz' >/dev/null || apt_install linux-source

if [ ! -x "$TOOLS/bin/nnn" ]; then
  conda_install "$TOOLS/nnn" 'nnn>=5'
  ln -sf ../nnn/bin/nnn "$TOOLS/bin/nnn"
fi
