name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # The script installs Chromium and Redis with apt, as root. Ubuntu has Chromium only as a snap.
    container: node:20-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      # The tests list the checkout's files with Git, and another user owns that folder in a container.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
