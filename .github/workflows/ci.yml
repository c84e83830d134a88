name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          # Electron's downloader needs 22.12 or later.
          node-version: 22
          cache: npm

      - name: Install ffmpeg and a display
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y ffmpeg xvfb
          # Ubuntu otherwise denies Chromium's sandbox its user namespace.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Install ffmpeg
        if: runner.os == 'Windows'
        run: choco install ffmpeg --yes --no-progress
      - name: Install ffmpeg
        if: runner.os == 'macOS'
        run: brew install ffmpeg

      - name: Lint, check types and test
        run: npm test

      - name: Smoke test in real Electron
        if: ${{ !cancelled() }}
        env:
          PIPIT_REQUIRE_ELECTRON: '1'
        run: |
          npx install-electron
          ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} npm run test:app -- desktop

      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ runner.os }}
          path: test-results
