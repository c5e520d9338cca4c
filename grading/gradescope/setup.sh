#!/bin/bash
# Gradescope runs this once, as root, to build the autograder's image.
set -euo pipefail
cd "$(dirname "$0")"

install() {
  [ -n "${is_updated-}" ] || apt-get -qq update
  is_updated=yes
  DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends "$@" </dev/null
}

missing=()
while read -r package; do
  dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null | grep -qx installed || missing+=("$package")
done <packages.txt
[ ${#missing[@]} -eq 0 ] || install "${missing[@]}"

# The assignment names a package as it is imported. apt and pip may each call it something else.
python=${SYSTEM_PYTHON:-/usr/bin/python3} # The one that apt installs for.
imports() { "$python" -c "import $1" 2>/dev/null; }
while read -r module; do
  if [ -z "$module" ] || imports "$module"; then continue; fi
  name=${module,,}
  case $module in
    cv2) for_apt=opencv for_pip=opencv-python-headless ;;
    PIL) for_apt=pil for_pip=pillow ;;
    skimage) for_apt=skimage for_pip=scikit-image ;;
    sklearn) for_apt=sklearn for_pip=scikit-learn ;;
    yaml) for_apt=yaml for_pip=pyyaml ;;
    *) for_apt=${name//_/-} for_pip=$name ;;
  esac
  if ! install "python3-$for_apt" || ! imports "$module"; then
    install python3-pip
    # What apt has installed was built for this NumPy, so pip may not bring another.
    numpy=$("$python" -c 'import numpy; print(numpy.__version__)' || true)
    PIP_BREAK_SYSTEM_PACKAGES=1 "$python" -m pip install "$for_pip" ${numpy:+"numpy==$numpy"} </dev/null || true
  fi
done <modules.txt

# Only now, since one package can spoil another.
while read -r module; do
  if [ -n "$module" ] && ! imports "$module"; then
    echo "Neither apt nor pip provides '$module', which the assignment lists under packages." >&2
    exit 1
  fi
done <modules.txt

if [ -d harness ]; then
  g++ -std=gnu++20 -O1 -isystem /usr/include/eigen3 -c harness/runtime.cpp -o harness/runtime.o
fi

# A bundle that was made on another kind of processor fails here, and not on a student's upload.
chmod +x optcheck lib/loader
lib/loader --library-path lib ./optcheck --version
