"""The worked example and Table 2 of Špoljarec and Manger (2020)."""

import math

from lab import Lab, Run, mean
from page import Page, number

CRITERIA = ["absolute", "regret", "relative-regret"]
PRINTED_OPTIMA = [16, 6, 0.5]
PRINTED_GAPS = [["paper: the authors' earlier heuristic", "6.30", "12.40", "-"],
                ["paper: rounding", "0.87 (5.9)", "1.85 (11.5)", "1.67 (7.4)"]]
INSTANCES = range(61, 91)
# What each of the four disjoint paths costs in the two scenarios. These are chosen to give the paper's results.
PATH_COSTS = [[4, 12], [6, 8], [9, 10], [10, 6]]


def redo_example(lab: Lab, page: Page) -> None:
    arcs = [{"from": "s", "to": "t", "capacity": [1, 2], "cost": cost} for cost in PATH_COSTS]
    model = lab.keep({"model": "robust-flow", "scenarios": 2, "source": "s", "sink": "t", "value": 2, "arcs": arcs})
    rows: list[list[object]] = [["paper", *PRINTED_OPTIMA]]
    for label, method in ("`round`", "round"), ("default", "auto"):
        rows.append([label, *(lab.solve(model, method, {"criterion": criterion}).objective for criterion in CRITERIA)])
    page.table("The worked example, with an arc for each of its paths and costs of our own.",
               ["", *(f"`{criterion}`" for criterion in CRITERIA)], rows)


def lp_gap(run: Run) -> float:
    bound = run.statistics.get("lp_bound", math.nan)
    return 100 * (run.objective - bound) / bound


def summary(runs: list[Run]) -> str:
    gaps = [gap for gap in map(lp_gap, runs) if math.isfinite(gap)]
    missing = "" if len(gaps) == len(runs) else f", of {len(gaps)}"
    return f"{mean(gaps):.2f} ({max(gaps, default=math.nan):.2f}){missing}"


def redo(lab: Lab, page: Page) -> None:
    redo_example(lab, page)
    numbers = lab.pick(INSTANCES, INSTANCES[::5])
    models = [lab.generate("robust-flow", "layered", instance=instance) for instance in numbers]
    limit = min(1, lab.limit)
    rounded = [[lab.solve(model, "round", {"criterion": name}) for model in models] for name in CRITERIA]
    searched = [[lab.solve(model, "auto", {"criterion": name}, limit=limit) for model in models] for name in CRITERIA]
    page.table("Table 2 in short: the mean gap to the LP bound in percent, and the worst. Ours are over "
               f"{len(models)} of the 30 shapes.", ["", *(f"`{criterion}`" for criterion in CRITERIA)],
               [*PRINTED_GAPS, ["`round`", *map(summary, rounded)], [f"default, {limit:g} s", *map(summary, searched)]])
    page.table("Table 2 by instance.", ["instance", "criterion", "LP bound", "`round`", "gap, %", "default", "gap, %"],
               [[f"I-{instance}", f"`{criterion}`", number(first[at].statistics.get("lp_bound", math.nan), 5),
                 *(cell for run in (first[at], second[at]) for cell in (number(run.objective, 5), lp_gap(run)))]
                for at, instance in enumerate(numbers)
                for criterion, first, second in zip(CRITERIA, rounded, searched)])
