if ! command -v nu >/dev/null; then
  npm install --silent --no-save --no-package-lock --prefix "$TOOLS/nu" nushell@0.115.1
  install "$(find "$TOOLS/nu/node_modules/@nushell" -type f -name nu | head -n 1)" "$TOOLS/bin/nu"
fi
