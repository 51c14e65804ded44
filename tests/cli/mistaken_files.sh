#!/usr/bin/env bash
# A file of the wrong sort is refused with what it is and what to pass.
source "$(dirname "$0")/../support/cli.sh"

model=$examples/relief.json
weir solve "$model" --output result.json --trace trace.json > /dev/null
expect 2 "result.json: is a result, not a model" weir solve result.json
expect 2 "'weir report MODEL RESULT'" weir report result.json --output page.html
expect 2 "is a result, not a model" weir convert result.json out.mps
expect 2 "is a trace, not a model" weir solve trace.json
expect 2 "is a model, not a result" weir check result.json "$model"
expect 2 "is a model, not a result" weir report "$model" "$model" --output page.html

weir convert "$model" tables
expect 2 "is a table; 'weir import csv tables --output" weir solve tables/arcs.csv
cd tables
expect 2 "'weir import csv . --output" weir report arcs.csv --output page.html
