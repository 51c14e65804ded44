#!/usr/bin/env bash
# Certificates of MIPs.
source "$(dirname "$0")/../support/cli.sh"
knapsacks 20 3 > pack.lp

expect 0 "certificate: pack.vipr" weir solve pack.lp --certificate pack.vipr --output pack.json --output pack.sol
contains pack.json '"file": "pack.vipr"'
optimum=$(weir solve pack.lp --gap 0 | sed -n 's/^objective: //p')
expect 0 "passed: the optimum is $optimum," weir check pack.lp pack.vipr
expect 0 "passed: " weir check pack.lp pack.json
expect 0 "exact objective: $optimum" weir solve pack.lp --certificate again.vipr --threads 2
cmp pack.vipr again.vipr || fail "the same run should write the same certificate"
expect 0 "exact objective: $optimum" weir solve pack.lp --certificate again.vipr --start pack.sol --node-limit 0
expect 0 "stopped by: node-limit" weir solve pack.lp --certificate early.vipr --node-limit 1
expect 0 "and none is better than" weir check pack.lp early.vipr
expect 0 "status: unknown" weir solve pack.lp --certificate none.vipr --time-limit 0
expect 0 "no solution is given, and no bound is proved" weir check pack.lp none.vipr
expect 2 "pack.bas: the extension must be one of json, csv, sol" weir solve pack.lp --certificate no.vipr --output pack.bas

# The file may be compressed, have any name or line ends, or come through a pipe.
for name in pack.vipr.gz pack.vipr.bz2 pack.txt; do
  weir solve pack.lp --certificate $name > /dev/null
  expect 0 "the optimum is $optimum," weir check pack.lp $name
done
{ printf '\xef\xbb\xbf%% a title\n' && cat pack.vipr; } | sed 's/$/\r/' > windows.vipr
expect 0 "the optimum is $optimum," weir check pack.lp windows.vipr
iconv -t UTF-16 pack.vipr > wide.vipr
expect 0 "the optimum is $optimum," weir check pack.lp wide.vipr
expect 0 "the optimum is $optimum," weir check pack.lp - < pack.vipr

knapsacks 20 4 > other.lp
expect 1 "the model has another objective" weir check other.lp pack.vipr
sed "s/^RTP range .*/RTP range $((1 - optimum)) inf/" pack.vipr > forged.vipr
expect 1 "a solution is better than the claimed bound" weir check pack.lp forged.vipr
head -n -1 pack.vipr > short.vipr
expect 2 "the certificate is cut short" weir check pack.lp short.vipr
head -c -4 pack.vipr.gz > short.vipr.gz
expect 2 "damaged or cut short" weir check pack.lp short.vipr.gz
expect 2 "missing.vipr: cannot be read" weir check pack.lp missing.vipr

# Other checkers know the rule `sol` only for a minimisation.
printf 'max\n x + y + 2\nst\n 2 x <= 3\n 3 y <= 1\ngeneral\n x\nend\n' > mixed.lp
expect 0 "exact objective: 10/3" weir solve mixed.lp --certificate mixed.vipr
contains mixed.vipr "OBJ min"
contains mixed.vipr "RTP range -4/3 -4/3"
expect 0 "the optimum is 10/3 " weir check mixed.lp mixed.vipr

printf 'min\n x\nst\n 2 x + 2 y + 4 z = 3\ngeneral\n x y z\nend\n' > odd.lp
expect 0 "status: infeasible" weir solve odd.lp --certificate odd.vipr
expect 0 "passed: the problem is infeasible" weir check odd.lp odd.vipr

for flag in --exact --relax --ranging "--checkpoint saved"; do
  # shellcheck disable=SC2086
  expect 2 "cannot be combined with ${flag% *}" weir solve pack.lp --certificate no.vipr $flag
done
expect 2 "is an input" weir solve pack.lp --certificate pack.lp
expect 2 "is the certificate" weir solve pack.lp --certificate no.json --output ./no.json
expect 2 "not standard output" weir solve pack.lp --certificate -
expect 2 "nowhere/no.vipr" weir solve pack.lp --certificate nowhere/no.vipr
expect 2 "needs an MPS or CPLEX LP file" weir solve "$examples/pipes.max" --certificate no.vipr
printf 'max\n x\nst\n x <= 5\nbounds\n 2 <= x <= 9\nsemi-continuous\n x\nend\n' > semi.lp
expect 2 "cannot state a problem with SOS" weir solve semi.lp --certificate no.vipr
[[ ! -e no.vipr && -z $(find . -name '.weir*') ]] || fail "a run has left a file behind"
