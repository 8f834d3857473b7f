name: Build
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-24.04]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python scripts/test.py
      - run: python scripts/package.py
      - name: Self-test
        # Bash waits for a windowed program and reports its status; PowerShell does neither.
        shell: bash
        run: dist/proctor-local self-test
      - uses: actions/upload-artifact@v4
        with:
          name: proctor-local-${{ runner.os }}
          path: dist/proctor-local*
