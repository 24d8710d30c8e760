name: Packages

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  installers:
    strategy:
      fail-fast: false
      matrix:
        # The engine holds its machine's Node and native files, so each processor has a runner.
        os: [ubuntu-24.04, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          # This is the Node that ships inside the app.
          node-version: 22
          cache: npm
      - run: npm run stage

      - name: Build the installers, signed for a release if there are certificates
        if: startsWith(github.ref, 'refs/tags/')
        env:
          CSC_LINK: ${{ runner.os == 'macOS' && secrets.MAC_CSC_LINK || '' }}
          CSC_KEY_PASSWORD: ${{ secrets.MAC_CSC_KEY_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ secrets.APPLE_APP_SPECIFIC_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
          WIN_CSC_LINK: ${{ secrets.WIN_CSC_LINK }}
          WIN_CSC_KEY_PASSWORD: ${{ secrets.WIN_CSC_KEY_PASSWORD }}
        run: |
          # A missing secret arrives as an empty string, which would be taken for a path.
          [ -n "$CSC_LINK" ] || unset CSC_LINK
          npx electron-builder --publish never
      - name: Build the installers, unsigned
        if: ${{ !startsWith(github.ref, 'refs/tags/') }}
        run: npx electron-builder --publish never

      - run: npx install-electron
      - name: Smoke test, in which a skip is a failure
        env:
          WINNOW_REQUIRE_DESKTOP: '1'
        run: |
          if [ "$RUNNER_OS" = Linux ]; then
            # Ubuntu denies Chromium's sandbox to a program that no package has installed.
            sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
            xvfb-run --auto-servernum --server-args='-screen 0 1920x1080x24' npm run test:desktop
          else
            npm run test:desktop
          fi

      - uses: actions/upload-artifact@v5
        with:
          name: winnow-${{ runner.os }}-${{ runner.arch }}
          path: release/installers/Winnow-*
          if-no-files-found: error
          compression-level: 0

  npm:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2025, macos-15]
        # With npm 10, and with npm 11.
        node: [22, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm run test:packages
      - run: npm run test:fresh-clone

  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          # This is the Node that ships inside the wheel.
          node-version: 22
          cache: npm
      - uses: actions/setup-python@v6
        with:
          # The oldest that the package supports.
          python-version: '3.10'
      - run: npm run test:wheel
      - uses: actions/upload-artifact@v5
        with:
          name: wheel-${{ runner.os }}-${{ runner.arch }}
          path: release/*.whl
          if-no-files-found: error
          compression-level: 0
