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
      - name: All tests, with the end-to-end ones against the binary
        if: runner.os == 'Linux'
        run: DLF_BIN=$PWD/dist/dlf bash .ci/run
      - name: The tests that run on every system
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
