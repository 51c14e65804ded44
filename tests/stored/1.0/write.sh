# shellcheck shell=bash
# Writes the files of release 1.0 into the present folder, from ../inputs, with the function `weir`. It uses only what
# that release promises, so it must keep working as it is.
in=../inputs
models=(carbon-network dynamic-multicommodity reliable-transport robust-dynamic-flow robust-flow separated-routing)
solve() { weir solve "$@" --threads 1 --quiet > /dev/null; }

for name in features.mps features.lp features.mps.gz features.lp.bz2; do weir convert $in/features.lp $name; done
solve features.mps --output features.result.json --output features.sol
for name in linear infeasible unbounded; do
  weir convert $in/$name.lp $name.mps
  solve $name.mps --output $name.result.json
  solve $name.mps --exact --output $name.exact.json
done
solve linear.mps --output linear.sol --output linear.bas --output linear.plan.csv
solve linear.mps --ranging --output linear.ranging.json --output linear.ranging.csv
weir explain infeasible.mps --json --output conflict.lp > conflict.json

for name in min-cost-flow.min max-flow.max; do
  weir convert $in/$name $name
  solve $name --output "${name%.*}.result.json" --output "${name%.*}.plan.csv"
done
weir paths $in/roads.gr --from 1 --to 3 --k 2 --json --output paths.csv > paths.json
weir paths $in/roads.gr --all-zones --json > pairs.json

for name in "${models[@]}"; do
  weir convert "$in/$name.json" "$name"
  weir import csv "$name" --output "$name.json"
  solve "$name.json" --output "$name.result.json" --output "$name.plan.csv"
done
solve carbon-network.json --output carbon-network.geojson
solve robust-flow.json --set value=2 --option gap=0 --output overridden.json
weir simulate reliable-transport.json reliable-transport.result.json --draws 100 --json > simulation.json

solve $in/knapsack.lp --option heuristics=off --node-limit 12 --checkpoint knapsack.checkpoint
solve linear.mps --trace trace.json
weir sweep reliable-transport.json --vary epsilon=0.2,0.3 --simulate 100 --threads 1 --quiet --output sweep.csv
weir bench linear.mps --config default= --config "devex=--option lp.pricing=devex" --threads 1 --quiet --output bench > /dev/null
rm bench/*.{svg,tex,txt} # these are for people

# refused COMMAND...: the choices that its refusal lists.
refused() { { weir "$@" 2>&1 || true; } | sed -E 's/.*(one of|it has|choose) //; s/, or add.*//; s/,| or//g' | tr ' ' '\n'; }
{
  for command in $(weir --help | awk '/^  [a-z]/ { print $1 }'); do
    weir "$command" --help | awk -v command="$command" '/^  --/ { print "flag", command, $1 }'
  done
  weir options | awk -F '[=()]' '/^[a-z]/ {
    print "option", $1
    if ($3 ~ /\|/) for (at = split($3, choices, "|"); at > 0; --at) print "choice", $1, choices[at]
  }'
  for name in linear.mps features.mps min-cost-flow.min max-flow.max "${models[@]/%/.json}"; do
    refused solve "$name" --method '?' | sed "s/^/method ${name%.*} /"
  done
  for name in min-cost-flow max-flow "${models[@]}"; do
    refused generate "$name" --family '?' --output - | sed "s/^/family $name /"
  done
} | LC_ALL=C sort > interface.txt
