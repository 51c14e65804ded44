"""Weir for Pyomo. Importing this module registers the persistent solver `SolverFactory("weir")`.

`find_iis` and `find_repair` explain an infeasible model in terms of its own constraints and variables.
"""

from ._explain import Change, Iis, Repair, find_iis, find_repair
from ._solver import Weir

__all__ = ["Change", "Iis", "Repair", "Weir", "find_iis", "find_repair"]
