# PowerShell for Linux, and the checker of GitHub workflows.
if ! command -v pwsh >/dev/null; then
  conda_install "$TOOLS/powershell" powershell
  # The package's own command finds the program by its own place, so a link to it would not do.
  printf '#!/bin/sh\nexec "%s" "$@"\n' "$TOOLS/powershell/bin/pwsh" >"$TOOLS/bin/pwsh"
  chmod +x "$TOOLS/bin/pwsh"
fi

if ! command -v actionlint >/dev/null; then
  conda_install "$TOOLS/actionlint" actionlint
  ln -sf "$TOOLS/actionlint/bin/actionlint" "$TOOLS/bin/"
fi
