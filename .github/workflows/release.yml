# Attaches a profile-guided binary and a wheel for each platform, and one jar for all, to a published release.
name: release

on:
  release:
    types: [published]

permissions:
  contents: write

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A binary needs the C library of its builder or a later one, so Linux is the oldest that GitHub keeps.
        include:
          - { os: ubuntu-24.04, name: linux-x86_64 }
          - { os: ubuntu-24.04-arm, name: linux-aarch64 }
          - { os: macos-15, name: macos-aarch64 }
          - { os: windows-2025, name: windows-x86_64 }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - run: rustup component add llvm-tools
      - run: scripts/build_guided
      - run: scripts/package ${{ matrix.name }}
      - run: gh release upload "$TAG" target/packages/* --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ github.event.release.tag_name }}
      - run: cargo build --locked --release -p elkhorn-java
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.name }}
          if-no-files-found: error
          path: |
            target/release/libelkhorn_java.so
            target/release/libelkhorn_java.dylib
            target/release/elkhorn_java.dll

  jar:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: "17"
      # Each platform's library lands in the folder of its name.
      - uses: actions/download-artifact@v8
        with:
          path: crates/elkhorn-java/native
      - run: mvn --batch-mode --file crates/elkhorn-java -Dexec.skip package
      - run: gh release upload "$TAG" crates/elkhorn-java/target/elkhorn.jar --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ github.event.release.tag_name }}
