#!/usr/bin/env bash
# The shared library, given as the argument, exports the functions of <weir/c.h> and nothing else, the test of that
# interface calls each of them, and GMP is not needed.
set -euo pipefail
here=$(dirname "$0")

functions_in() { grep -v '^ *//' "$1" | grep -oE '\bweir_[a-z_]+\(' | tr -d '(' | sort -u; }

declared=$(functions_in "$here/../../models/include/weir/c.h")
diff <(echo "$declared") <(nm --dynamic --defined-only "$1" | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort)
diff <(echo "$declared") <(functions_in "$here/c_interface.c")
dynamic=$(readelf --dynamic "$1")
[[ $dynamic == *"[libweir-c.so.1]"* && $dynamic != *libgmp* ]]
