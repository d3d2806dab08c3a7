#!/usr/bin/env bash
# Installs the programs that the benchmark times dlf beside. It needs Debian, root and micromamba.
set -euo pipefail
cd "$(dirname "$0")/.."

. .ci/tools.sh
need rg:ripgrep fdfind:fd-find

if [ ! -x "$TOOLS/bin/nnn" ]; then
  micromamba create -qy -p "$TOOLS/nnn" -c conda-forge 'nnn>=5'
  ln -sf ../nnn/bin/nnn "$TOOLS/bin/nnn"
fi
