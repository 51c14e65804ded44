"""Weir as a persistent solver, for Pyomo's new interface and its classic one."""

import io
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, PersistentSolverBase
from pyomo.contrib.solver.common.config import PersistentBranchAndBoundConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.persistent import PersistentSolverMixin, PersistentSolverUtils
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core.expr.numvalue import is_constant, value
from pyomo.repn import generate_standard_repn

from .._expressions import Constraint, Expression, Variable, quicksum
from .._library import is_loadable, library
from .._model import Model
from .._rows import Row, Sos
from .._solution import Solution
from .._solver import Reals

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time-limit": TerminationCondition.maxTimeLimit,
    "cutoff": TerminationCondition.objectiveLimit,
    "interrupt": TerminationCondition.interrupted,
    "numerics": TerminationCondition.error,
}
_STATUSES = {"optimal": SolutionStatus.optimal, "feasible": SolutionStatus.feasible}


@dataclass
class _Form:
    """A linear expression whose numbers may depend on mutable parameters and fixed variables."""

    variables: list[Variable]
    coefficients: list[Any]
    constant: Any

    def numbers(self) -> list[float]:
        return [value(coefficient) for coefficient in self.coefficients]

    def expression(self) -> Expression:
        terms = (variable * number for variable, number in zip(self.variables, self.numbers()))
        return quicksum(terms) + float(value(self.constant))


@dataclass
class _MutableRow:
    form: _Form
    numbers: list[float]  # as the row has them
    bounds: tuple[float, float]


def _limits(lower: Any, upper: Any, constant: Any = 0) -> tuple[float, float]:
    least, most, shift = value(lower), value(upper), value(constant)
    return -inf if least is None else least - shift, inf if most is None else most - shift


def _cause(solution: Solution | None) -> str:
    """Why a solve has no solution to load."""
    if solution is None or solution.status == "infeasible":
        return "The model is infeasible; print(weir.pyomo.find_iis(model)) shows why."
    if solution.status == "unbounded":
        return "The model is unbounded."
    return f"The solve ended early: {solution.stop_reason}."


class _Loader(SolutionLoader):  # type: ignore[misc]  # Pyomo has no types
    """Holds the answer of one solve, with its pool, until the solver changes its model."""

    def __init__(self, solver: "Weir", solution: Solution | None) -> None:
        self._pyomo_model = solver._model
        self._solver: Weir | None = solver
        self._solution = solution if solution is not None and solution.has_solution else None
        self._id = 0

    def invalidate(self) -> None:
        self._solver = None

    def _valid_solver(self) -> "Weir":
        if self._solver is None:
            raise RuntimeError("The results in the solver are no longer valid.")
        return self._solver

    def get_number_of_solutions(self) -> int:
        self._valid_solver()
        return 0 if self._solution is None else max(1, len(self._solution.pool))

    def get_solution_ids(self) -> list[int]:
        return list(range(self.get_number_of_solutions()))

    def _set_solution_id(self, solution_id: int | None) -> int:
        if (solution_id or 0) >= max(1, self.get_number_of_solutions()):
            raise ValueError(f"there is no solution {solution_id}")
        previous, self._id = self._id, solution_id or 0
        return previous

    def _by_variable(self, vector: Reals, variables: Iterable[Any] | None) -> Any:
        solver, numbers = self._valid_solver(), vector.tolist()
        chosen = [entry[0] for entry in solver._vars.values()] if variables is None else variables
        positions = dict(zip(solver._columns, numbers))  # both are in the order of their addition
        return ComponentMap((variable, positions[id(variable)]) for variable in chosen)

    def get_vars(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        self._valid_solver()
        if self._solution is None or self._solution.values is None:
            raise util.NoSolutionError()
        values = self._solution.pool[self._id].values if self._id else self._solution.values
        return self._by_variable(values, vars_to_load)

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        self._valid_solver()
        if self._solution is None or self._solution.reduced_costs is None:
            raise util.NoReducedCostsError()
        return self._by_variable(self._solution.reduced_costs, vars_to_load)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> dict[Any, float]:
        rows = self._valid_solver()._rows
        if self._solution is None or self._solution.duals is None:
            raise util.NoDualsError()
        duals = dict(zip(rows, self._solution.duals.tolist()))
        return duals if cons_to_load is None else {constraint: duals[constraint] for constraint in cons_to_load}

    def load_import_suffixes(self) -> None:
        """A MIP has no duals, and leaves the suffixes `dual` and `rc` empty."""
        if self._solution is not None and self._solution.duals is None:
            self._collect_and_clear_import_suffixes()
        else:
            super().load_import_suffixes()


class _ClassicLoader(_Loader):
    """Under `load_solutions=False`, Pyomo asks for all that the model has a suffix for, even of a MIP."""

    def _lacks_duals(self) -> bool:
        return self._solution is not None and self._solution.duals is None

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        return ComponentMap() if self._lacks_duals() else super().get_reduced_costs(vars_to_load)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> dict[Any, float]:
        return {} if self._lacks_duals() else super().get_duals(cons_to_load)


class _Config(PersistentBranchAndBoundConfig):  # type: ignore[misc]
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.declare("warmstart_discrete_vars", ConfigValue(
            default=False, domain=Bool, description="Take the present values of the integer variables as a MIP start."))


class Weir(PersistentSolverMixin, PersistentSolverUtils, PersistentSolverBase):  # type: ignore[misc]
    """Solves LPs, MIPs and convex QPs. A later solve of the same model passes only its changes, and starts warm.

    `solver_options`, or `options` in the classic interface, are those of `weir.Model.solve`.
    """

    CONFIG = _Config()
    _LOADER = _Loader

    def __init__(self, treat_fixed_vars_as_params: bool = True, **keywords: Any) -> None:
        PersistentSolverBase.__init__(self, **keywords)
        self._last_results_object: Any = None
        self._reset(treat_fixed_vars_as_params)

    def _reset(self, treats_fixed_as_parameters: bool) -> None:
        config = getattr(self, "_active_config")
        PersistentSolverUtils.__init__(self, treat_fixed_vars_as_params=treats_fixed_as_parameters)
        self._active_config = config
        self._columns: dict[int, Variable] = {}  # by the id() of Pyomo's variable
        self._rows: dict[Any, Row] = {}
        self._sets: dict[Any, Sos] = {}
        self._mutable_rows: dict[Any, _MutableRow] = {}
        self._mutable_columns: dict[int, Any] = {}
        self._crossed: set[Any] = set()  # constraints whose bounds admit no value, which Weir would refuse
        self._removed: list[Variable | Row | Sos] = []  # they go together, since each removal costs a pass
        self._goal = _Form([], [], 0)
        self._goal_products: list[tuple[Variable, Variable, Any]] = []
        self._has_new_parameters = self._has_new_goal = False

    def available(self) -> Any:
        return Availability.FullLicense if is_loadable() else Availability.NotFound

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, library().weir_version().split(b".")))

    def set_instance(self, model: Any) -> None:
        self._changed()
        self._reset(self._treat_fixed_vars_as_params)
        self._weir = Model()
        self._model = model
        try:
            self.add_block(model)
        except BaseException:
            self._model = None
            raise

    def _changed(self) -> None:
        if self._last_results_object is not None:
            self._last_results_object.solution_loader.invalidate()

    def _form_of(self, expression: Any, owner: Any) -> _Form:
        found = generate_standard_repn(expression, quadratic=False, compute_values=False)
        if found.nonlinear_expr is not None:
            raise util.IncompatibleModelError(f"Weir takes only linear constraints, and {owner.name} is nonlinear")
        return self._linear_part(found)

    def _linear_part(self, found: Any) -> _Form:
        return _Form([self._columns[id(one)] for one in found.linear_vars], list(found.linear_coefs), found.constant)

    def _described(self, variable: Any) -> tuple[float, float, Any]:
        """The bounds and the type. Notes whether they may change with a parameter."""
        _, lower, upper, is_fixed, (least, most, step), fixed_value = self._vars[id(variable)]
        if step not in (0, 1):
            raise util.IncompatibleModelError(f"the domain of {variable.name} is not an interval of reals or integers")
        if is_fixed:
            self._mutable_columns.pop(id(variable), None)
            return fixed_value, fixed_value, "continuous"
        if not all(bound is None or is_constant(bound) for bound in (lower, upper)):
            self._mutable_columns[id(variable)] = variable
        own, of_domain = _limits(lower, upper), _limits(least, most)
        return max(own[0], of_domain[0]), min(own[1], of_domain[1]), "integer" if step else "continuous"

    def _add_variables(self, variables: list[Any]) -> None:
        for variable in variables:
            self._changed()
            lower, upper, kind = self._described(variable)
            self._columns[id(variable)] = self._weir.add_variable("", lower, upper, type=kind)

    def _update_variables(self, variables: list[Any]) -> None:
        for variable in variables:
            self._changed()
            column = self._columns[id(variable)]
            lower, upper, column.type = self._described(variable)
            column.set_bounds(lower, upper)

    def _remove_variables(self, variables: list[Any]) -> None:
        for variable in variables:
            self._changed()
            self._removed.append(self._columns.pop(id(variable)))
            self._mutable_columns.pop(id(variable), None)

    def _row_bounds(self, constraint: Any, form: _Form) -> tuple[float, float]:
        lower, upper = _limits(constraint.lower, constraint.upper, form.constant)
        self._crossed.discard(constraint)
        if lower <= upper and lower < inf and upper > -inf:
            return lower, upper
        self._crossed.add(constraint)
        return -inf, inf

    def _add_constraints(self, cons: list[Any]) -> None:
        for constraint in cons:
            self._changed()
            form = self._form_of(constraint.body, constraint)
            bounds, terms = self._row_bounds(constraint, form), form.expression()
            self._rows[constraint] = self._weir.add_constraint(Constraint(terms - terms.constant, *bounds))
            numbers = (constraint.lower, constraint.upper, form.constant, *form.coefficients)
            if not all(number is None or is_constant(number) for number in numbers):
                self._mutable_rows[constraint] = _MutableRow(form, form.numbers(), bounds)

    def _remove_constraints(self, cons: list[Any]) -> None:
        for constraint in cons:
            self._changed()
            self._removed.append(self._rows.pop(constraint))
            self._mutable_rows.pop(constraint, None)
            self._crossed.discard(constraint)

    def _add_sos_constraints(self, cons: list[Any]) -> None:
        for constraint in cons:
            self._changed()
            members = sorted(constraint.get_items(), key=lambda member: float(value(member[1])))
            self._sets[constraint] = self._weir.add_sos(constraint.level, [self._columns[id(v)] for v, _ in members])

    def _remove_sos_constraints(self, cons: list[Any]) -> None:
        for constraint in cons:
            self._changed()
            self._removed.append(self._sets.pop(constraint))

    def _add_parameters(self, params: list[Any]) -> None:
        """Parameters matter only through the expressions that hold them."""

    def _remove_parameters(self, params: list[Any]) -> None:
        """Likewise."""

    def _set_objective(self, obj: Any) -> None:
        self._changed()
        found = generate_standard_repn(0 if obj is None else obj.expr, quadratic=True, compute_values=False)
        if found.nonlinear_expr is not None:
            raise util.IncompatibleModelError(f"the objective {obj.name} is nonlinear, and not quadratic")
        self._goal = self._linear_part(found)
        self._goal_products = [(self._columns[id(first)], self._columns[id(second)], coefficient)
                               for (first, second), coefficient in zip(found.quadratic_vars, found.quadratic_coefs)]
        self._has_new_goal = True

    def update_parameters(self) -> None:
        self._changed()
        self._has_new_parameters = self._has_new_goal = True

    def _pass_parameters(self) -> None:
        self._update_variables(list(self._mutable_columns.values()))
        entries = []
        for constraint, mutable in self._mutable_rows.items():
            row, form = self._rows[constraint], mutable.form
            numbers, bounds = form.numbers(), self._row_bounds(constraint, form)
            entries += [(row.index, variable.index, new)
                        for variable, old, new in zip(form.variables, mutable.numbers, numbers) if new != old]
            if bounds != mutable.bounds:
                row.set_bounds(*bounds)
            mutable.numbers, mutable.bounds = numbers, bounds
        if entries:
            rows, columns, coefficients = zip(*entries)
            self._weir.set_coefficient(self._weir.rows[list(rows)], self._weir.variables[list(columns)], coefficients)

    def _pass_changes(self) -> None:
        self._weir.remove(self._removed)
        self._removed = []
        if self._has_new_parameters:
            self._pass_parameters()
        if self._has_new_goal:
            is_maximized = self._objective is not None and not self._objective.is_minimizing()
            products = (first * float(value(factor)) * second for first, second, factor in self._goal_products)
            (self._weir.maximize if is_maximized else self._weir.minimize)(sum(products, self._goal.expression()))
        self._has_new_parameters = self._has_new_goal = False
        if self._active_config.warmstart_discrete_vars:
            known = (entry[0] for entry in self._vars.values() if entry[0].value is not None)
            self._weir.add_start({self._columns[id(one)]: one.value for one in known if one.is_integer()})

    def _options(self) -> Mapping[str, Any]:
        config = self._active_config
        return {"threads": config.threads or None, "time_limit": config.time_limit, "gap": config.rel_gap,
                "absolute_gap": config.abs_gap, **config.solver_options.value()}

    def _solve(self) -> Any:
        config, log = self._active_config, io.StringIO()

        def write(line: str) -> None:
            for stream in (log, *config.tee):
                print(line, file=stream, flush=True)

        self._pass_changes()
        config.timer.start("optimize")
        solution = None if self._crossed else self._weir.solve(log=write, **self._options())
        config.timer.stop("optimize")
        results = self._results_of(solution)
        results.solver_log = log.getvalue()
        if results.solution_status != SolutionStatus.optimal and config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError()
        if config.load_solutions and results.solution_status == SolutionStatus.noSolution:
            raise util.NoFeasibleSolutionError(f"{_cause(solution)} {util.NoFeasibleSolutionError.default_message}")
        if config.load_solutions:
            results.solution_loader.load_solution()
        return results

    def _results_of(self, solution: Solution | None) -> Any:
        results = Results()
        results.solution_loader = self._LOADER(self, solution)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config = self._active_config
        outcome = "infeasible" if solution is None else solution.stop_reason or solution.status
        results.termination_condition = _CONDITIONS.get(outcome, TerminationCondition.iterationLimit)
        if solution is None:
            return results
        results.solution_status = _STATUSES.get(solution.status, SolutionStatus.noSolution)
        results.timing_info.weir_time = solution.seconds
        results.extra_info.iteration_count, results.extra_info.node_count = solution.iterations, solution.nodes
        if self._objective is not None:
            results.incumbent_objective = solution.objective if solution.has_solution else None
            results.objective_bound = solution.bound
        return results


class _ClassicWeir(LegacySolverWrapper, Weir):  # type: ignore[misc]
    """What `pyomo.environ.SolverFactory` gives. Pyomo's own wrapper lacks the keyword `warmstart`."""

    _LOADER = _ClassicLoader

    def warm_start_capable(self) -> bool:
        return True

    def solve(self, model: Any, *arguments: Any, warmstart: bool | None = None, **keywords: Any) -> Any:
        usual = self.config.warmstart_discrete_vars
        self.config.warmstart_discrete_vars = usual if warmstart is None else warmstart
        try:
            return super().solve(model, *arguments, **keywords)
        finally:
            self.config.warmstart_discrete_vars = usual


SolverFactory.register("weir", doc="Persistent interface to Weir")(Weir, _ClassicWeir)
