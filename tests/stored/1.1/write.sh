# shellcheck shell=bash
# Writes what release 1.1 adds into the present folder, from ../inputs, with the function `weir`. It uses only what that
# release promises, so it must keep working as it is.

# The script of 1.0 lists the present flags, options and methods, and defines `in`, `models`, `solve` and `refused`.
earlier=$(dirname "${BASH_SOURCE[0]}")/../1.0
mkdir -p earlier/written
cp -r "$earlier/inputs" earlier
cd earlier/written || exit
# shellcheck source=../1.0/write.sh
source "$earlier/write.sh"
cd ../..
mv earlier/written/interface.txt .
rm -r earlier

for name in quadratic objectives integer; do
  for format in lp mps; do weir convert $in/$name.lp $name.$format; done
  solve $name.mps --output $name.result.json
done
solve integer.mps --certificate integer.vipr --output integer.certified.json
solve integer.mps --option mip.priorities=$in/priorities.txt
weir convert $in/odd.lp odd.mps
solve odd.mps --certificate odd.vipr.gz --output odd.result.json
for method in barrier pdhg; do
  solve integer.mps --relax --method $method --option barrier.crossover=off --output integer.$method.json
done
weir explain $in/shop.lp --repair --weight order=100 --hard 'column:*' --json --quiet --output repaired.lp > repair.json
weir explain $in/shop.lp --repair --fewest --hard 'row:*' --json --quiet > fewest.json

cp $in/newsvendor.* $in/workshop.nl .
solve newsvendor.cor --method benders --output newsvendor.result.json --output newsvendor.plan.csv
solve newsvendor.cor --option scenarios=8 --seed 5 --output sample.json
weir convert newsvendor.cor extensive.mps
solve extensive.mps --option benders.blocks=$in/blocks.txt --output extensive.result.json
solve workshop.nl --output workshop.result.json
weir workshop.nl -AMPL

for name in "${models[@]}" multicommodity-flow; do
  weir convert "$in/$name.json" "$name"
  weir import csv "$name" --output "$name.json"
  solve "$name.json" --output "$name.result.json" --output "$name.plan.csv"
done
solve carbon-network.json --output carbon-network.geojson
for format in dow mcf; do weir import $format $in/triangle.$format --output triangle.$format.json; done
weir sweep multicommodity-flow.json --vary commodities.@flour.demand=10,22 --threads 1 --quiet --output sweep.csv

# variant MODEL NAME FLAG...: a result with other fields than the model's own.
variant() { solve "$1.json" "${@:3}" --output "$1.$2.variant.json"; }
variant multicommodity-flow relaxed --relax --set arcs.@rail.cost=1
variant multicommodity-flow overloaded --set commodities.@flour.demand=71
variant multicommodity-flow stranded --set commodities.@flour.sink=farm
variant dynamic-multicommodity closed --set commodities.@water.shortfall_cost=null --set arcs.@bridge.capacity=0
variant reliable-transport confident --set confidence=0.5 --set epsilon=0.5
variant reliable-transport lacking --set suppliers.@north.capacity=180
variant separated-routing late --set vehicles.@pallet.deadline=25

# Without presolve, later releases can resume the tree however their presolve differs.
solve "$earlier/inputs/knapsack.lp" --option presolve=off --option heuristics=off --node-limit 12 \
  --checkpoint knapsack.checkpoint

{
  for name in quadratic.mps multicommodity-flow.json; do
    refused solve $name --method '?' | sed "s/^/method ${name%.*} /"
  done
  refused generate multicommodity-flow --family '?' --output - | sed "s/^/family multicommodity-flow /"
} | LC_ALL=C sort --output interface.txt interface.txt -
