#!/bin/bash
# Gradescope runs this once, as root, to build the autograder's image.
set -euo pipefail
cd "$(dirname "$0")"

missing=()
while read -r package; do
  dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null | grep -qx installed || missing+=("$package")
done <packages.txt
if [ ${#missing[@]} -gt 0 ]; then
  apt-get -qq update
  DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends "${missing[@]}"
fi

if [ -d harness ]; then
  g++ -std=gnu++20 -O1 -isystem /usr/include/eigen3 -c harness/runtime.cpp -o harness/runtime.o
fi

# A bundle that was made on another kind of processor fails here, and not on a student's upload.
chmod +x optcheck lib/loader
lib/loader --library-path lib ./optcheck --version
