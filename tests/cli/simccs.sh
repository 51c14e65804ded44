#!/usr/bin/env bash
# A SimCCS scenario is imported from either layout, solved, and written as a map.
source "$(dirname "$0")/../support/cli.sh"

mkdir flat
printf 'Required data,,\r\nUnique ID,Name,CO2\r\n,,,Total unit cost \xd0\r\n' | tee flat/Sinks.csv > flat/Sources.csv
printf '1,"Old Mill, east",4,0,100,2,30,10.5,52.5\r\n2,Kiln,3,50,999,999,999,12.5,52.5\r\n,,,\r\n' >> flat/Sources.csv
printf '1,Deep,300,0,10,0,2,10,0.5,1,11.5,50.5' >> flat/Sinks.csv
printf 'ID\tSLOPE\tINTERCEPT\n1\t2\t10\n2\t1\t14\n' > flat/Linear.txt
printf 'V1\tV2\tCost\tCon\tROW\tRoute\n1\t5\t2\t2\t0\t1\t2\t5\n3\t5\t1\t1\t0\t3\t5\n8\t5\t3\t3\t0\t8\t5\n' > flat/CandidateNetwork.txt
printf '#  pairs\nSOURCE\tOld Mill, east\tSINK\tDeep\t1\t8\nSINK Deep SOURCE Kiln 8 3\n' > flat/DelaunayPaths.txt

# Capture 132 + 50, pipes 3.6 + 1.2 + 5.7, storage 1 + 5 and three wells of 1.5.
expect 0 "no positions or routes" weir import simccs flat --param target=5 --output flat.json
expect 0 "objective: 203" weir solve flat.json --output plan.geojson
contains plan.geojson '"geometry": null'

scenario=set/Scenarios/base
mkdir -p $scenario/{Sources,Sinks,Transport,Network/{CandidateNetwork,DelaunayNetwork}} set/BaseData/CostNetwork
cp flat/Sources.csv $scenario/Sources
cp flat/Sinks.csv $scenario/Sinks/sinks.CSV
cp flat/Linear.txt $scenario/Transport
cp flat/CandidateNetwork.txt $scenario/Network/CandidateNetwork
cp flat/DelaunayPaths.txt $scenario/Network/DelaunayNetwork
printf 'Costs\nncols 3\nnrows 3\nxllcorner 10\nyllcorner 50\ncellsize 1\n' > "set/BaseData/CostNetwork/Construction Costs.txt"
weir import simccs $scenario --param target=5 --output nested.json
expect 0 "objective: 203" weir solve nested.json --output plan.geojson
contains plan.geojson '[[10.5, 52.5], [11.5, 52.5], [11.5, 51.5]]'
contains plan.geojson '[[11.5, 51.5], [11.5, 50.5]]'
contains plan.geojson '"wells": 3'
weir import simccs flat --param target=5 --param columns=3 --param west=10 --param north=53 --param cell_size=1 --output given.json
cmp given.json nested.json

weir solve nested.json --output result.json > /dev/null
expect 0 "feasible" weir check nested.json result.json
weir convert nested.json nested.mps --method log
expect 0 "objective: 203" weir solve nested.mps

refused() { expect 2 "$1" weir import simccs flat --param target=5 --output bad.json; }
# refused_with FILE TEXT MESSAGE
refused_with() {
  mv "flat/$1" kept
  printf '%b' "$2" > "flat/$1"
  refused "$1: $3"
  mv kept "flat/$1"
}
refused_with Linear.txt 'INTERCEPT\tSLOPE\tID\n10\t2\t1\n' "line 1: the columns must be in the order id, slope"
refused_with CandidateNetwork.txt 'Vertex1 Vertex2 Cost ROWCost ConCost\n1 5 2 0 2\n' "line 1: the columns must be"
refused_with CandidateNetwork.txt 'V1 V2\n' "line 1: there is no candidate pipeline"
refused_with Sinks.csv 'Unique ID,Name,CO2\n' "lists no site"
printf '\n2,Other,300\n' >> flat/Sinks.csv
refused "Sinks.csv: line 5, column B: DelaunayPaths.txt has no SINK 'Other'"
printf '3,Kiln,lots\n' >> flat/Sources.csv
refused "Sources.csv: line 7, column C: 'lots' is not a number"
printf '4\t9\t1\n' >> flat/CandidateNetwork.txt
refused "CandidateNetwork.txt: line 5"
printf '3\t0.5\t14\n' >> flat/Linear.txt
refused "Linear.txt: line 4"
rm flat/Linear.txt
refused "has neither Linear.txt nor Transport/Linear.txt"
