"""Tables 2.1 and 2.2 and Figures 2.6 and 2.7 of Matin Moghaddam (2020), chapter 2."""

from itertools import product
from pathlib import Path
from typing import Any

from matplotlib.collections import LineCollection
from matplotlib.patches import Circle

from lab import Lab, Run, mean, mean_statistic, read_json
from page import Page, number, outcome

KIND = "separated-routing"
REACH = {"S": 1 / 3, "M": 2 / 3, "L": 1.0}
PRINTED_BERLIN = {5: "45 of 45, 0.5 to 125 s", 10: "43 of 45, 18 to 997 s", 15: "33 of 45", 20: "23 of 45"}
PRINTED_LAYERED = {4: 24, 6: 23, 8: 19, 10: 13, 12: 12, 14: 3}  # of 24, by `decomposition`
PRINTED_OPTIMA = {4: "about 1.45", 14: "about 1.05"}
ROUND_STATISTICS = {"rounds": "rounds", "first plan, s": "first_seconds", "its gap": "first_gap",
                    "upper x": "upper_x_share", "upper T": "upper_t_share", "lower x": "lower_x_share",
                    "lower T": "lower_t_share", "rows": "rows", "columns": "columns"}
SNAPSHOTS = 6
MOST_DRAWS = 10


def berlin_files(folder: Path | None) -> dict[str, Path]:
    """As parameters of the generator."""
    names = {"network": "friedrichshain-center_net.tntp", "nodes": "friedrichshain-center_node.tntp"}
    return {parameter: folder / name for parameter, name in names.items()} if folder else {}


def berlin(lab: Lab, vehicles: int, reach: str, distance: int, seed: int) -> Path:
    files = berlin_files(lab.tntp)
    return lab.generate(KIND, "road", seed, vehicles=vehicles, reach=REACH[reach], distance=distance, **files)


def redo_berlin(lab: Lab, page: Page) -> None:
    times, sizes = [], []
    for vehicles, printed in PRINTED_BERLIN.items():
        runs: dict[str, list[Run]] = {"decomposition": [], "mip": [], "auto": []}
        for reach, distance in lab.pick(list(product(REACH, [105, 210, 420])), [("M", 210)]):
            models = [berlin(lab, vehicles, reach, distance, seed) for seed in lab.seeds(5, 1)]
            for method, found in runs.items():
                found += [lab.solve(model, method) for model in models]
            latest = runs["decomposition"][-len(models):]
            sizes.append([f"{vehicles}, {reach}, {distance}", outcome(latest),
                          *(number(mean_statistic(latest, name), 2) for name in ROUND_STATISTICS.values()),
                          mean_statistic(runs["mip"][-len(models):], "rows")])
        times.append([vehicles, printed, len(runs["auto"]), *map(outcome, runs.values())])
    page.table("Table 2.1, Berlin. The paper's full MIP solves none.",
               ["vehicles", "paper: `decomposition`", "instances", "`decomposition`", "`mip`", "default"], times)
    page.table("The same by class, for `decomposition`. The paper takes 1 to 3.6 rounds, and its last MIP has "
               "1 to 11% of the x, and at most about 1% of the full MIP's rows and columns.",
               ["vehicles, reach, d", "result", *ROUND_STATISTICS, "rows of `mip`"], sizes)


def redo_layered(lab: Lab, page: Page) -> None:
    rows = []
    for side, solved in PRINTED_LAYERED.items():
        classes = lab.pick(list(product([10, 15, 20, 25], [2, 8])), [(15, 8)])
        models = [lab.generate(KIND, "layered", seed, n=side, vehicles=vehicles, distance=distance)
                  for (vehicles, distance), seed in product(classes, lab.seeds(3, 1))]
        runs = [[lab.solve(model, method) for model in models] for method in ("lazy", "decomposition", "auto")]
        rows.append([side, f"{solved} of 24", PRINTED_OPTIMA.get(side, "-"), len(models),
                     mean(run.objective for run in runs[-1]), *map(outcome, runs)])
    page.table("Table 2.2, layered. The paper's `lazy` solves 18 of 144, 17 of them at n = 4, in 21 to 1,788 s. Its "
               "`decomposition` takes 11 to 1,878 s, or leaves gaps of 20 to 51%.",
               ["n", "paper: `decomposition`", "paper: mean optimum", "instances", "mean optimum", "`lazy`",
                "`decomposition`", "default"], rows)


def draw_snapshot(panel: Any, model: Any, routes: Any, time: float) -> None:
    places = {node["id"]: (node["x"], node["y"]) for node in model["nodes"]}
    lines = [(places[arc["from"]], places[arc["to"]]) for arc in model["arcs"]]
    panel.add_collection(LineCollection(lines, colors="0.8", linewidths=0.5))
    for at, route in enumerate(routes):
        steps = [step for step in zip(route["arcs"], route["leave"], route["arrive"]) if step[1] < time]
        if steps and time < route["arrive"][-1]:
            arc, leave, arrive = steps[-1]
            share = min(1, (time - leave) / (arrive - leave))
            x, y = (start + share * (end - start) for start, end in zip(*lines[arc]))
            panel.add_patch(Circle((x, y), model["distance"] / 2, color=f"C{at}", alpha=0.6))
            panel.text(x, y, route["vehicle"], ha="center", va="center", size=6)
    panel.autoscale()
    panel.set(title=f"{time:.0f} s", aspect="equal", xticks=[], yticks=[])


def on_the_way(run: Run, model: Any) -> list[Any]:
    """The waits that are not late starts, longest first."""
    origins = {vehicle["id"]: vehicle["origin"] for vehicle in model["vehicles"]}
    holds = [hold for hold in run.solution()["holds"] if hold["node"] != origins[hold["vehicle"]]]
    return sorted(holds, key=lambda hold: float(hold["from"] - hold["until"]))


def ask_what_if(lab: Lab, page: Page, base: Run, model: Any) -> None:
    routes = base.solution()["routes"]
    hold = next(iter(on_the_way(base, model)), None)
    if hold is None:
        page.text("Figure 2.7 is left out, since no vehicle of this plan waits on its way.")
        return
    names = [route["vehicle"] for route in routes]
    at = names.index(hold["vehicle"])
    arc = next(arc for arc in routes[at]["arcs"] if model["arcs"][arc]["from"] == hold["node"])
    faster = [{"arc": arc, "speed": 2 * model["vehicles"][at]["speed"]}]
    no_wait = [{"node": hold["node"], "max_wait": 0}]
    cases: dict[str, dict[str, object]] = {
        "as drawn": {},
        f"{hold['vehicle']} may not wait at {hold['node']}": {f"vehicles.{at}.waits": no_wait},
        f"{hold['vehicle']} drives arc {arc} twice as fast": {f"vehicles.{at}.arc_speeds": faster},
    }
    runs = [lab.solve(base.model, "auto", changes) for changes in cases.values()]
    page.table("Figure 2.7: two changes around the longest wait. In the paper's instance, the first shifts the wait to "
               "another vehicle and the second removes it.", ["case", "objective", "default", "waits on the way"],
               [[case, number(run.objective, 5), outcome([run]),
                 ", ".join(f"{wait['vehicle']} at {wait['node']} for {number(wait['until'] - wait['from'], 2)} s"
                           for wait in on_the_way(run, model)) or "none"] for case, run in zip(cases, runs)])


def redo_illustration(lab: Lab, page: Page) -> None:
    """Takes the first draw in whose plan a vehicle waits on its way, as one does in the paper's."""
    for seed in range(1, 1 + MOST_DRAWS):
        run = lab.solve(berlin(lab, 15, "M", 1050, seed))
        model = read_json(run.model)
        if run.proved and on_the_way(run, model):
            break
    routes = run.solution()["routes"]
    end = max(route["finish"] for route in routes)
    caption = f"Figure 2.6: 15 vehicles, 1050 ft apart. The paper's instance takes 55 s; the default: {outcome([run])}."
    with page.figure("routing-snapshots", caption, SNAPSHOTS // 2, 2) as panels:
        for at, panel in enumerate(panels):
            draw_snapshot(panel, model, routes, end * (at + 1) / (SNAPSHOTS + 2))
    ask_what_if(lab, page, run, model)


def redo(lab: Lab, page: Page) -> None:
    if lab.tntp:
        redo_berlin(lab, page)
        redo_illustration(lab, page)
    else:
        page.text("Table 2.1 and Figures 2.6 and 2.7 are left out: they need the Berlin network, from `--tntp`.")
    redo_layered(lab, page)
