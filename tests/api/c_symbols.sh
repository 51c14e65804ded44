#!/usr/bin/env bash
# The shared library, given as the argument, has each function in the version node of the release that added it. A
# program that was linked against an earlier release asks for that node. A release adds its lines to c_symbols.txt.
set -euo pipefail
exported=$(nm --dynamic --defined-only "$1" | awk '$2 != "A" { split($3, parts, "@@"); print parts[2], parts[1] }')
diff <(sort "$(dirname "$0")/c_symbols.txt") <(sort <<< "$exported")
