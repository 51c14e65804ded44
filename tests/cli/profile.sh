#!/usr/bin/env bash
# --profile and --trace, on every example input.
source "$(dirname "$0")/../support/cli.sh"

for input in "$examples"/*.{lp,min,max,json}; do
  weir solve "$input" --profile --trace trace.json > /dev/null 2> profile.txt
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
expect 2 "missing/trace.json" weir solve whole.lp --trace missing/trace.json
