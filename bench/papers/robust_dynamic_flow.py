"""The example and Figures 3 to 5 of Shirdel and Rezapour (2016), and the price of robustness."""

import math
from typing import Any

from lab import Lab, Run, read_json
from page import Page, number

KIND = "robust-dynamic-flow"
PRINTED_OPTIMA = {0: 14, 1: 18, 2: 20}
THRESHOLDS = [half / 2 for half in range(17)]
BUDGETS = [0, 1, 2, 5, 10, 20, 50, 100]


def effort(run: Run) -> str:
    return f"{number(run.objective, 6)} ({run.statistics.get('flow_solves', 0):.0f})"


def at_step(series: Any, step: int) -> float:
    return float(series[step] if isinstance(series, list) else series)


def at_threshold(model: Any, threshold: float) -> Any:
    """The nominal model in which flow beyond threshold / deviation pays the deviation too."""
    arcs = []
    for arc in model["arcs"]:
        data = [[at_step(arc.get(field, 0), step) for field in ("capacity", "cost", "deviation")]
                for step in range(model["horizon"] + 1)]
        cheap = [min(capacity, threshold / deviation) if deviation else capacity for capacity, _, deviation in data]
        arcs += [{**arc, "capacity": cheap},
                 {**arc, "capacity": [row[0] - used for row, used in zip(data, cheap)],
                  "cost": [cost + deviation for _, cost, deviation in data]}]
    return {**model, "arcs": arcs, "budget": 0}


def redo_example(lab: Lab, page: Page) -> None:
    model = lab.generate(KIND, "example")
    runs = {budget: [lab.solve(model, method, {"budget": budget}) for method in ("halving", "auto")]
            for budget in PRINTED_OPTIMA}
    page.table("The paper's example, whose data are published: the optimum, and the min-cost flows solved.",
               ["budget", "paper", "`halving`", "default"],
               [[budget, optimum, *map(effort, runs[budget])] for budget, optimum in PRINTED_OPTIMA.items()])
    for budget, optimum in PRINTED_OPTIMA.items():
        lab.faults += [f"{run.file}: the paper has {optimum}" for run in runs[budget]
                       if run.proved and not math.isclose(run.objective, optimum, rel_tol=1e-6)]
    data = read_json(model)
    costs = [lab.solve(lab.keep(at_threshold(data, threshold))).objective for threshold in THRESHOLDS]
    caption = "Figures 3 to 5: Z(V), from the paper's transformed network, and the points that `halving` evaluates."
    with page.figure("robust-dynamic-thresholds", caption, len(runs)) as panels:
        for panel, (budget, (halving, _)) in zip(panels, runs.items()):
            panel.plot(THRESHOLDS, [budget * threshold + cost for threshold, cost in zip(THRESHOLDS, costs)])
            for entry in halving.solution().get("thresholds", []):
                panel.plot(entry["threshold"], entry["value"], marker=".", color="C3")
            panel.set(title=f"budget {budget}", xlabel="V", ylabel="Z(V)")


def worst_overrun(model: Any, flows: Any, budget: int) -> float:
    """The adversary takes the greatest exposures."""
    exposures = [at_step(model["arcs"][flow["arc"]].get("deviation", 0), flow["time"]) * flow["amount"]
                 for flow in flows]
    return float(sum(sorted(exposures, reverse=True)[:budget]))


def price_robustness(lab: Lab, page: Page) -> None:
    side = 6 if lab.quick else 12
    model = lab.generate(KIND, "grid", side=side)
    data = read_json(model)
    runs = [lab.solve(model, "auto", {"budget": budget}) for budget in BUDGETS]
    nominal_flows = runs[0].solution().get("flows", [])
    curves = {"worst cost": [run.objective for run in runs],
              "its nominal cost": [run.statistics.get("nominal_cost", math.nan) for run in runs],
              "worst cost of the nominal plan": [runs[0].objective + worst_overrun(data, nominal_flows, budget)
                                                 for budget in BUDGETS]}
    halvings = [lab.solve(model, "halving", {"budget": budget}) for budget in BUDGETS]
    page.table(f"Not in the paper: the price of robustness on a grid of side {side}.",
               ["budget", *curves, "`halving`: flows", "default: flows"],
               [[budget, *(number(curve[at], 4) for curve in curves.values()),
                 *(f"{run.statistics.get('flow_solves', 0):.0f}" for run in (halvings[at], runs[at]))]
                for at, budget in enumerate(BUDGETS)])
    with page.figure("robust-dynamic-price", "The same as curves.", 1) as (panel,):
        for label, curve in curves.items():
            panel.plot(BUDGETS, curve, marker="o", label=label)
        panel.set(xlabel="budget", ylabel="cost")
        panel.legend()


def redo(lab: Lab, page: Page) -> None:
    redo_example(lab, page)
    price_robustness(lab, page)
