#!/usr/bin/env bash
# What a release has promised still holds. Each folder of tests/stored has the files that its release wrote, and the
# script that wrote them. Nothing there may change; a release that promises more adds a folder.
stored=$(realpath "$(dirname "$0")/../stored")
source "$(dirname "$0")/../support/cli.sh"

# promises FILE: the names in it that a later release must write too. Counters and the user's own names are left out.
promises() {
  case $1 in
    */trace.json) grep -o '"[a-zA-Z]*":' "$1" ;;
    *.json | *.geojson)
      sed -E '/"(statistics|options|columns|duals|farkas|ray|first_stage)": \{$/,/\}/ { /\{$/!d }' "$1" |
        grep -o '"[^"]*":'
      ;;
    */sweep.csv | */runs.csv) head -n 1 "$1" | sed 's/,solved_by,.*,error,/,solved_by,error,/' | tr , '\n' ;;
    *.csv) head -n 1 "$1" | tr , '\n' ;;
    *.txt) cat "$1" ;;
  esac
}

# solves_to ANSWER ARGUMENTS...: the answer is a status, or the optimum.
solves_to() {
  local text="status: $1"
  [[ $1 == [a-z]* ]] || text=$'status: optimal\nobjective: '$1$'\n'
  expect 0 "$text" weir solve "${@:2}" --gap 0 --threads 1
}

# resumes_tree OPTIMUM ARGUMENTS...: the checkpoint gives its tree, not only its solutions and bound.
resumes_tree() {
  weir solve "${@:2}" --gap 0 --threads 1 &> "$scratch/resumed"
  contains "$scratch/resumed" "status: optimal"
  contains "$scratch/resumed" "objective: $1"
  if grep "the saved tree" "$scratch/resumed"; then fail "a tree is lost: ${*:2}"; fi
}

for release in "$stored"/*/; do
  rm -rf ./*
  cp -r "$release"/{inputs,written} .

  # The same commands still run, and write all the fields, columns, flags and options that they did.
  mkdir today
  # shellcheck source=/dev/null
  (cd today && source "$release/write.sh")
  for file in $(cd written && find . -type f); do
    [[ -f today/$file ]] || fail "$file is no longer written"
    lost=$(comm -23 <(promises "written/$file" | sort -u) <(promises "today/$file" | sort -u))
    [[ -z $lost ]] || fail "$file has lost: $lost"
  done

  # Each input solves to its known answer, and its result passes.
  while read -r input answer; do
    name=${input%%.*}
    solves_to "$answer" "written/$input"
    expect 0 "passed: " weir check "written/$input" "written/$name.result.json"
    [[ $input == *.json ]] || continue
    weir report "written/$input" "written/$name.result.json" --output page.html
    weir import csv "written/$name" --output imported.json
    expect 0 "passed: " weir check imported.json "written/$name.result.json"
  done < "$release/answers.txt"
done

knapsack=$stored/1.0/inputs/knapsack.lp
cd "$stored/1.0/written"
for name in linear infeasible unbounded; do expect 0 "passed: " weir check $name.mps $name.exact.json --exact; done
expect 0 "passed: " weir check linear.mps linear.ranging.json
expect 0 "passed: " weir check robust-flow.json overridden.json
for name in linear features; do expect 0 "passed: " weir check $name.mps $name.sol; done
for start in linear.bas linear.sol; do expect 0 '"iterations": 0' weir solve linear.mps --json --start $start; done
solves_to infeasible conflict.lp
expect 0 "draws: 10000" weir simulate reliable-transport.json reliable-transport.result.json
resumes_tree 6329 "$knapsack" --resume knapsack.checkpoint
for record in sweep.csv bench/runs.csv trace.json; do
  weir report $record --output "$scratch/page.html"
  contains "$scratch/page.html" '"title": "'
done

cd "$stored/1.1/written"
expect 0 "objective: 4.37187" weir solve quadratic.mps
for format in lp mps; do expect 0 "passed: " weir check quadratic.$format quadratic.result.json; done
for result in *.variant.json; do expect 0 "passed: " weir check "${result%%.*}.json" "$result"; done
for plan in *-*.plan.csv; do expect 0 "breaks no rule" weir check "${plan%%.*}.json" "$plan"; done
for method in barrier pdhg; do
  expect 0 "passed: " weir check integer.mps integer.$method.json
  for error in primal_residual dual_residual duality_gap; do
    expect 0 "\"$error\": " weir solve integer.mps --relax --method $method --option barrier.crossover=off --json
  done
done
expect 0 "passed: " weir check integer.mps integer.certified.json
expect 0 "passed: the optimum is 123/8 " weir check integer.mps integer.vipr
expect 0 "passed: the problem is infeasible" weir check odd.mps odd.vipr.gz
expect 1 "fault: " weir check odd.mps integer.vipr
expect 0 "passed: " weir check newsvendor.cor sample.json
solves_to 24 repaired.lp
solves_to 82 triangle.dow.json
solves_to 68 triangle.mcf.json
resumes_tree 6329 "$knapsack" --option presolve=off --resume knapsack.checkpoint
resumes_tree 19260 ../inputs/pipes.lp --resume ../inputs/pipes.checkpoint
weir report sweep.csv --output "$scratch/page.html"

# The exit codes, and the refusal of each format of a later version.
cd "$stored/1.0/written"
expect 1 "fault: " weir check robust-flow.json overridden.json --set value=3
cp -r . "$scratch/later"
cd "$scratch/later"
refusal="this version of Weir reads only format 1"
expect 2 "$refusal" weir solve robust-flow.json --set format=2 --set model=unheard-of
sed -i 's/"format": 1/"format": 2/; s/"model_hash": "/&0/' linear.result.json
expect 2 "$refusal" weir check linear.mps linear.result.json
expect 2 "$refusal" weir report linear.mps linear.result.json --output page.html
printf 'unheard_of,1\nformat,2\n' >> robust-flow/settings.csv
expect 2 "$refusal" weir import csv robust-flow --output model.json
printf '\x63' | dd of=knapsack.checkpoint bs=1 seek=16 conv=notrunc status=none
expect 2 "the checkpoint has format 99" weir solve "$knapsack" --resume knapsack.checkpoint
