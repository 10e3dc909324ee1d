name: test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # The tests take earlier releases from the history.
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: 26
      - run: npm start
      # As root it installs its tools, and may mount the test file systems.
      - if: runner.os == 'Linux'
        run: |
          git config --global --add safe.directory "$PWD"
          sudo --preserve-env env "PATH=$PATH" npm test
      - if: runner.os == 'macOS'
        run: npm test
