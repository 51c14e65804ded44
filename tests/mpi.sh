#!/usr/bin/env bash
# weir-mpi on this one machine: the argument is its path, and weir lies beside it.
source "$(dirname "$0")/support/cli.sh"

serial=$(dirname "$program")/weir
launch=(mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl "self,vader" --mca btl_vader_single_copy_mechanism none)
on() { "${launch[@]}" -n "$1" "$program" "${@:2}"; }

knapsacks 64 10 > model.lp
optimum=$("$serial" solve model.lp --gap 0 --threads 1 --quiet | grep '^objective')
for ranks in 3 8; do
  expect 0 "$optimum" on $ranks solve model.lp --gap 0 --output "$ranks.json"
  contains "$ranks.json" '"status": "optimal"'
  grep -Eq '"nodes_of_other_ranks": [1-9]' "$ranks.json" || fail "only rank 0 of $ranks has searched"
done

# A rank is killed once the tree is spread; a run with another number of ranks goes on from the last checkpoint.
"${launch[@]}" -n 3 "$program" solve model.lp --gap 0 --checkpoint saved --checkpoint-interval 0.01 > lost.txt 2>&1 &
for _ in 1 2 3; do
  rm -f saved
  until [[ -e saved ]]; do
    kill -0 $! || fail "the run has ended too soon: $(cat lost.txt)"
    sleep 0.005
  done
done
kill -KILL "$(pgrep -P $! | tail -1)"
if wait $!; then fail "the run should have lost a rank, but printed: $(cat lost.txt)"; fi
expect 0 "$optimum" on 2 solve model.lp --gap 0 --resume saved --output resumed.json
contains resumed.json '"status": "optimal"'

expect 0 "status: optimal" on 2 solve "$examples/bakery.lp"
expect 2 "none.lp" on 2 solve none.lp

"$serial" generate dynamic-multicommodity --output goods.json
vary=(--vary "uncertainty.treatment=support,symmetric" --vary "uncertainty.epsilon=0.1,0.2,0.3")
"$serial" sweep goods.json "${vary[@]}" --output alone.csv --quiet
on 3 sweep goods.json "${vary[@]}" --output spread.csv --quiet
contains spread.csv optimal
diff <(cut -d, -f1-5 alone.csv) <(cut -d, -f1-5 spread.csv) || fail "the ranks give another table"

# Benders subproblems are spread too, for an LP and for a search.
sed 's/^ENDATA/BOUNDS\n UI set order_cakes 99\nENDATA/' "$examples/newsvendor.cor" > stall.cor
cp "$examples/newsvendor.tim" stall.tim
cp "$examples/newsvendor.sto" stall.sto
for relax in on off; do
  sample=(stall.cor --method benders --gap 0 --option scenarios=300 --option "relax=$relax")
  optimum=$("$serial" solve "${sample[@]}" | grep '^objective')
  expect 0 "$optimum" on 3 solve "${sample[@]}" --output stall.json
  grep -Eq '"chunks_of_other_ranks": [1-9]' stall.json || fail "only rank 0 has solved subproblems"
  expect 0 passed "$serial" check stall.cor stall.json
done
