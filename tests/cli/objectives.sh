#!/usr/bin/env bash
# Quadratic objectives, several objectives and repairs, from file to check.
# shellcheck source=tests/support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

printf 'Minimize\n 1.5 x - 2 y + [ 8 x^2 + 4 x*y + 10 y^2 ] / 2\nSubject To\n demand: 2 x + y >= 2\nEnd\n' > bowl.lp
expect 0 "objective: 4.37187" weir solve bowl.lp --output bowl.json --output bowl.sol
expect 0 "the duals prove it optimal" weir check bowl.lp bowl.json
expect 0 "the point is feasible and has its objective" weir check bowl.lp bowl.sol
weir solve bowl.lp --option barrier.tolerance=0.01 --output rough.json > /dev/null
expect 0 "a relative tolerance of 0.01 only" weir check bowl.lp rough.json
weir convert bowl.lp bowl.mps
contains bowl.mps QUADOBJ
expect 0 "the duals prove it optimal" weir check bowl.mps bowl.json
sed 's/10 y/11 y/' bowl.lp > other.lp
expect 2 "another model" weir check other.lp bowl.json
expect 2 "non-convex" weir solve <(sed 's/+ 10 y/- 10 y/' bowl.lp)
sed 's/^End/General\n x\nEnd/' bowl.lp > whole.lp
expect 2 "integer columns with a quadratic objective" weir solve whole.lp
expect 0 "objective: 4.37187" weir solve whole.lp --relax
for flag in --exact --ranging --start=bowl.sol; do
  expect 2 "cannot take a quadratic objective" weir solve bowl.lp "$flag"
done
printf 'min\n [ x^2 + 2.000001 x*y + y^2 ] / 2 + x + y\nbounds\n x <= 1\n y <= 1\nend\n' > rounded.lp
expect 0 "convex only within the rounding" weir solve rounded.lp --output rounded.json
expect 0 "convex only within the rounding" weir check rounded.lp rounded.json

printf 'Maximize multi-objectives\n profit: Priority=2 RelTol=0.1\n 3 x + 2 y\n smoke: Weight=-1\n 4 x + y\n' > goals.lp
printf 'Subject To\n x + y <= 10\nEnd\n' >> goals.lp
sed 's/^End/General\n x\nEnd/' goals.lp > whole.lp
for file in goals.lp whole.lp; do
  weir convert "$file" goals.mps
  expect 0 "objective smoke (priority 0): 31" weir solve goals.mps --output goals.json
  expect 0 "within the tolerance of each stage" weir check "$file" goals.json
  sed -i 's/"smoke": 31/"smoke": 30/' goals.json
  expect 1 "the objective 'smoke' is worth 31" weir check "$file" goals.json
done
expect 0 "objective smoke (priority 0): 31" weir solve goals.lp --method barrier --option barrier.crossover=off
expect 0 "stage 2 of 2: optimising smoke" weir solve goals.lp
expect 0 "-1 cannot be a tolerance" weir solve <(sed 's/RelTol=0.1/RelTol=-1/' goals.lp)

# What needs one objective takes the leading one without its weight.
sed -i 's/Priority=2/Priority=2 Weight=2/' goals.lp whole.lp
for flag in --exact --ranging --output=first.bas; do
  expect 0 "the objective 'smoke' is dropped" weir solve goals.lp "$flag" --output first.json --output first.sol
  contains first.json '"model_hash": "51b8c6760a4a612a"'  # that of the problem with only this objective
  expect 0 "the duals prove it optimal" weir check goals.lp first.json
  expect 0 "has its objective" weir check goals.lp first.sol
done
weir solve goals.lp --exact --output first.json > /dev/null
expect 0 "passed" weir check goals.lp first.json --exact
expect 2 "another model" weir check <(sed 's/3 x/4 x/' goals.lp) first.json
expect 0 "objective smoke (priority 0): 31" weir solve goals.lp --start first.bas
expect 0 "the objective 'smoke' is dropped" weir solve whole.lp --checkpoint saved
expect 0 "objective: 30" weir solve whole.lp --resume saved
expect 2 "cannot take several objectives" weir solve <(sed 's/Priority=2//' goals.lp) --exact
expect 2 "cannot take several objectives" weir solve <(sed 's/Priority=2//' whole.lp) --checkpoint saved
printf 'min multi-objectives\n a: Weight=0.3\n 0.1 x + 2\n b:\n 0.7 x\nst\n c: x <= -1\nend\n' > blend.lp
expect 0 "c: x <= -1" weir explain blend.lp

printf 'max\n 3 x + 2 y\nst\n use[labour]: 2 x + y <= 10\n use[steel]: x + 3 y <= 15\n order: y >= 12\nend\n' > shop.lp
expect 0 "row order: lower bound from 12 to 5" weir explain shop.lp --repair --output repaired.mps
expect 0 "objective: 10" weir solve repaired.mps
expect 0 "needs no repair" weir explain repaired.mps --repair
expect 0 "stage 1 of 2: optimising the repair" weir explain shop.lp --repair
expect 0 '{"row": "use[steel]", "side": "upper", "from": 15, "to": 36}' \
  weir explain shop.lp --repair --json --weight order=100 --hard 'column:*'
expect 0 "column x: lower bound from 0 to -21" weir explain shop.lp --repair --fewest --hard 'row:o*d*r'
expect 0 "the hard constraints conflict" weir explain shop.lp --repair --hard 'use[*]' --hard order --hard x
expect 2 "'row:x' matches no row and no column" weir explain shop.lp --repair --hard row:x
expect 2 "is not a name, '=' and a positive number" weir explain shop.lp --repair --weight order=0
expect 2 "--fewest: needs --repair" weir explain shop.lp --fewest
