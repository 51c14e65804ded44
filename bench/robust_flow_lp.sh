#!/bin/bash
# The LP bound of the paper's 30 robust-flow instances: Weir's Dantzig-Wolfe against HiGHS on the compact LP.
#
#     bench/robust_flow_lp.sh WEIR [CRITERION]
#
# All times are those of solving alone, on one thread. HiGHS is given the scenarios' own optima, so it is compared with
# the phase "relaxation" of Weir's profile. Weir's whole solve, which also finds those optima, is listed too.
set -euo pipefail

weir=$1
relaxed=(--set integer=false --set "criterion=${2:-regret}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
echo "threads=1" >"$scratch/options"

field() { sed -nE "s/^ *\"$1\": ([^,]*),/\1/p" "$scratch/result.json" | head -1; }

for number in {61..90}; do
  "$weir" generate robust-flow --param "instance=$number" --output "$scratch/model.json" >/dev/null
  "$weir" convert "$scratch/model.json" "$scratch/model.mps" "${relaxed[@]}" >/dev/null
  "$weir" solve "$scratch/model.json" "${relaxed[@]}" --threads 1 --quiet --json >"$scratch/result.json"
  "$weir" solve "$scratch/model.json" "${relaxed[@]}" --threads 1 --profile >"$scratch/profile" 2>&1
  # HiGHS reports its time to 0.01 s only, so its whole run is timed, less a run that stops after reading.
  start=$EPOCHREALTIME
  (cd "$scratch" && highs --options_file options --time_limit 0 model.mps >/dev/null) || true
  middle=$EPOCHREALTIME
  (cd "$scratch" && highs --options_file options model.mps >highs.log)
  echo "$number $(field seconds) $start $middle $EPOCHREALTIME $(field objective)" \
    "$(awk '/^Objective value/ { print $NF }' "$scratch/highs.log")" \
    "$(awk '/^relaxation/ { print $2 }' "$scratch/profile")"
done | awk '
  BEGIN { print "| instance | whole solve s | LP s | HiGHS s | ratio |" }
  ($6 - $7) ^ 2 > (1e-6 * $6) ^ 2 { print "the objectives differ: " $0; exit 1 }
  {
    peer = ($5 - $4) - ($4 - $3)
    peer = peer < 1e-3 ? 1e-3 : peer
    printf "| %d | %.4f | %.4f | %.4f | %.1f |\n", $1, $2, $8, peer, peer / $8
    whole += $2; own += $8; peers += peer; logs += log(peer / $8)
  }
  END {
    printf "| all | %.2f | %.2f | %.2f | %.1f |\n", whole, own, peers, peers / own
    printf "geometric mean of the ratios: %.1f\n", exp(logs / NR)
  }'
