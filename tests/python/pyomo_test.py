"""The solver for Pyomo beside its HiGHS interface, and the program as Pyomo calls it through .nl files."""

import shutil
import unittest

from numpy.testing import assert_allclose

from support import linear_cases, market_split, related, require

require("pyomo", "highspy")
import pyomo.environ as pyo  # noqa: E402
from pyomo.contrib.solver.common.util import IncompatibleModelError, NoFeasibleSolutionError  # noqa: E402

import weir.pyomo  # noqa: E402


def model_of(_name, is_maximum, costs, bounds, is_integer, rows):
    model = pyo.ConcreteModel()
    domain = pyo.Integers if is_integer else pyo.Reals
    model.x = pyo.Var(range(len(costs)), bounds=dict(enumerate(bounds)), within=domain)
    model.rows = pyo.ConstraintList()
    for terms, sense, side in rows:
        model.rows.add(related(pyo.sum_product(terms, model.x, index=model.x.index_set()), sense, side))
    model.goal = pyo.Objective(expr=pyo.sum_product(costs, model.x, index=model.x.index_set()) + 7,
                               sense=pyo.maximize if is_maximum else pyo.minimize)
    if not is_integer:
        model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def split_model():
    split = market_split()
    matrix, halves, _ = split["constraints"]
    bounds = [(0, 1 if is_integer else None) for is_integer in split["integrality"]]
    return model_of("", False, split["c"], bounds, True, [(row, "==", half) for row, half in zip(matrix, halves)])


def answer(solver, model, **keywords):
    """The termination condition, and the numbers of an optimum."""
    condition = solver.solve(model, load_solutions=False, **keywords).solver.termination_condition
    if condition != pyo.TerminationCondition.optimal:
        return condition, []
    solver.solve(model, **keywords)
    duals = [model.dual[row] for row in model.rows.values() if row.active] if hasattr(model, "dual") else []
    return condition, [pyo.value(model.goal), *(x.value for x in model.x.values()), *duals]


class Agreement(unittest.TestCase):
    def test_a_quadratic_objective_follows_its_parameters(self):
        for name in ("weir", "asl:weir")[:2 if shutil.which("weir") else 1]:
            model, solver = pyo.ConcreteModel(), pyo.SolverFactory(name)
            model.x, model.y = pyo.Var(), pyo.Var()
            model.price = pyo.Param(initialize=1, mutable=True)
            model.total = pyo.Constraint(expr=model.x + model.y == 5)
            model.miss = pyo.Expression(expr=(model.x - 1) ** 2)
            model.goal = pyo.Objective(expr=model.miss + model.price * model.y * model.y)
            for price, wanted in ((1, 2), (3, 1)):
                model.price = price
                solver.solve(model)
                self.assertAlmostEqual(model.y.value, wanted, 6)

    def assert_agrees(self, solver, model, other=None):
        found, wanted = answer(solver, model), answer(pyo.SolverFactory("highs"), other or model.clone())
        self.assertEqual(found[0], wanted[0])
        assert_allclose(found[1], wanted[1], atol=1e-7)

    def test_with_highs(self):
        for case in linear_cases():
            with self.subTest(case[0]):
                self.assert_agrees(pyo.SolverFactory("weir"), model_of(*case))

    def test_at_a_time_limit(self):
        for name in ("weir", "highs"):
            result = pyo.SolverFactory(name).solve(split_model(), timelimit=0.2, load_solutions=False)
            self.assertEqual(result.solver.termination_condition, pyo.TerminationCondition.maxTimeLimit)

    def test_through_changes(self):
        model, solver = model_of(*linear_cases()[0]), pyo.SolverFactory("weir")
        model.p = pyo.Param(mutable=True, initialize=1.0)
        model.rows.add(model.p * model.x[0] + model.x[1] <= 6 * model.p)
        model.x[1].setub(4 * model.p)
        for change in (lambda: None, lambda: model.p.set_value(1.1), lambda: model.rows[1].deactivate(),
                       lambda: model.x[2].fix(0.5), lambda: model.x[2].unfix(), lambda: model.p.set_value(0.2),
                       lambda: model.p.set_value(2), lambda: model.goal.set_value(model.x[0] - model.p * model.x[1])):
            change()
            self.assert_agrees(solver, model)

    @unittest.skipUnless(shutil.which("weir"), "the program is not on the PATH")
    def test_through_nl_files(self):
        for case in linear_cases():
            with self.subTest(case[0]):
                self.assert_agrees(pyo.SolverFactory("asl:weir"), model_of(*case), model_of(*case))
        result = pyo.SolverFactory("asl:weir").solve(split_model(), options={"node_limit": 1}, load_solutions=False)
        self.assertIn("node-limit", result.solver.message)


class Features(unittest.TestCase):
    def test_a_second_solve_starts_warm(self):
        model, solver = model_of(*linear_cases()[0]), weir.pyomo.Weir()
        solver.solve(model, solver_options={"presolve": False})
        model.rows.add(model.x[0] <= 100)
        self.assertEqual(solver.solve(model).extra_info.iteration_count, 0)

    def test_sets(self):
        for name in ["weir"] + ["asl:weir"] * bool(shutil.which("weir")):
            model = model_of("", True, [3, 1, 2.5], [(0, 1)] * 3, True, [([1, 1, 1], "<=", 2)])
            model.neighbours = pyo.SOSConstraint(var=model.x, sos=2)
            pyo.SolverFactory(name).solve(model)
            self.assertEqual(pyo.value(model.goal), 11)

    def test_crossed_bounds_are_infeasible(self):
        model = model_of(*linear_cases()[0])
        model.p = pyo.Param(mutable=True, initialize=3)
        model.rows.add((model.p, model.x[1], 2))
        self.assertEqual(answer(pyo.SolverFactory("weir"), model)[0], pyo.TerminationCondition.infeasible)

    def test_a_nonlinear_constraint_is_named(self):
        model = model_of(*linear_cases()[0])
        model.bent = pyo.Constraint(expr=model.x[0] * model.x[1] <= 1)
        self.assertRaisesRegex(IncompatibleModelError, "bent", pyo.SolverFactory("weir").solve, model)

    def test_warmstart_holds_for_one_solve(self):
        def first_solution(solver, **keywords):
            model = model_of("", True, [5, 4, 3, 7], [(0, 1)] * 4, True, [([4, 3, 2, 6], "<=", 8)])
            model.x.set_values({0: 0, 1: 0, 2: 1, 3: 0})
            solver.solve(model, options={"solution_limit": 1, "presolve": False}, **keywords)
            return pyo.value(model.goal)

        solver = pyo.SolverFactory("weir")
        self.assertTrue(solver.warm_start_capable())
        self.assertEqual(first_solution(solver, warmstart=True), 10)
        self.assertNotEqual(first_solution(solver), 10)

    def test_a_mip_has_duals_once_its_integers_are_fixed(self):
        model, solver = plant_model(8), pyo.SolverFactory("weir")
        model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
        model.solutions.load_from(solver.solve(model, load_solutions=False))
        self.assertEqual((pyo.value(model.cost), len(model.dual)), (26, 0))
        model.on.fix()
        solver.solve(model)
        self.assertAlmostEqual(model.dual[model.demand], 2)


def plant_model(demand):
    """The two plants can make 10 + 6."""
    model = pyo.ConcreteModel()
    model.on = pyo.Var(["old mill", "new"], within=pyo.Binary)
    model.make = pyo.Var(["old mill", "new"], bounds=(0, None))
    model.make["new"].setub(6)
    model.mill = pyo.Block()
    model.mill.capacity = pyo.Constraint(expr=model.make["old mill"] <= 10 * model.on["old mill"])
    model.loose = pyo.Constraint(expr=model.make["new"] <= 50 * model.on["new"])
    model.demand = pyo.Constraint(expr=sum(model.make.values()) + 4 >= demand + 4)
    model.cost = pyo.Objective(expr=10 * sum(model.on.values()) + 2 * model.make["old mill"] + 3 * model.make["new"])
    return model


class Explaining(unittest.TestCase):
    def test_the_error_gives_the_cause(self):
        self.assertRaisesRegex(NoFeasibleSolutionError, "find_iis", pyo.SolverFactory("weir").solve, plant_model(20))
        with self.assertRaisesRegex(NoFeasibleSolutionError, "time-limit"):
            pyo.SolverFactory("weir").solve(split_model(), timelimit=0)

    def test_an_iis_has_the_models_components(self):
        model = plant_model(20)
        iis = weir.pyomo.find_iis(model, time_limit=10)
        self.assertEqual(set(iis.constraints), {model.mill.capacity, model.demand})
        self.assertEqual([one.name for one in iis.lower + iis.upper], ["make[new]", "on[old mill]"])
        self.assertTrue(iis.is_irreducible)
        self.assertIn("mill.capacity: make[old mill]  <=  10*on[old mill]\n", str(iis))
        self.assertIn("make[new] <= 6", str(iis))
        self.assertIsNone(weir.pyomo.find_iis(plant_model(16)))

    def test_an_iis_with_a_set_or_a_fixed_variable(self):
        model = plant_model(12)
        model.either = pyo.SOSConstraint(var=model.make, sos=1)
        self.assertIn("either: SOS1", str(weir.pyomo.find_iis(model)))
        model.either.deactivate()
        model.on["new"].fix(0)
        self.assertIn(model.loose, weir.pyomo.find_iis(model).constraints)

    def test_crossed_bounds(self):
        model = plant_model(8)
        model.p = pyo.Param(mutable=True, initialize=3)
        model.crossed = pyo.Constraint(expr=(model.p, model.make["new"], 2))
        self.assertEqual(weir.pyomo.find_iis(model).constraints, [model.crossed])
        self.assertRaisesRegex(ValueError, "crossed", weir.pyomo.find_repair, model)
        model.crossed.deactivate()
        model.make["new"].setlb(7)
        self.assertEqual(str(weir.pyomo.find_iis(model)), "make[new] >= 7\nmake[new] <= 6")

    def test_a_repair_moves_what_is_soft_and_cheap(self):
        model = plant_model(20)
        repair = weir.pyomo.find_repair(model, hard=[model.mill, model.make])
        self.assertEqual(str(repair), "demand: lower bound from 24 to 20")
        self.assertEqual((repair.size, repair.objective, repair[model.make["new"]]), (4, 58, 6))
        self.assertIsNone(model.make["new"].value)
        repair = weir.pyomo.find_repair(model, weights=[(model, 5), (model.make["new"], 2)])
        self.assertEqual((str(repair), repair.size), ("make[new]: upper bound from 6 to 10", 8))
        self.assertEqual(weir.pyomo.find_repair(model, fewest=True).size, 1)
        self.assertIsNone(weir.pyomo.find_repair(model, hard=model))

    def test_a_repair_refuses_other_things(self):
        model, other = plant_model(20), plant_model(20)
        self.assertRaisesRegex(TypeError, "'cost'", weir.pyomo.find_repair, model, hard=model.cost)
        self.assertRaisesRegex(TypeError, "'demand'", weir.pyomo.find_repair, model, hard="demand")
        self.assertRaisesRegex(ValueError, "another model", weir.pyomo.find_repair, model, hard=other.demand)


if __name__ == "__main__":
    unittest.main()
