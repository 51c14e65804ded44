# shellcheck shell=bash
# Helpers for the tests of the command line, which source this file. A test gets the path of the program as its
# argument, runs in an empty folder of its own, and finds the examples in $examples.
set -euo pipefail

program=$(realpath "$1")
examples=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../../examples")
export examples
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

weir() { "$program" "$@"; }

fail() {
  echo "line ${BASH_LINENO[-2]}: $1" >&2
  exit 1
}

# expect CODE TEXT COMMAND...: the command exits with that code, and prints that text on either stream.
expect() {
  local code=$1 text=$2 output actual=0
  shift 2
  output=$("$@" 2>&1) || actual=$?
  [[ $actual == "$code" && $output == *"$text"* ]] ||
    fail "'$*' should exit with $code and print '$text', but exits with $actual and prints: $output"
}

# contains FILE TEXT
contains() { grep -qF -- "$2" "$1" || fail "$1 should contain '$2', but is: $(cat "$1")"; }
