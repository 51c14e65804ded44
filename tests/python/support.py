"""What the tests of the Python package share."""

from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]


def market_split(rows=7, items=60):
    """The arguments of `milp` for a problem whose solutions come at once, and whose proof takes hours."""
    weights = np.random.default_rng(1).integers(0, 100, (rows, items))
    halves = weights.sum(axis=1) // 2
    return {
        "c": [0] * items + [1] * rows,
        "integrality": [1] * items + [0] * rows,
        "bounds": (0, [1] * items + [np.inf] * rows),
        "constraints": (np.hstack([weights, np.eye(rows)]), halves, halves),
    }
