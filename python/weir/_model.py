"""`Model`: a linear or mixed-integer program that is built, solved, changed and solved again."""

import os
from collections.abc import Callable, Iterable, Mapping
from ctypes import byref, c_char_p, c_int32
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _callbacks as callbacks
from . import _printing as printing
from ._attributes import spread
from ._builder import Builder
from ._callbacks import Pricing, Progress, Separator
from ._expressions import Variable
from ._library import Count
from ._models import Verdict
from ._repair import Repair, Weights, find_repair
from ._solution import Basis, Iis, Point, Ranges, Solution, find_iis, find_ranges, take_solution
from ._solver import Log, Options, decoded, indices, reals
from ._store import NotAvailable

FilePath = str | os.PathLike[str]


class Model(Builder):
    """A linear, mixed-integer or convex quadratic program.

        model = weir.Model()
        x, y = model.add_variable("x", upper=4), model.add_integer("y")
        labour = model.add_constraint(2 * x + y <= 10, "labour")
        model.maximize(3 * x + 2 * y)
        print(model.solve(time_limit=10).status, x.value, labour.slack)

    A solve after any change is a warm start. Values and duals are those of the last solve until the next one begins.
    Bad input raises `ValueError` or `TypeError`, and changes nothing. One thread at a time may use a model.
    """

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self.name = name
        self.options: dict[str, Any] = {}  # for every solve: those of `weir.solve`, and "cutoff"
        self.solution: Solution | None = None  # of the last solve

    @classmethod
    def read(cls, path: FilePath) -> "Model":
        """From an MPS or CPLEX LP file, which may be compressed."""
        model = cls(os.path.basename(path))
        store = model._store
        store.solver.run("weir_read_problem", os.fsencode(path))
        store.columns.size, store.rows.size = store.solver.size()
        store.sos.size, store.indicators.size = store.solver.count(Count.SOS), store.solver.count(Count.INDICATORS)
        return model

    def write(self, path: FilePath) -> None:
        """As the extension asks: the model as .mps or .lp, or the solution as .sol. Add .gz or .bz2 to compress it."""
        is_solution = os.fspath(path).lower().removesuffix(".gz").removesuffix(".bz2").endswith(".sol")
        self._require("weir_write_solution" if is_solution else "weir_write_problem", os.fsencode(path))

    def _require(self, function: str, *arguments: object) -> None:
        if not self._store.solver.run(function, *arguments):
            raise NotAvailable(self._store.solver.message())

    def _configure(self, log: Log | None, options: Options | None, keywords: Options) -> None:
        if log is not None and not callable(log):
            raise TypeError(f"log is a function such as print, not {log!r}")
        self._store.solver.use_options({**self.options, **(options or {}), **keywords})
        self._store.solver.set_log(log)

    def _solved_by(self, solve: Callable[[], object]) -> Solution:
        """Ctrl-C, or an exception from a callback that only watches, leaves the best solution so far."""
        store = self._store
        self.solution, store.status, store.vectors = None, None, {}
        try:
            solve()
        finally:
            if store.solver.has_run_to_end:
                self.solution = take_solution(store)
        store.solver.log_outcome()
        assert self.solution is not None
        return self.solution

    def solve(self, options: Options | None = None, *, log: Log | None = None, lazy: Separator | None = None,
              cuts: Separator | bool | str | None = None, callback_variables: Iterable[Variable] = (),
              on_progress: Callable[[Progress], object] | None = None,
              on_incumbent: Callable[[Point], object] | None = None, **keywords: Any) -> Solution:
        """Solves with `self.options` and, for this solve only, `options` and keywords such as `time_limit=10`.

        log: receives the lines of progress; `print` shows them.
        lazy: sees each point that would be accepted, and returns or yields the constraints that it violates.
        cuts: likewise for fractional points, with constraints that all solutions satisfy anyway. True, False,
            "on" and "off" set the option of that name instead.
        callback_variables: all that those constraints use, if known. Presolve may then reduce the others.
        on_progress, on_incumbent: are called before each node, and with each better solution.

        A callback may end the solve by `interrupt`. An exception in it ends the solve too, and is raised here.
        """
        if cuts is not None and not callable(cuts):
            keywords["cuts"], cuts = cuts, None
        functions = {"lazy": lazy, "cuts": cuts, "on_progress": on_progress, "on_incumbent": on_incumbent}
        for name, function in functions.items():
            if function is not None and not callable(function):
                raise TypeError(f"{name} is a function, not {function!r}")
        self._configure(log, options, keywords)
        if self._store.solver.has_callbacks() or (lazy, cuts, on_progress, on_incumbent) != (None,) * 4:
            columns = self._columns_of(callback_variables)
            callbacks.set_search_callbacks(self._store, lazy, cuts, columns, on_progress, on_incumbent)
        return self._solved_by(self._store.solver.solve_again)

    def generate_columns(self, price: Callable[[Pricing], float | None], *, options: Options | None = None,
                         log: Log | None = None, **keywords: Any) -> Solution:
        """Solves the LP relaxation with all the variables that `price` can make, and keeps those that it took.

        If any variable has a reduced cost that improves the objective, `price` must add one that improves it most. It
        may return a bound on the sum of value * reduced cost over all variables, such as the best reduced cost times
        the most that their values add up to. That gives a dual bound in each round, and fewer rounds.
        """
        self._configure(log, options, keywords)
        return self._solved_by(lambda: callbacks.generate_columns(self._store, price))

    def interrupt(self) -> None:
        """Ends the running solve soon, with its best solution, or else the next one. Any thread may call it."""
        self._store.solver.interrupt()

    def add_start(self, values: Mapping[Variable, float] | ArrayLike) -> None:
        """A MIP start for the next solve: a value for each variable, or a mapping, which a short search completes."""
        if isinstance(values, Mapping):
            return self._store.solver.add_start(self._columns_of(values), reals(list(values.values())))
        count = self._store.columns.size
        self._store.solver.add_start(np.arange(count), spread(values, (count,), "the start"))

    # These read the solver's own answer, which any change of the model discards.

    @property
    def basis(self) -> Basis:
        """Of an LP's optimum. One that is assigned is the warm start of the next solve."""
        solver = self._store.solver
        columns, rows = (np.empty(count, np.int32) for count in solver.size())
        if not solver.call("weir_get_basis", columns.size, columns, rows.size, rows):
            raise NotAvailable(solver.message())
        return Basis(columns, rows)

    @basis.setter
    def basis(self, basis: Basis) -> None:
        columns, rows = indices(basis.variables), indices(basis.rows)
        self._store.solver.call("weir_set_basis", columns.size, columns, rows.size, rows)

    def statistics(self) -> dict[str, float]:
        """All counters of the last solve."""
        solver = self._store.solver
        if solver.integer("weir_get_status") is None:
            raise NotAvailable(solver.message())
        counters: dict[str, float] = {}
        while (name := solver.text("weir_get_statistic_name", len(counters))) is not None:
            counters[name] = solver.real("weir_get_statistic", name.encode()) or 0.0
        return counters

    def check(self) -> Verdict:
        """Verifies the last solution and its certificate, but no lazy constraints, by code that no solver shares."""
        passed, text = c_int32(), c_char_p()
        self._require("weir_check", byref(passed), byref(text))
        return Verdict(bool(passed.value), decoded(text.value))

    def find_ranges(self, *, options: Options | None = None, log: Log | None = None, **keywords: Any) -> Ranges:
        """The sensitivity analysis of an LP's optimum."""
        self._configure(log, options, keywords)
        return find_ranges(self._store)

    def find_iis(self, path: FilePath | None = None, *, options: Options | None = None, log: Log | None = None,
                 **keywords: Any) -> Iis | None:
        """Why the model is infeasible, or None if it is not. With a path, the IIS is also written there as a model."""
        self._configure(log, options, keywords)
        iis = find_iis(self._store)
        if iis is not None and path is not None:
            self._require("weir_write_iis", os.fsencode(path))
        return iis

    def find_repair(self, *, fewest: bool = False, weights: Weights = (), hard: Any = (),
                    options: Options | None = None, log: Log | None = None, **keywords: Any) -> Repair | None:
        """The least change of bounds that makes the model feasible, or None if the hard constraints conflict.

        It then optimises the objective. The model stays as it is until `Repair.apply`.

        fewest: counts the bounds that move, and not how far.
        weights: the price, by default 1, of rows and variables: a mapping, or pairs of an array and its prices.
        hard: rows and variables whose bounds must stay, or arrays, lists or dictionaries of them. Those of binary and
            semi-continuous variables always stay.
        """
        self._configure(log, options, keywords)
        return find_repair(self._store, fewest, weights, hard)

    def __reduce__(self) -> str:
        raise TypeError("a model cannot be pickled or copied; use write and Model.read")

    def __repr__(self) -> str:
        return f"<weir.Model: {printing.headline(self, self.name)}>"

    def __str__(self) -> str:
        return printing.as_text(self, self.name, self.solution)

    def _repr_html_(self) -> str:
        return printing.as_html(self, self.name, self.solution)
