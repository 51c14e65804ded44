"""The Markdown page that the experiments fill, with its tables and figures."""

import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lab import Run, mean

try:
    import matplotlib
    from matplotlib.figure import Figure
except ImportError:
    sys.exit(f"{sys.executable} has no Matplotlib, which the figures need. On Debian: apt install python3-matplotlib")

PANEL_INCHES = 3.4


def number(value: float, digits: int = 3) -> str:
    if not math.isfinite(value):
        return "-"
    if value == 0 or abs(value) >= 10 ** (digits - 1):
        return f"{value:,.0f}"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    return f"{value:.{min(places, 6)}f}".rstrip("0").rstrip(".")


def span(values: Iterable[float], digits: int = 3) -> str:
    finite = [value for value in values if math.isfinite(value)] or [math.nan]
    low, high = number(min(finite), digits), number(max(finite), digits)
    return low if low == high else f"{low} to {high}"


def outcome(runs: Sequence[Run]) -> str:
    """The mean time of the proofs, and the mean gap of the other runs."""
    proved = [run for run in runs if run.proved]
    gapped = [run for run in runs if not run.proved and run.solved]
    lost = len(runs) - len(proved) - len(gapped)
    parts = [(len(proved), f"{number(mean(run.seconds for run in proved), 2)} s"),
             (len(gapped), f"gap {number(mean(run.gap for run in gapped), 2)}%"),
             (lost, "no answer")]
    return ", ".join(text if count == len(runs) else f"{text} ({count})" for count, text in parts if count)


class Page:
    def __init__(self, folder: Path, title: str) -> None:
        self._folder = folder
        self._blocks = [f"# {title}"]
        matplotlib.rcParams.update({"font.size": 9, "svg.hashsalt": "weir", "svg.fonttype": "none"})

    def section(self, title: str) -> None:
        self._blocks.append(f"## {title}")

    def text(self, paragraph: str) -> None:
        self._blocks.append(paragraph)

    def table(self, caption: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        def line(cells: Sequence[object]) -> str:
            return "| " + " | ".join(number(cell) if isinstance(cell, float) else str(cell) for cell in cells) + " |"

        self._blocks += [caption, "\n".join([line(headers), "|---" * len(headers) + "|", *map(line, rows)])]

    @contextmanager
    def figure(self, name: str, caption: str, columns: int, rows: int = 1) -> Iterator[list[Any]]:
        """Yields the Matplotlib axes of its panels, row by row."""
        figure = Figure(figsize=(PANEL_INCHES * columns, 0.9 * PANEL_INCHES * rows), layout="constrained")
        yield list(figure.subplots(rows, columns, squeeze=False).flat)
        figure.savefig(self._folder / f"{name}.svg", metadata={"Date": None})
        self._blocks += [caption, f"![{name}]({name}.svg)"]

    def save(self) -> Path:
        draft = self._folder / "index.md.tmp"
        draft.write_text("\n\n".join(self._blocks) + "\n")
        return draft.replace(self._folder / "index.md")
