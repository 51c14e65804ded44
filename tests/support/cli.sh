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

# knapsacks ITEMS ROWS: prints a MIP whose search takes many nodes.
knapsacks() {
  awk -v items="$1" -v rows="$2" 'function draw() { return 1 + (state = (state * 1103 + 12345) % 65521) % 997 }
    BEGIN {
      for (i = 1; i <= rows; ++i) for (j = 1; j <= items; ++j) { a[i, j] = draw(); value[j] += a[i, j]; room[i] += a[i, j] }
      print "Maximize"
      for (j = 1; j <= items; ++j) print "+", int(value[j] / rows + draw() / 2), "x" j
      print "Subject To"
      for (i = 1; i <= rows; ++i) {
        for (j = 1; j <= items; ++j) printf "+ %d x%d ", a[i, j], j
        print "<=", int(room[i] / 2)
      }
      print "Binary"
      for (j = 1; j <= items; ++j) print "x" j
      print "End"
    }'
}
