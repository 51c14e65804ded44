#!/usr/bin/env bash
# What weir report writes and refuses. tests/pages looks at the pages in a browser.
# shellcheck source=../support/cli.sh
source "$(dirname "$0")/../support/cli.sh"

has() { grep -qF -- "$1" page.html || fail "the page should contain '$1'"; }

for input in "$examples"/*.{json,lp}; do
  expect 0 "" weir report "$input" --output page.html
  has '"title": "Results"'
  expect 0 "" weir report "$input" --work-limit 1 --output page.html
done

relief=$examples/relief.json
weir solve "$relief" --output good.json > /dev/null
sed 's/"objective": 682/"objective": 600/' good.json > wrong.json
expect 1 "fault: wrong.json: the solution is worth 682" weir report "$relief" good.json wrong.json --output page.html
has "FAULT: the solution is worth 682"

# Prices are not verified if they prove nothing.
sed 's/"optimal"/"feasible"/; s/"bound": .*/"bound": null,/; s/"arc": 2,/"arc": 99,/' good.json > stray.json
expect 2 "nothing at position 99" weir report "$relief" stray.json --output page.html
expect 2 "another model" weir report "$examples/evacuation.json" good.json --output page.html
has "FAULT"

# A page has the model's own name, and says why there is no plan.
expect 0 "" weir report "$relief" good.json --output page.html
has '"title": "Relief supplies"'
has '"description": "Water and medicine'
expect 0 "" weir report "$examples/carbon-network.json" --set target=1000 --output page.html
has '"title": "carbon-network.json"'
has "the target is 1000, but"

# A stored result has the summary of a fresh one.
summary_in_page() { grep -oE '"title": "Summary", "note": "", "text": "([^"\\]|\\.)+"' page.html; }
printf 'p min 3 2\nn 1 5\nn 3 -5\na 1 2 0 9 1\na 2 3 0 3 1\n' > narrow.min
for input in "$examples"/*.{json,lp} narrow.min; do
  weir report "$input" --output page.html --quiet
  fresh=$(summary_in_page)
  weir solve "$input" --output stored.json --quiet > /dev/null
  weir report "$input" stored.json --output page.html
  [[ $(summary_in_page) == "$fresh" ]] || fail "the stored result of $input has another summary"
done

# What a result may leave out, its summary does too.
# without NAMES MODEL: reports the model's result with those members renamed.
without() {
  weir solve "$examples/$2" --json --quiet | sed -E "s/\"($1)\":/\"other_\1\":/g" > bare.json
  expect 0 "" weir report "$examples/$2" bare.json --output page.html
}
without 'finish|stretch' carts.json
without statistics evacuation.json
grep -q "nominal cost:" page.html && fail "the nominal cost is not known"

# A long horizon shares the positions of the slider.
expect 0 "" weir report "$examples/evacuation.json" --set horizon=999 --output page.html
has "the mean of 5 steps"

# A sweep as a spreadsheet saves it. Its levels are sorted as numbers.
printf 'My sweep\r\nFile;budget;Status;objective\r\na;10;optimal;2,5\r\na;2;optimal;1,5\r\n;;;\r\na;3;error;\r\n' > sweep.csv
expect 0 "" weir report sweep.csv --output page.html
has '[[2, 1.5], [10, 2.5]]'
printf 'file,status,objective,%swork\na,optimal,1,%s5\n' "$(printf 'cuts.%s,' {1..30})" "$(printf '%s,' {1..30})" > wide.csv
expect 0 "" weir report wide.csv --output page.html
has '"name": "work"'
has "Only 24 of 32 numeric columns"
expect 2 "takes no results" weir report sweep.csv good.json --output page.html
printf 'file,status,objective,bound\na,optimal,1,1,1\n' > sweep.csv
expect 2 "row 2: has more cells" weir report sweep.csv --output page.html
printf 'file,status,objective\na,optimal,1\nTotal,,1\n' > sweep.csv
expect 2 "row 3: is no solve" weir report sweep.csv --output page.html
printf 'file,status,objective\na,optimal,n/a\n' > sweep.csv
expect 2 "the objective 'n/a' is no number" weir report sweep.csv --output page.html

echo '{"traceEvents": [{"ph": "X", "name": "solve", "ts": 0}]}' > trace.json
expect 2 "traceEvents[0].dur" weir report trace.json --output page.html
