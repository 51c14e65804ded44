#!/bin/bash
# The separated-routing model: solving, bad input, export, generators and import.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

carts=$examples/carts.json
expect 0 "gives way to" weir solve "$carts" --output plan.json
expect 0 "keeps all vehicles apart" weir check "$carts" plan.json
refutes() {
  sed -E "$1" "$2" >forged.json
  expect 1 "$3" weir check "$carts" forged.json
}
refutes 's/"finish": [0-9.]+/"finish": 1/' plan.json "finishes at"
refutes 's/"stretch": [0-9.]+/"stretch": 1/' plan.json "has the stretch"
refutes 's/"bound": [0-9.]+/"bound": 1/' plan.json "the status is optimal, but the bound is 1"
weir solve "$carts" --gap 0.9 --output loose.json >summary.txt
expect 0 "keeps all vehicles apart" weir check "$carts" loose.json
expect 0 "have no path" weir solve "$carts" --set vehicles.0.destination=north
expect 2 "has no method" weir solve "$carts" --method simplex

refuses() { expect 2 "$2" weir solve "$carts" --set "$1"; }
refuses distance=-1 "distance: must be at least 0"
refuses objective=stretch "objective: "
refuses nodes.0.x=null "nodes[0].x"
refuses nodes.1.min_wait=1 "nodes[1].max_wait: 0 is below min_wait"
refuses nodes.1.id=dock "nodes[1].id"
refuses nodes.1.x=0 "arcs[0]: its ends are at the same place"
refuses arcs.0.to=crosss "arcs[0].to: there is no node"
refuses arcs.@ramp.speed_limit=0 "arcs[9].speed_limit: must be above 0"
refuses vehicles=[] "vehicles: must not be empty"
refuses vehicles.0.destination=dock "vehicles[0].destination: equals the origin"
refuses vehicles.0.sped=2 "vehicles[0].sped"
refuses vehicles.0.release=-1 "vehicles[0].release"
refuses 'vehicles.0.arc_speeds=[{"arc":10,"speed":1}]' "vehicles[0].arc_speeds[0].arc: there is no arc 10"
refuses 'vehicles.0.arc_speeds=[{"arc":1,"speed":1},{"arc":1,"speed":2}]' "vehicles[0].arc_speeds[1].arc"
refuses 'vehicles.0.waits=[{"node":"bay"},{"node":"bay"}]' "vehicles[0].waits[1].node"
refuses 'vehicles.0.paths=[[0,3]]' "vehicles[0].paths[0][1]: does not follow"
refuses 'vehicles.0.paths=[[0]]' "vehicles[0].paths[0]: does not end"

weir convert "$carts" carts.lp
contains carts.lp x_0_0
objective=$(weir solve "$carts" | grep objective)
expect 0 "${objective:0:17}" weir solve carts.lp

weir generate separated-routing --param n=5 --seed 3 --output layered.json
[[ $(grep -c '"from"' layered.json) == 80 ]] || fail "5 columns should have 80 arcs"
expect 0 "status: optimal" weir solve layered.json

# Nodes 4 and 5 are at one place.
printf '<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 5\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 5\n<END OF METADATA>\n' >town_net.tntp
printf '~ init_node term_node length ;\n1 2 1 ;\n2 3 1 ;\n3 4 1 ;\n4 5 0 ;\n5 1 1 ;\n' >>town_net.tntp
printf 'Node X Y ;\n1 0 0 ;\n2 1 0 ;\n3 1 1 ;\n4 0 1 ;\n5 0 1 ;\n' >town_node.tntp
printf '<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 2\n1 : 7;\n' >town_trips.tntp
expect 2 "node file is needed" weir import tntp town_net.tntp --model separated-routing --output town.json
expect 0 "ends are merged" weir import tntp town_net.tntp town_node.tntp town_trips.tntp --model separated-routing \
  --param vehicles=2 --param distance=0.3 --output town.json
expect 0 "objective: 1.141421356" weir solve town.json
road=(generate separated-routing --family road --param network=town_net.tntp --param nodes=town_node.tntp)
expect 2 "reach: too few pairs" weir "${road[@]}" --output road.json
weir "${road[@]}" --param reach=1 --output road.json
contains road.json '"x": 5280'
expect 0 "status: optimal" weir solve road.json
