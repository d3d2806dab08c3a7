name: build

on:
  push:
  pull_request:

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task compile
      - name: Smoke test of the binary
        run: deno run -A scripts/smoke.ts dist/dlf${{ runner.os == 'Windows' && '.exe' || '' }}
      - name: Install micromamba, with which .ci/run installs PowerShell and more
        if: runner.os == 'Linux'
        uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: All tests, with the end-to-end ones against the binary and under Wine
        if: runner.os == 'Linux'
        run: sudo env "PATH=$PATH" "DLF_BIN=$PWD/dist/dlf" bash .ci/run
      - name: Install the shells that macOS lacks
        if: runner.os == 'macOS'
        run: brew install fish nushell
      - name: The tests that need no pty, with the real shells
        if: runner.os != 'Linux'
        run: deno task test

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task release
      - run: gh release create "$GITHUB_REF_NAME" dist/release/* --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
