"""Weir: linear, integer and network optimisation.

`linprog` and `milp` stand in for those of `scipy.optimize`. `solve` and `check` take Weir's models as dictionaries,
and any file that the program reads. `weir.pulp.WEIR` is a solver for PuLP.

Bad input raises `ValueError`. Other threads run during a solve, and Ctrl-C ends it with `KeyboardInterrupt`.
"""

from ._models import Verdict, check, solve
from ._optimize import Result, Sensitivity, linprog, milp

__all__ = ["Result", "Sensitivity", "Verdict", "check", "linprog", "milp", "solve"]
__version__ = "1.0.0"
