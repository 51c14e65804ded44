#!/usr/bin/env bash
# Sweeps, benchmarks and simulation.
source "$(dirname "$0")/../support/cli.sh"

cat > goods.json << 'MODEL'
{"model": "dynamic-multicommodity", "horizon": 1, "uncertainty": {"treatment": "symmetric"},
 "arcs": [{"from": "s", "to": "t", "capacity": {"mean": 10, "radius": 5}, "cost": 1}, {"from": "s", "to": "t", "cost": 3}],
 "commodities": [{"id": "k", "source": "s", "sink": "t", "demand": 10}]}
MODEL
sweep() {
  weir sweep goods.json --vary uncertainty.epsilon=0.1,7,0.3 --vary method=auto,arc-flow --simulate 1000 --results kept "$@"
}
without_seconds() { cut -d, -f7 --complement "$1"; }

# A failed solve is a row.
expect 0 "2 of 6 runs failed" sweep --output whole.csv
contains whole.csv "file,uncertainty.epsilon,method,status,objective,bound,seconds,"
contains whole.csv "goods.json,0.1,arc-flow,optimal,18,"
contains whole.csv "goods.json,7,auto,error,"
contains whole.csv ",failure_rate,"
result=(kept/goods_0.3_auto_*.json)

# What a kill in mid-row leaves is resumed to the same table.
head -n 3 whole.csv | head -c -30 > killed.csv
expect 0 "resuming: 1 of 6" sweep --output killed.csv
[[ $(without_seconds killed.csv) == "$(without_seconds whole.csv)" ]] || fail "the resumed table differs"
[[ ! -e killed.csv.old ]] || fail "a table of the same sweep was set aside"

# Rows of other runs are never taken over, and never lost.
expect 0 "kept as killed.csv.old" sweep --output killed.csv --set commodities.0.demand=11
contains killed.csv "goods.json,0.1,auto,optimal,21,"
contains killed.csv.old "goods.json,0.1,auto,optimal,18,"

expect 0 '"[2,4]",optimal,24,' weir sweep goods.json --vary 'arcs.0.cost=1,[2,4]' --output -
expect 2 "every run failed" weir sweep goods.json --vary horizn=1,2 --output slip.csv
expect 2 "the nearest is 'seed'" weir sweep goods.json --vary option.sed=1,2 --output slip.csv
expect 2 "is an input" weir sweep goods.json --output ./goods.json

# The sweep's results serve the other commands.
expect 0 "passed" weir check goods.json "${result[0]}"
expect 0 "arc 0 (s -> t) at step 0: " weir simulate goods.json "${result[0]}"
expect 0 '"failure_rate": 0,' weir simulate goods.json "${result[0]}" --json --set uncertainty.scale=0.1
sed 's/"demand": 10/"demand": 12/' goods.json > later.json
expect 0 "failure rate: 100%" weir simulate goods.json "${result[0]}" --data later.json
expect 2 "belongs to another model" weir simulate later.json "${result[0]}"

# In tiny units too, a load of 6 exceeds a capacity that is uniform on [5, 15] one time in ten.
sed -E 's/"(mean|radius|demand)": ([0-9]+)/"\1": \2e-9/g' goods.json > tiny.json
weir solve tiny.json --output tiny-plan.json > summary.txt
expect 0 "ever failed: 1 of 1" weir simulate tiny.json tiny-plan.json

cp "$examples/bakery.lp" 'a_&_b.lp'
bench() { weir bench 'a_&_b.lp' goods.json --config default= --seeds 2 --output race "$@"; }
expect 0 "no two disagree" bench --config "<devex>=--option 'lp.pricing=devex'"
contains race/summary.csv "all,<devex>,4,4,"
contains race/instances.tex 'a\_\&\_b.lp & \textless{}devex\textgreater{} & 2/2'
contains race/profile-work.svg "&#60;devex&#62;"
expect 0 "resuming: 4 of 8" bench --config "late=--time-limit 0"
contains race/summary.csv "all,late,0,4,"
expect 1 "but more (seed 0) says optimal 21" weir bench goods.json --config default= \
  --config "more=--set commodities.0.demand=11" --output other
expect 2 "--config 'slip': " bench --config "slip=--optoin a=b"
