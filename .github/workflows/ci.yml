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
    timeout-minutes: 120
    container:
      image: python:3.11-bookworm
      # The full-disk tests mount a small tmpfs, and --init reaps the servers that tests kill.
      options: --init --cap-add SYS_ADMIN --security-opt apparmor=unconfined --shm-size 1g
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # some tests install from the repository's history
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
