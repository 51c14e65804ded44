"""The IIS and the repair of a Pyomo model."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from pyomo.common.collections import ComponentMap
from pyomo.core import Block, Constraint, Var, value

from .. import _repair
from .._solver import Log, Options
from ._solver import Weir


@dataclass(frozen=True, eq=False)
class Iis:
    """An irreducible infeasible subsystem. Integrality and the values of fixed variables always count."""

    constraints: list[Any]
    lower: list[Any]  # the variables whose lower bound takes part
    upper: list[Any]
    sos: list[Any]
    is_irreducible: bool  # False if a limit left open whether a member can be dropped

    def __str__(self) -> str:
        return "\n".join([*(f"{one.name}: {one.expr}" for one in self.constraints),
                          *(f"{one.name} >= {one.lb}" for one in self.lower),
                          *(f"{one.name} <= {one.ub}" for one in self.upper),
                          *(f"{one.name}: SOS{one.level}" for one in self.sos)])


@dataclass(frozen=True, eq=False)
class Change:
    """The `lb` or `ub` of a constraint or a variable, which moves outward."""

    item: Any
    side: Literal["lower", "upper"]
    old: float
    new: float

    def __str__(self) -> str:
        return f"{self.item.name}: {self.side} bound from {self.old:.10g} to {self.new:.10g}"


@dataclass(frozen=True, eq=False)
class Repair:
    """Changes that make a model feasible, and the solution that it then has. `repair[x]` is a variable's value."""

    changes: list[Change]  # none if the model is feasible
    size: float  # the weighted sum of the distances, or of the changes if the fewest were asked for
    is_least: bool  # False if a limit left that open
    status: str  # of the repaired model
    objective: float | None
    _values: Any = field(repr=False)

    def __getitem__(self, variable: Any) -> float:
        return float(variable.value if variable.fixed else self._values[variable])

    def __str__(self) -> str:
        return "\n".join(map(str, self.changes))


class _Translation:
    """A Pyomo model as a `weir.Model`, with the way from the parts of each to those of the other."""

    def __init__(self, source: Any) -> None:
        solver = Weir()
        solver.set_instance(source)
        solver._pass_changes()
        self.source, self.model = source, solver._weir
        self.crossed = [one for one in solver._rows if one in solver._crossed]
        self.columns = ComponentMap((solver._vars[key][0], column) for key, column in solver._columns.items())
        self.in_weir = ComponentMap([*self.columns.items(), *solver._rows.items(), *solver._sets.items()])
        self._in_pyomo = {(type(part), part._id): one for one, part in self.in_weir.items()}

    def in_pyomo(self, part: Any) -> Any:
        return self._in_pyomo[type(part), part._id]

    def parts(self, item: Any) -> list[Any]:
        """The rows and columns of these components. What is inactive or unused has none."""
        return [self.in_weir[one] for one in self._members(item) if one in self.in_weir]

    def _members(self, item: Any) -> Iterator[Any]:
        kind = getattr(item, "ctype", None)
        if kind is None and isinstance(item, Iterable) and not isinstance(item, str):
            for one in item:
                yield from self._members(one)
        elif kind not in (Block, Constraint, Var):
            raise TypeError(f"{getattr(item, 'name', item)!r} is not a constraint, a variable or a block")
        elif item.model() is not self.source.model():
            raise ValueError(f"{item.name} belongs to another model")
        else:
            for one in item.values() if item.is_indexed() else [item]:
                yield from one.component_data_objects((Constraint, Var)) if kind is Block else [one]

    def change(self, found: _repair.Change) -> Change:
        """Weir has moved the constant of a constraint's body into its bounds, so only the distance carries over."""
        item = self.in_pyomo(found.item)
        old = float(value(item.lb if found.side == "lower" else item.ub))
        return Change(item, found.side, old, found.new + (old - found.old))


def find_iis(model: Any, *, options: Options | None = None, log: Log | None = None, **keywords: Any) -> Iis | None:
    """Why the model is infeasible, or None if it is not. `print` shows the members by name.

    The options and limits are those of `weir.Model.solve`.
    """
    translation = _Translation(model)
    if translation.crossed:
        return Iis(translation.crossed[:1], [], [], [], True)
    found = translation.model.find_iis(options=options, log=log, **keywords)
    if found is None:
        return None
    groups: list[list[Any]] = [found.rows, found.lower, found.upper, found.sos]
    constraints, lower, upper, sos = ([translation.in_pyomo(part) for part in parts] for parts in groups)
    return Iis(constraints, lower, upper, sos, found.is_irreducible)


def find_repair(model: Any, *, fewest: bool = False, weights: _repair.Weights = (), hard: Any = (),
                options: Options | None = None, log: Log | None = None, **keywords: Any) -> Repair | None:
    """The least change of bounds that makes the model feasible, or None if the hard constraints conflict.

    It then optimises the objective. The model, and the values of its variables, stay as they are.

    fewest: counts the bounds that move, and not how far.
    weights: the price, by default 1, of constraints and variables: pairs of components and a number, or a mapping.
    hard: the constraints and variables whose bounds must stay. Those of binary and fixed variables always stay.

    A component may be indexed, or a block, which stands for all that it holds. A list of components will also do.
    """
    translation = _Translation(model)
    if translation.crossed:
        raise ValueError(f"the bounds of {translation.crossed[0].name} admit no value; correct them first")
    pairs = weights.items() if isinstance(weights, Mapping) else weights
    prices = [(translation.parts(item), weight) for item, weight in pairs]
    found = translation.model.find_repair(fewest=fewest, weights=prices, hard=translation.parts(hard),
                                          options=options, log=log, **keywords)
    if found is None:
        return None
    values = ComponentMap((variable, found[column]) for variable, column in translation.columns.items())
    changes = [translation.change(one) for one in found.changes]
    return Repair(changes, found.size, found.is_least, found.status, found.objective, values)
