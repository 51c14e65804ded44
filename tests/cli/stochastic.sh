#!/usr/bin/env bash
# SMPS files, and Benders decomposition from the command line.
source "$(dirname "$0")/../support/cli.sh"

cp "$examples"/newsvendor.* .
# Loaves: 140 sell 100 on average, and earn 260. Cakes: 10 earn 20. The mean demands, 100 and 30, earn 252 and 10.
for method in auto benders dual-simplex; do
  expect 0 $'status: optimal\nobjective: 280\n' weir solve newsvendor.cor --method $method --output $method.json
  expect 0 "the duals prove it optimal" weir check newsvendor.cor $method.json
done
weir solve newsvendor.sto --output plan.csv --quiet > summary.txt
contains summary.txt "value of the stochastic solution: 18 (the plan for the mean scenario gives 262)"
contains summary.txt "order_loaves = 140"
contains plan.csv "order_cakes,10"
contains benders.json '"method": "benders"'
contains auto.json '"value_of_stochastic_solution": '
sed '/"first_stage"/,/}/ s/"order_cakes": 10/"order_cakes": 11/' dual-simplex.json > forged.json
expect 1 "first_stage differs" weir check newsvendor.cor forged.json

# A sample is the same for solve, check and convert. Its interval holds the decision's true value.
sample=(--option scenarios=60 --seed 5)
weir solve newsvendor.cor "${sample[@]}" --method benders --output sample.json --quiet > summary.txt
contains summary.txt "scenarios: 60, drawn from 6"
contains sample.json '"confidence_interval": {"scenarios": 1000, "lower": '
awk '/^95% confidence/ { found = $4 < 280 && 280 < $6 && $6 - $4 < 20 } END { exit !found }' summary.txt ||
  fail "a wrong interval in: $(cat summary.txt)"
expect 0 "passed" weir check newsvendor.cor sample.json
# More fresh scenarios than can be drawn do not lose the answer.
expect 0 "status: " weir solve newsvendor.cor "${sample[@]}" --option stochastic.fresh_scenarios=1000000000 \
  --time-limit 0.3
weir convert newsvendor.cor whole.mps "${sample[@]}"
objective=$(grep '^objective' summary.txt)
expect 0 "$objective" weir solve whole.mps
expect 0 "$objective"$'\nmethod: benders' weir solve whole.mps --method benders --output whole.json
expect 0 "the duals prove it optimal" weir check whole.mps whole.json
for scenario in $(seq 60); do echo "sell_loaves@$scenario $scenario"; done > blocks.txt
expect 0 "$objective"$'\nmethod: benders' weir solve whole.mps --option benders.blocks=blocks.txt
expect 0 "benders.blocks has no effect" weir solve newsvendor.cor --option benders.blocks=blocks.txt
expect 0 "scenarios has no effect" weir solve whole.mps --option scenarios=5
expect 2 "no blocks were found" weir solve "$examples/bakery.lp" --method benders

# auto keeps to a vertex for an LP of this size. If invited it decomposes, unless a basis is wanted.
sed 's/^ *sell_cakes *cake_demand.*/& loaf_demand 1/' newsvendor.cor > joined.cor
cp newsvendor.tim joined.tim
cp newsvendor.sto joined.sto
weir convert joined.cor large.mps --option scenarios=4000
expect 0 "simplex" weir solve large.mps
expect 0 "method: benders" weir solve large.mps --option benders=on
expect 0 "need not be a vertex" weir solve large.mps --option benders=on
expect 0 "simplex" weir solve large.mps --option benders=on --output large.bas

expect 2 "barrier or pdhg, or benders" weir solve newsvendor.cor --method bender
expect 2 "barrier or pdhg, or benders" weir solve whole.mps --method bender

# The files beside the named one are inputs too: no output replaces them, and a sweep sees when they change.
mv joined.cor joined.mps
expect 2 "'joined.mps' is an input" weir convert joined.sto joined.mps
weir sweep joined.tim --output joined.csv --quiet
expect 0 "1 of 1 runs are done" weir sweep joined.tim --output joined.csv
sed -i 's/100  day  0.4/101  day  0.4/' joined.sto
expect 0 "held rows of other runs" weir sweep joined.tim --output joined.csv

gzip newsvendor.cor
mv newsvendor.tim newsvendor.time
expect 0 "objective: 280" weir solve newsvendor.cor.gz
sed -i 's/100  day  0.4/101  day  0.4/' newsvendor.sto
expect 2 "belongs to another model" weir check newsvendor.cor.gz auto.json
rm newsvendor.sto
expect 2 "its stoch file newsvendor.sto is missing" weir solve newsvendor.cor.gz
