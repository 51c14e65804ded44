#!/usr/bin/env bash
# Solving, checking and converting LPs.
source "$(dirname "$0")/../support/cli.sh"
cp "$examples/bakery.lp" .
optimum=$'status: optimal\nobjective: 1185.103448\n'

# The content decides the format.
expect 0 "$optimum" weir solve bakery.lp
gzip < bakery.lp > packed.mps
expect 0 "$optimum" weir solve packed.mps
expect 0 "$optimum" weir solve - < <(bzip2 < bakery.lp)
weir convert bakery.lp bakery.mps.gz
expect 0 "$optimum" weir solve bakery.mps.gz --method primal-simplex

# An answer without a basis states its accuracy.
expect 0 "$optimum" weir solve bakery.lp --method pdhg
rough=(--method barrier --option barrier.crossover=off --option barrier.tolerance=1e-3)
expect 0 "no basis; relative errors:" weir solve bakery.lp "${rough[@]}" --output rough.json
expect 0 "tolerance of 0.001 only" weir check bakery.lp rough.json
expect 2 "needs a basis" weir solve bakery.lp "${rough[@]}" --ranging

# Results verify, and only against their own model.
weir solve bakery.lp --output result.json --output plan.sol --output plan.bas --output plan.csv > /dev/null
expect 0 "the duals prove it optimal" weir check bakery.mps.gz result.json
expect 0 "there is no certificate that it is the best" weir check bakery.lp plan.sol
contains plan.csv "row,oven_hours,40,"
sed 's/"cake": [0-9.]*/"cake": 13/' result.json > forged.json
expect 1 "fault: column 'cake' is 13, outside [0, 12]" weir check bakery.lp forged.json
sed 's/160/161/' bakery.lp > other.lp
expect 2 "belongs to another model" weir check other.lp result.json

# The check takes the tolerances that the result records.
printf 'min x + y\nst\n x + y >= 2.0001\nbin x y\nend\n' >nearly.lp
expect 0 "optimal" weir solve nearly.lp --option mip.feasibility_tolerance=1e-3 --output nearly.json
expect 0 "feasibility tolerance 0.001" weir check nearly.lp nearly.json

printf 'min x\nst\n x >= 2\n x <= 1\nend\n' > infeasible.lp
weir solve infeasible.lp --json > result.json
expect 0 "prove it infeasible" weir check infeasible.lp result.json
printf 'max x\nst\n x - y <= 1\nend\n' > unbounded.lp
weir solve unbounded.lp --json > result.json
expect 0 "improves it without end" weir check unbounded.lp result.json

# Limits and starts.
expect 0 '"stop_reason": "time-limit"' weir solve bakery.lp --json --time-limit 0
expect 0 '"iterations": 0' weir solve bakery.lp --json --start plan.bas
expect 0 '"iterations": 0' weir solve bakery.lp --json --start plan.sol
expect 0 $'\nread ' weir solve bakery.lp --profile

# Bad usage and bad input.
expect 0 "Example:" weir solve --help
expect 0 "Usage: weir solve" weir help solve
expect 0 "lp.pricing=auto" weir options lp.
expect 0 "no option begins with 'pricing'" weir options pricing
expect 2 "make a model of its tables with 'weir import csv'" weir convert . folder.mps
expect 2 "unknown command 'slove'" weir slove
expect 2 "FILE is required" weir solve
expect 2 "the nearest is 'lp.pricing'" weir solve bakery.lp --option lp.prcing=devex
printf 'max x\nst\n 2 x <= 3\ngeneral\n x\nend\n' > whole.lp
expect 2 "unknown method 'brunch' for an integer program" weir solve whole.lp --method brunch
expect 0 $'objective: 1\n' weir solve whole.lp --method branch-and-cut
expect 0 $'objective: 1.5\n' weir solve whole.lp --method primal-simplex --relax
expect 2 "--time-limit: 'soon' is not a number" weir solve bakery.lp --time-limit soon
expect 2 "absent.lp: cannot be read" weir solve absent.lp
expect 2 "line 1: the file is empty" weir solve /dev/null
expect 2 "line 2: 'Dear reader' does not begin" weir solve - <<< $'\nDear reader'
expect 2 "the extension must be one of json, csv" weir solve bakery.lp --output plan.xlsx
expect 2 "only a JSON model" weir solve bakery.lp --set a=1
expect 2 "model: 'teapot' is not one of" weir solve - <<< '{"model": "teapot"}'
expect 2 "which 'weir paths' reads" weir solve - <<< $'p sp 2 1\na 1 2 3'
expect 2 "'weir import tntp'" weir solve - <<< $'<NUMBER OF NODES> 2\n<END OF METADATA>'

# What cannot be written is refused before the solve, where that can be known, and costs no other output.
expect 2 "whole.bas: only an LP has a basis" weir solve whole.lp --output whole.bas
weir solve whole.lp --option relax=on --output whole.bas --output half.sol > /dev/null
expect 2 "a MIP start is a solution" weir solve whole.lp --start whole.bas
expect 1 "fault: " weir check whole.lp half.sol
expect 0 "passed: " weir check whole.lp half.sol --relax
expect 1 "there is no basis to write" weir solve infeasible.lp --output none.bas --output proof.json
expect 0 "prove it infeasible" weir check infeasible.lp proof.json
cp "$examples/relief.json" .
expect 2 "--output: './relief.json' is an input" weir solve relief.json --output ./relief.json
expect 2 "--checkpoint: 'whole.lp' is an input" weir solve whole.lp --checkpoint whole.lp
expect 2 "--output: './both.json' is the trace" weir solve whole.lp --trace both.json --output ./both.json
expect 2 "--output: 'both' is the checkpoint" weir solve whole.lp --checkpoint both --output both
expect 0 "optimal" weir solve whole.lp --trace /dev/null --output /dev/null --output kept.sol --checkpoint kept
expect 0 "optimal" weir solve whole.lp --start kept.sol --output kept.sol
expect 0 "optimal" weir solve whole.lp --resume kept --checkpoint kept
expect 2 "--certificate: 'kept.sol' is an input" weir solve whole.lp --start kept.sol --certificate kept.sol
expect 2 "--output: 'kept' is an input" weir solve whole.lp --resume kept --output kept
expect 2 "--output: 'relief.json' is an input" weir sweep relief.json --output relief.json
