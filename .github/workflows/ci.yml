name: CI

# The release workflow calls this one for each push to main.
on:
  pull_request:
  workflow_call:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's browsers. Ubuntu has only snaps of them.
    container: node:20-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the checks clone this repository
          persist-credentials: false
      - name: Trust the checkout, which belongs to a user outside the container
        run: git config --global --add safe.directory '*'
      - run: bash .ci/run
