#!/bin/bash
# AMPL's solver protocol, and .nl files as input to the commands.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

numbers_of() { tail -n +12 "$1" | awk '{ printf "%s ", NF == 1 ? sprintf("%.6g", $1) : $0 }'; }

cp "$examples/workshop.nl" .
[[ -z $(weir workshop.nl -AMPL) ]] || fail "AMPL shows the message itself"
contains workshop.sol "optimal; objective 17"
expect 0 "1.4 0.2 3 4 objno 0 0" numbers_of workshop.sol
expect 0 "weir 1." weir -v

# Options come from the environment, and then from the words.
weir_options="outlev 1  presolve=off iterlim = '0'" expect 0 "(iteration-limit)" weir workshop -AMPL
weir_options="outlev=1 iterlim=0" expect 0 "objective 17" weir workshop -AMPL iteration_limit=99
expect 0 "objective 0" weir workshop -AMPL outlev=1 objno=0
expect 2 "the nearest is 'gap'" weir workshop -AMPL gapp=1
weir_options="gap" expect 2 "'gap' has no value" weir workshop -AMPL
expect 2 "missing.nl: cannot be read" weir missing -AMPL

sed 's/^1 10$/0 11 10/' workshop.nl > crossed.nl
weir crossed -AMPL
contains crossed.sol "objno 0 200"

sed '12s/.*/o43\nv0/' workshop.nl > bent.nl
printf 'labour\r\nsteel\r\n' > bent.row
expect 2 "bent.nl: line 12: constraint 'labour' is nonlinear: it has log" weir bent -AMPL
[[ ! -e bent.sol ]] || fail "a refused model has no solution"

{ printf '\xef\xbb\xbf'; sed 's/$/\r/' workshop.nl; } > saved.nl
expect 0 "objective 17" weir saved -AMPL outlev=1
expect 0 "objective: 17" weir solve saved.nl --output result.json
weir check saved.nl result.json > /dev/null

# The other commands take their names from the .row and .col files.
printf '\xef\xbb\xbflabour\r\nsteel\r\nprofit\r\n' | tee workshop.row > crossed.row
printf "make['oak chair']\nmake[table]" | tee workshop.col > crossed.col
expect 0 "labour: 2 make['oak chair'] + make[table] >= 11" weir explain crossed.nl
expect 2 "constraint 'labour' is nonlinear" weir solve bent.nl
gzip -k workshop.nl
expect 0 "make[table] = 4" weir solve workshop.nl.gz --output named.json --output named.sol
for result in named.json named.sol; do expect 0 "passed" weir check workshop.nl "$result"; done
weir report workshop.nl --output workshop.html
contains workshop.html "Convergence"
expect 2 "'workshop.col' is an input" weir solve workshop.nl --trace workshop.col
echo 'make[table] 1' > blocks.txt
[[ $(weir solve workshop.nl --option benders.blocks=blocks.txt 2>&1) != *"no effect"* ]] || fail "the blocks are used"
echo "chairs" > workshop.col
expect 0 "files are ignored: 2 variables have only 1 names" weir solve workshop.nl
echo "chairs" >> workshop.col
expect 0 "files are ignored: the name 'chairs' is used twice" weir solve workshop.nl
expect 0 "x1 = 4" weir solve workshop.nl
