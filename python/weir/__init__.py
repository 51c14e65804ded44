"""Weir: linear, integer and network optimisation.

`Model` builds, solves and changes linear, mixed-integer and convex quadratic programs. `linprog` and `milp` stand in
for those of `scipy.optimize`. `solve` and `check` take Weir's planning models as dictionaries, and any file that the
program reads.
`weir.networks` has flows and paths. `weir.pyomo`, `weir.cvxpy`, `weir.linopy` and `weir.pulp` serve those tools.

A call that solves takes options and limits as a mapping `options` or as keywords, and a `log` such as `print`.
Bad input raises `ValueError`. Other threads run during a solve, and Ctrl-C ends it with `KeyboardInterrupt`.
"""

import importlib
from types import ModuleType

from ._arrays import ConstraintArray, ExpressionArray, ProductArray, VariableArray, as_array, between
from ._callbacks import Pricing, Progress
from ._expressions import Constraint, Expression, Variable, quicksum
from ._model import Model
from ._models import Verdict, check, solve
from ._objectives import Objective
from ._optimize import Result, Sensitivity, linprog, milp
from ._quadratic import QuadraticExpression
from ._repair import Change, Repair
from ._rows import Indicator, Row, RowArray, Sos
from ._solution import Basis, Iis, Point, Ranges, Solution
from ._store import NotAvailable

__all__ = [
    "Basis", "Change", "Constraint", "ConstraintArray", "Expression", "ExpressionArray", "Iis", "Indicator", "Model",
    "NotAvailable", "Objective", "Point", "Pricing", "ProductArray", "Progress", "QuadraticExpression", "Ranges",
    "Repair", "Result", "Row", "RowArray", "Sensitivity", "Solution", "Sos", "Variable", "VariableArray", "Verdict",
    "as_array", "between", "check", "linprog", "milp", "quicksum", "solve",
]
__version__ = "1.1.0"


def __getattr__(name: str) -> ModuleType:
    """Imports a submodule at its first use, since most of them need another package."""
    if name in ("cvxpy", "linopy", "networks", "pulp", "pyomo"):
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
