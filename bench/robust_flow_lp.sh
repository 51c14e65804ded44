#!/bin/bash
# The LP bound of the paper's 30 robust-flow instances: Weir's Dantzig-Wolfe against HiGHS on the compact LP.
#
#     bench/robust_flow_lp.sh WEIR [CRITERION]
#
# Both times are those of solving alone, on one thread. Weir's includes the scenarios' own optima, which HiGHS is given.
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
  "$weir" solve "$scratch/model.json" "${relaxed[@]}" --quiet --json >"$scratch/result.json"
  # HiGHS reports its time to 0.01 s only, so its whole run is timed, less a run that stops after reading.
  start=$EPOCHREALTIME
  (cd "$scratch" && highs --options_file options --time_limit 0 model.mps >/dev/null) || true
  middle=$EPOCHREALTIME
  (cd "$scratch" && highs --options_file options model.mps >highs.log)
  echo "$number $(field seconds) $start $middle $EPOCHREALTIME $(field objective)" \
    "$(awk '/^Objective value/ { print $NF }' "$scratch/highs.log")"
done | awk '
  BEGIN { print "| instance | Weir s | HiGHS s | ratio |" }
  ($6 - $7) ^ 2 > (1e-6 * $6) ^ 2 { print "the objectives differ: " $0; exit 1 }
  {
    peer = ($5 - $4) - ($4 - $3)
    peer = peer < 1e-3 ? 1e-3 : peer
    printf "| %d | %.4f | %.4f | %.1f |\n", $1, $2, peer, peer / $2
    own_sum += $2; peer_sum += peer; log_sum += log(peer / $2)
  }
  END { printf "in all: Weir %.2f s, HiGHS %.2f s, %.1f times; geometric mean %.1f\n", own_sum, peer_sum, peer_sum / own_sum, exp(log_sum / NR) }'
