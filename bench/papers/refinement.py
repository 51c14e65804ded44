"""Draws how the dissertation's progressive methods refine the envelope of a function, from the log of a verbose run."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from lab import Run

Point = tuple[float, float]
Region = tuple[float, float]
PANELS = 4
SPLIT = re.compile(r"round (\d+): function (\d+) has regions (.*)")


def most_refined(run: Run) -> tuple[int, list[tuple[int, list[Region]]]]:
    """The function that was split most often, and its regions after each round that split it."""
    splits: dict[int, list[tuple[int, list[Region]]]] = defaultdict(list)
    for step, function, text in SPLIT.findall(run.log):
        regions = [(float(low), float(high)) for low, high in (region.split("..") for region in text.split())]
        splits[int(function)].append((int(step), regions))
    return max(splits.items(), key=lambda entry: len(entry[1]), default=(0, []))


def hull(points: Sequence[Point], side: int) -> list[Point]:
    """The lower hull for `side` 1, and the upper one for -1."""
    corners: list[Point] = []
    for x, y in sorted(points):
        while len(corners) > 1:
            (x0, y0), (x1, y1) = corners[-2:]
            if side * ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) > 0:
                break
            corners.pop()
        corners.append((x, y))
    return corners


def draw_rounds(panels: Sequence[Any], pieces: Sequence[Sequence[Point]], splits: list[tuple[int, list[Region]]],
                side: int) -> None:
    """A piece is given by its ends. The panels are spread over the rounds, from the first to the last."""
    rounds = [(0, [(pieces[0][0][0], pieces[-1][-1][0])]), *splits]
    for at, panel in enumerate(panels):
        for piece in pieces:
            panel.plot(*zip(*piece), color="0.5", linewidth=1, marker="." if len(piece) == 1 else "", markersize=3)
        step, regions = rounds[at * (len(rounds) - 1) // (len(panels) - 1)]
        panel.set_title(f"after round {step}" if step else "at the start")
        for low, high in regions:
            margin = 1e-8 * abs(high)
            inside = [point for piece in pieces if low - margin <= piece[0][0] and piece[-1][0] <= high + margin
                      for point in piece]
            panel.plot(*zip(*hull(inside, side)), color="C3", marker="o", markersize=2)
