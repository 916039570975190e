#!/usr/bin/env bash
# Builds electrolyser.fmu beside this script, on Linux or macOS. It needs a C compiler and Python.
set -euo pipefail
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

processor=$(uname -m | sed s/arm64/aarch64/)
if [ "$(uname)" = Darwin ]; then
  library=$work/binaries/$processor-darwin/electrolyser.dylib
else
  library=$work/binaries/$processor-linux/electrolyser.so
fi

mkdir -p "$(dirname "$library")"
cc -O2 -shared -fPIC -o "$library" electrolyser.c -lm
python3 -m zipfile --create electrolyser.fmu modelDescription.xml "$work/binaries"
