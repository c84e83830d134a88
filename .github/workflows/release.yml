name: Release

# A tag makes a Release. Started by hand, this only builds the installers, as a trial.
on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # The tests are in ci.yml, so that one which fails on some system keeps no installer from being made.
  package:
    strategy:
      fail-fast: false
      matrix:
        # An installer holds the Node that packs it, so each kind of Mac needs its own machine.
        os: [ubuntu-24.04, windows-latest, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          # Electron's downloader needs 22.12 or later.
          node-version: 22
          cache: npm
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - name: Build the installers
        run: |
          node scripts/install.mjs
          npm run dist -- --publish never
      - name: Start the command line that was packed
        run: |
          launcher=$(find release -path '*/command-line/pipit*' -type f -print -quit)
          "$launcher" --version
      - uses: actions/upload-artifact@v4
        with:
          name: installers-${{ matrix.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.exe
            release/*.dmg

  # Whatever was built is published, even if another system failed. Running that job again adds its installer.
  publish:
    needs: package
    if: ${{ !cancelled() && github.ref_type == 'tag' }}
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: installers-*
          merge-multiple: true
          path: installers
      - name: Write the checksums and the notes
        run: |
          (cd installers && sha256sum Pipit-* > SHA256SUMS.txt)
          awk -v version="${GITHUB_REF_NAME#v}" '/^## / { isOwn = $2 == version; next } isOwn' CHANGELOG.md > notes.md
          test -s notes.md
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          if gh release view "$GITHUB_REF_NAME" > /dev/null 2>&1; then
            gh release upload "$GITHUB_REF_NAME" installers/* --clobber
          else
            gh release create "$GITHUB_REF_NAME" installers/* --verify-tag --title "Pipit ${GITHUB_REF_NAME#v}" --notes-file notes.md
          fi
