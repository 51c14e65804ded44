#!/usr/bin/env bash
# --profile and --trace, on every example input.
source "$(dirname "$0")/../support/cli.sh"

for input in "$examples"/*.{lp,min,max,json}; do
  weir solve "$input" --profile --profile-threshold 0 --trace trace.json > /dev/null 2> profile.txt
  for line in '^read ' '^solve ' '^  [a-zA-Z].*%' '^write ' '^total .* 100.0%'; do
    grep -q "$line" profile.txt || fail "the profile of $input has no line $line: $(cat profile.txt)"
  done
  contains trace.json '{"name": "solve", "ph": "X", "ts": '
done

printf 'max\n 5 x + 4 y\nst\n 6 x + 4 y <= 24\n x + 2 y <= 6\ngeneral\n x y\nend\n' > whole.lp
weir solve whole.lp --trace trace.json > /dev/null
for counter in bound incumbent; do
  grep "\"name\": \"$counter\", \"ph\": \"C\"" trace.json | tail -1 > last.json
  contains last.json '"args": {"value": 20}'
done
weir solve whole.lp --profile-flat --profile-threshold 0 2> flat.txt > /dev/null
[[ $(grep -c '^presolve  ' flat.txt) == 1 ]] || fail "the flat profile needs one line for presolve: $(cat flat.txt)"
weir solve whole.lp --profile-threshold 100 2> top.txt > /dev/null
grep -q '^solve ' top.txt || fail "the top level is missing: $(cat top.txt)"
if grep -q '^  [a-z]' top.txt; then fail "the threshold leaves a small phase: $(cat top.txt)"; fi

printf 'x 2\ny 1\n' > order.txt
expect 0 "objective: 20" weir solve whole.lp --option mip.priorities=order.txt
printf 'x 0.5\n' > order.txt
expect 2 "order.txt: x: the priority 0.5 is not an integer" weir solve whole.lp --option mip.priorities=order.txt
printf 'x,2\n' > order.txt
expect 2 "a column's name, a space and an integer" weir solve whole.lp --option mip.priorities=order.txt
expect 2 "missing/trace.json" weir solve whole.lp --trace missing/trace.json
