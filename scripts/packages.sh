# shellcheck shell=bash disable=SC2034
# The Debian packages that Weir needs, for the scripts that source this file.

# SuiteSparse is for the examples and the tests, and make for users' own CMake projects.
build_packages=(g++ cmake make ninja-build libboost-dev libbz2-dev libcli11-dev libeigen3-dev libfmt-dev libgmp-dev
  libhwy-dev libsuitesparse-dev libtbb-dev nlohmann-json3-dev node-d3 zlib1g-dev)
test_packages=(libgtest-dev libgmock-dev bzip2 groff-base gzip python3-jsonschema python3-numpy python3-pulp
  python3-scipy)
fuzz_packages=(clang-19 libclang-rt-19-dev)
packaging_packages=(clang-19 dpkg-dev file git pkgconf shellcheck)
bench_packages=(python3 python3-matplotlib)
ci_packages=(ccache clang-format-19 clang-tidy-19 flake8 git libbenchmark-dev libopenmpi-dev mypy openmpi-bin pkgconf
  procps python3 shellcheck)

# Installs those of the given packages that are missing, as root or through sudo.
install_missing() {
  if ! command -v dpkg-query > /dev/null; then
    echo "This is not a Debian system. If the build fails, install your system's equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2> /dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo > /dev/null; then
      echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}
