#!/usr/bin/env bash
# Exact proofs, conflicts, ranging and the warning on scale.
source "$(dirname "$0")/../support/cli.sh"
cp "$examples/bakery.lp" .

# An exact result verifies both ways; a plain or a forged one does not verify exactly.
expect 0 "exact objective: 34368/29" weir solve bakery.lp --exact --output exact.json --output exact.bas
expect 0 "optimal, in exact arithmetic" weir check bakery.lp exact.json --exact
expect 0 "the duals prove it optimal" weir check bakery.lp exact.json
expect 0 "exact objective: 34368/29" weir solve bakery.lp --exact --start exact.bas
weir solve bakery.lp --output plain.json > /dev/null
expect 1 "no exact certificate" weir check bakery.lp plain.json --exact
sed 's|"288/29"|"288000000000000000000000001/29000000000000000000000000"|' exact.json > forged.json
expect 1 "above its bound by" weir check bakery.lp forged.json --exact

# Doubles cannot tell these two limits apart.
printf 'min\n x\nst\n a: x >= 1.00000000000000000001\n b: x <= 1\nend\n' > close.lp
expect 0 "status: optimal" weir solve close.lp
expect 0 "status: infeasible" weir solve close.lp --exact --output close.json
expect 0 "'weir explain --exact' finds" weir solve close.lp --exact
expect 0 "prove it infeasible" weir check close.lp close.json --exact
expect 0 "has no IIS" weir explain close.lp
expect 0 "these 2 constraints" weir explain close.lp --exact

printf 'max\n x\nst\n 2 x <= 1\ngeneral\n x\nend\n' > whole.lp
expect 2 "only a linear program" weir solve whole.lp --exact
expect 0 "exact objective: 1/2" weir solve whole.lp --exact --relax
expect 2 "needs an LP" weir solve whole.lp --ranging
printf 'p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n' > flow.max
expect 2 "needs an MPS or CPLEX LP file" weir solve flow.max --exact

# A conflict is a problem of its own.
sed 's/bread >= 5/bread >= 30/' bakery.lp > greedy.lp
expect 0 "flour_kg: 6 bread + 3 cake + 4 rolls <= 160" weir explain greedy.lp --output conflict.mps
expect 0 $'status: infeasible' weir solve conflict.mps
expect 0 "1 rows, 3 columns" weir solve conflict.mps
weir explain greedy.lp --json > conflict.json
contains conflict.json '"rows": ["flour_kg"]'
contains conflict.json '"lower": ["bread", "cake", "rolls"]'
expect 2 "must be .mps or .lp" weir explain greedy.lp --output conflict.txt
printf 'p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 3 1\n' > narrow.min
expect 0 "these 2 constraints" weir explain narrow.min

printf 'max\n 3 x + 5 y\nst\n a: x <= 4\n b: 2 y <= 12\n c: 3 x + 2 y <= 18\nend\n' > glass.lp
expect 0 "cost from" weir solve glass.lp --ranging --output glass.csv --output glass.json
contains glass.csv $'column,x,2,0,0,7.5'
contains glass.csv $'row,c,18,1,12,24'
contains glass.json '"y": [2, null]'

printf 'min\n x\nst\n 1e-6 x + 1e6 y >= 1\nend\n' > wide.lp
expect 0 "the coefficients range from 1e-06 to 1e+06" weir solve wide.lp

# Where roundoff would decide an LP, rational arithmetic does. Here x is 4 only if 23.99998 is exact.
printf 'max\n 7000 y\nst\n 800000 x - 0.005 y = 3200000.02\n -5e-6 x - 8 z = 23.99998\n -3 y + 1e-6 w >= -7.4999987
bounds\n 4 <= x <= 11\n -6 <= y <= -1.5\n -3 <= z <= 0\n w <= 21.3\nend\n' > last-digit.lp
expect 0 "exact objective: -28000" weir solve last-digit.lp --option presolve=off --output last-digit.json
expect 0 "prove it optimal" weir check last-digit.lp last-digit.json
expect 0 "method: dual-simplex" weir solve last-digit.lp --option presolve=off --option exact.fallback=off
printf 'max\n y\nst\n 300000 x - 4 y >= -600015\n -0.003 x + 400000 z >= 2399999.006\n -0.4 z >= -5.4
 -4e-4 w >= -0.50292\n -0.004 w + 600 y >= 2098.9708\nbounds\n -inf <= w <= 7.3\n x >= -5\n y >= 1\n z >= 4\nend\n' > far.lp
expect 0 "objective: 7.5000025e+13" weir solve far.lp --option presolve=off
# So it does in a MIP: y is 3.75e10 at the optimum, and gains only 1e-10 for each unit.
printf 'min\n 5 z\nst\n 0.8 x + 80 y + 6 z >= 535\n -7 x + 9 z >= -9.498\n 300000 x + 8e-6 y = -749919.999944
bounds\n -3.5 <= x <= 4.5\n z >= -10\ngeneral\n z\nend\n' > slow-gain.lp
expect 0 $'status: optimal\nobjective: -15\n' weir solve slow-gain.lp --option presolve=off --output slow-gain.json
expect 0 "passed" weir check slow-gain.lp slow-gain.json
# This MIP has a ray within the tolerances, but the bound of x ends it, at an objective of -5e28.
printf 'min\n v\nst\n 5e9 x - 2e-4 y >= 12499999999.49874\n 6 w - 4 x >= 11\n 6 w - 4 x <= 20.5
 5e-6 w + 9e-6 z + 6e9 y >= 37799999999.5001\n w + z - 2.75 y - v <= -34.5\nbounds\n -2 <= w <= 8\n -inf <= z <= 15.3
 -4.5 <= x <= 5.5\n y >= 3.3\n v free\n n free\ngeneral\n n\nend\n' > long-edge.lp
expect 0 '"bound": -5.0000' weir solve long-edge.lp --json
sed 's/^end/general\n z\nend/' last-digit.lp > last-digit-mip.lp
expect 0 $'objective: -28000\n' weir solve last-digit-mip.lp
sed 's/"bound": [^,]*/"bound": 1/' last-digit.json > false-bound.json
expect 1 "fault" weir check last-digit.lp false-bound.json
# A ray that gains only by noise in the last digit is none.
printf 'min\n -0.30000000000000004 x + 0.1 y + 0.2 z + n\nst\n x - y <= 0\n x - z <= 0\n 1e-6 w + 1e6 n >= 1e6
bounds\n w <= 1\ngeneral\n n\nend\n' > noise.lp
expect 0 "status: optimal" weir solve noise.lp
