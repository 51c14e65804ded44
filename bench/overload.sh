#!/usr/bin/env bash
# Usage: bench/overload.sh [WEIR [SEED...]]
# Solves congested dynamic-multicommodity instances at 1, 2 and 4 times their usual load, and checks the answers.
# Fails if one is neither solved nor proved infeasible within 5 s.
set -euo pipefail

weir=${1:-build/weir}
seeds=("${@:2}")
((${#seeds[@]} > 0)) || seeds=(1 2 3)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

missed=0
for family in grid:30 scale-free:50; do
  for factor in 1 2 4; do
    for seed in "${seeds[@]}"; do
      "$weir" generate dynamic-multicommodity --family congested --seed "$seed" --param "graph=${family%:*}" \
        --param "load=$((factor * ${family#*:}))" --output "$scratch/model.json"
      summary=$("$weir" solve "$scratch/model.json" --time-limit 5 --threads 1 --quiet --output "$scratch/result.json")
      "$weir" check "$scratch/model.json" "$scratch/result.json" > /dev/null
      status=$(sed -n 's/^status: //p' <<< "$summary")
      printf '%-10s  load x%d  seed %d  %-10s  %s s\n' "${family%:*}" "$factor" "$seed" "$status" \
        "$(sed -n 's/^seconds: //p' <<< "$summary")"
      [[ $status == optimal || $status == infeasible ]] || missed=1
    done
  done
done
exit "$missed"
