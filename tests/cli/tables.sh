#!/usr/bin/env bash
# Each example model survives the trip through tables, and has a plan as a table.
source "$(dirname "$0")/../support/cli.sh"

weir generate dynamic-multicommodity --output generated.json
shopt -s nullglob
for model in generated.json "$examples"/*.json; do
  name=$(basename "$model" .json)
  weir convert "$model" "$name"
  weir import csv "$name" --output again.json
  objective=$(weir solve "$model" --threads 1 | grep '^objective: ')
  expect 0 "$objective" weir solve again.json --threads 1 --output plan.csv
  (($(wc -l < plan.csv) > 1)) || fail "the plan of $name is empty"
done

expect 2 "generated: is a folder" weir solve generated
weir import csv generated --param uncertainty.epsilon=0.25 --output changed.json
contains changed.json '"epsilon": 0.25'
expect 2 "--param uncertainty.epsilon: " weir import csv generated --param uncertainty.epsilon=2 --output changed.json
contains changed.json '"epsilon": 0.25'

echo arc,step,value > generated/arcs.capacity.epsilon.csv
expect 2 "would be read as a part of this model" weir convert generated.json generated
expect 2 "only a JSON model becomes a folder" weir convert "$examples/bakery.lp" bakery/
expect 2 "must end in .mps or .lp" weir convert generated.json model.xlsx
expect 0 "arcs[0].to: 'Depot ' is another node than 'depot'" weir solve "$examples/relief.json" --set 'arcs.0.to="Depot "'
