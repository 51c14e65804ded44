"""The tables, maps and envelopes of Matin Moghaddam (2020), chapter 3."""

from itertools import product
from typing import Any

from lab import Lab, Run, mean_statistic, read_json
from page import Page, number, outcome
from refinement import PANELS, Point, draw_rounds, most_refined

KIND = "carbon-network"
METHODS = ["mc", "log", "mc-p", "log-p"]
SHARES = [0.3, 0.6, 0.9]
SMALL = "`mc-p` 1 to 730 s, `log-p` 2 to 1600 s, the others 6 s to over an hour"
MIDDLE = "progressive: 11 to 480 s at share 0.3, often unsolved above"
LARGE = "progressive: 4 of 90 solved, gaps 0.6 to 2.3%; the others 4 to 41%"
PRINTED = {(5, 10): SMALL, (10, 5): SMALL, (5, 15): MIDDLE, (10, 10): MIDDLE, (10, 15): LARGE}


def redo_tables(lab: Lab, page: Page) -> None:
    times, sizes = [], []
    classes = lab.pick(list(product(PRINTED, [30, 60, 120], SHARES)),
                       [((5, 10), 30, 0.3), ((10, 10), 30, 0.3), ((10, 15), 30, 0.3)])
    for (width, layers), pieces, share in classes:
        models = [lab.generate(KIND, "layered", seed, width=width, layers=layers, pieces=pieces, share=share)
                  for seed in lab.seeds(5, 1)]
        runs = [[lab.solve(model, method, as_published=True) for model in models] for method in METHODS]
        name = f"{width}x{layers}, {pieces}, {share}"
        default = [lab.solve(model) for model in models]
        times.append([name, PRINTED[width, layers], *map(outcome, [*runs, default])])
        sizes.append([name, *(mean_statistic(each, "binaries") for each in runs),
                      *(mean_statistic(each, "rounds") for each in runs[2:])])
    methods = [f"`{method}`" for method in METHODS]
    page.table("Times and gaps on the layered family. The paper's figures cover all classes of a size.",
               ["size, pieces, share", "paper", *methods, "default"], times)
    page.table("Binaries in the last MIP, and rounds. The paper's progressive methods need under 720 binaries and "
               "2 to 17 rounds, where its `mc` has up to 49,220 binaries.",
               ["size, pieces, share", *methods, *(f"{method}: rounds" for method in methods[2:])], sizes)


def draw_map(panel: Any, run: Run) -> None:
    model, solution = read_json(run.model), run.solution()
    places = {node["id"]: (node["x"], node["y"]) for node in model["nodes"]}
    for arc, flow in zip(model["arcs"], solution.get("flows", [])):
        style = {"color": "C0", "linewidth": 1 + abs(flow) / 5} if flow else {"color": "0.9", "zorder": 0}
        panel.plot(*zip(places[arc["from"]], places[arc["to"]]), **style)
    for sites, amounts, marker, colour in ("sources", "captured", "^", "C3"), ("reservoirs", "stored", "s", "C2"):
        for site, amount in zip(model[sites], solution.get(amounts, [])):
            panel.plot(*places[site["node"]], marker=marker, color=colour, fillstyle="full" if amount else "none")
    panel.set(title=f"target {number(model['target'])}: cost {number(run.objective, 4)}, {outcome([run])}",
              aspect="equal", xticks=[], yticks=[])


def redo_maps(lab: Lab, page: Page) -> None:
    caption = ("Designs for rising targets: a `regional` network of Alberta's size, whose own data we lack, and a "
               "10x10 layered one. Triangles are sources, and squares reservoirs.")
    models = [lab.generate(KIND, "regional", share=share) for share in SHARES]
    models += [lab.generate(KIND, "layered", width=10, layers=10, pieces=30, share=share) for share in SHARES]
    with page.figure("carbon-maps", caption, len(SHARES), 2) as panels:
        for panel, model in zip(panels, models):
            draw_map(panel, lab.solve(model))


def pieces_of(arc: Any) -> list[list[Point]]:
    starts = [0.0] + [segment["upto"] for segment in arc["segments"]]
    return [[(flow, arc.get("length", 1) * (segment.get("fixed", 0) + segment.get("slope", 0) * flow))
             for flow in (start, segment["upto"])] for start, segment in zip(starts, arc["segments"])]


def redo_envelopes(lab: Lab, page: Page) -> None:
    model = lab.generate(KIND, "layered", width=3, layers=4, pieces=30, share=0.9)
    arc, splits = most_refined(lab.solve(model, "mc-p", as_published=True, verbose=True))
    with page.figure("carbon-envelopes", "One arc's cost, and its envelopes under `mc-p`.", PANELS) as panels:
        draw_rounds(panels, pieces_of(read_json(model)["arcs"][arc]), splits, side=1)
        for panel in panels:
            panel.set(xlabel="flow", ylabel="cost")


def redo(lab: Lab, page: Page) -> None:
    redo_tables(lab, page)
    redo_maps(lab, page)
    redo_envelopes(lab, page)
