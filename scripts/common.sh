# Sourced by the other scripts: installing packages, configuring and building.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
# A unity build parses each heavy header once for several sources, which shortens a build from nothing.
unity=(-DCMAKE_UNITY_BUILD=ON)
# CMake reads this when it first configures a directory.
! command -v ccache >/dev/null || export CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER-ccache}

# install_packages GROUP...: installs what is missing from these groups of packages.txt.
install_packages() {
  local wanted installed package missing=() as_root=()
  wanted=$(for group in "$@"; do sed -n "s/^$group //p" "$root/scripts/packages.txt"; done)
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt here; assuming the equivalents of scripts/packages.txt are installed." >&2
    return
  fi
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' $wanted 2>/dev/null || true)
  for package in $wanted; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 || echo "apt-get update failed; trying the package lists at hand." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# configure PRESET DIRECTORY [CMAKE_OPTION...]: a new directory is a unity build; a configured one keeps its setting.
configure() {
  local preset=$1 directory=$root/$2 home=
  shift 2
  [[ ! -f $directory/build.ninja || ! -f $directory/CMakeCache.txt ]] ||
    home=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$directory/CMakeCache.txt")
  if [[ ! $home -ef $root ]]; then  # It is new, half made, or copied from another checkout.
    cmake -S "$root" -B "$directory" --preset "$preset" --fresh "${unity[@]}" "$@"
  elif (($#)); then
    cmake -S "$root" -B "$directory" "$@"
  fi
}

# build DIRECTORY [TARGET]
build() {
  cmake --build "$root/$1" --parallel "$jobs" --target "${2:-all}"
}

# Makes the environment that the Python package is built and tested in, and sets `python_options` to select it in CMake.
prepare_python() {
  install_packages python
  make_venv .venv-python "$root/python/requirements.txt"
  python_options=(-DRAINBOW_PYTHON=ON -DPython_EXECUTABLE="$root/.venv-python/bin/python")
}

# prepare_wheel_tools INTERPRETER: puts the tools that make a wheel for it on the path, and itself as `python`.
prepare_wheel_tools() {
  local tools
  tools=.venv-wheel-$("$1" -c 'import sys; print(sys.implementation.cache_tag)')
  make_venv "$tools" "$root/scripts/wheel-requirements.txt" "$1"
  export PATH=$root/$tools/bin:$PATH
}

# make_venv DIRECTORY REQUIREMENTS [INTERPRETER]: a virtual environment with exactly those pinned packages.
make_venv() {
  local directory=$root/$1
  ! cmp -s "$2" "$directory/requirements.txt" || return 0
  install_packages python
  "${3:-python3}" -m venv --clear "$directory"
  "$directory/bin/python" -m pip install --quiet --requirement "$2" >&2
  cp "$2" "$directory/requirements.txt"
}
