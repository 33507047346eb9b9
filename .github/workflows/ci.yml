name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # The tests use Debian's chromium and firefox-esr. Ubuntu ships its browsers as snaps instead.
    container:
      image: node:20-bookworm
      options: --init --shm-size=1g
    steps:
      - uses: actions/checkout@v6
        with:
          # The package tests install from this checkout with git, which needs its history.
          fetch-depth: 0
          persist-credentials: false
      # Git refuses a checkout that belongs to another user, and Firefox refuses such a home folder.
      - run: chown -R root:root "$GITHUB_WORKSPACE" "$HOME"
      - run: npm install --global npm@11
      - run: .ci/run
