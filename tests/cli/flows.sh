#!/bin/bash
# DIMACS flow problems: generate, solve, check and convert.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

for method in auto network-simplex cost-scaling shortest-paths cycle-cancelling; do
  expect 0 "objective: 60" weir solve "$examples/depots.min" --method "$method" --output result.json
  weir check "$examples/depots.min" result.json >/dev/null
done
weir convert "$examples/depots.min" depots.mps
expect 0 "objective: 60" weir solve depots.mps
expect 0 "objective: 60" weir solve "$examples/depots.min" --output flows.csv
contains flows.csv "arc,from,to,flow"
expect 2 "push-relabel" weir solve "$examples/pipes.max" --method cost-scaling

expect 0 "source side of the cut: nodes 1, 2, 3" weir solve "$examples/pipes.max" --output result.json
sed -E 's/"objective": ?9/"objective": 10/' result.json >wrong.json
expect 1 "the result claims 10" weir check "$examples/pipes.max" wrong.json

printf 'p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 4 1\n' >narrow.min
expect 0 "status: infeasible" weir solve narrow.min --output result.json
weir check narrow.min result.json >/dev/null
printf 'p min 3 2\nn 1 5\nn 3 -5\na 1 2 0 9 1\na 2 3 0 4 1\n' >late.min
expect 0 "arc1 <= 4" weir explain late.min
expect 0 "node3: " weir explain late.min

for case in min-cost-flow:{netgen,grid,goto} max-flow:{rmf,grid,netgen,goto}; do
  weir generate "${case%:*}" --family "${case#*:}" --seed 3 --output first
  weir generate "${case%:*}" --family "${case#*:}" --seed 3 --output second
  cmp first second
  expect 0 "status: optimal" weir solve first --output result.json
  weir check first result.json >/dev/null
done
expect 2 "netgen, grid, goto" weir generate min-cost-flow --family rmf --output x
expect 2 "arcs" weir generate max-flow --param side=100000 --output x
