"""Writes lots1.lp to lots3.lp: lot sizing of several items on one machine, for the separator in lots.cpp."""

import random

ITEMS, PERIODS, HOURS, SETUP_HOURS = range(6), range(10), 530, 15

for seed in (1, 2, 3):
    draw = random.Random(seed).randint
    costs, rows = [], []
    for item in ITEMS:
        demands, setup_cost, stock_cost = [draw(20, 100) for _ in PERIODS], draw(200, 900), draw(1, 3)
        for t in PERIODS:
            at, carried = f"_{item}_{t}", f"stock_{item}_{t - 1} + " if t > 0 else ""
            costs.append(f"+ {setup_cost} setup{at} + {stock_cost} stock{at}")
            rows.append(f"balance{at}: {carried}make{at} - stock{at} = {demands[t]}")
            rows.append(f"needs_setup{at}: make{at} - {sum(demands[t:])} setup{at} <= 0")
    for t in PERIODS:
        hours = " + ".join(f"make_{item}_{t} + {SETUP_HOURS} setup_{item}_{t}" for item in ITEMS)
        rows.append(f"machine_{t}: {hours} <= {HOURS}")
    setups = [f"setup_{item}_{t}" for item in ITEMS for t in PERIODS]
    with open(f"lots{seed}.lp", "w") as file:
        print("Minimize", *costs, "Subject To", *rows, "Binary", *setups, "End", sep="\n", file=file)
