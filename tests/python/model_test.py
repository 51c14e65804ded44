"""`weir.Model` with single variables and constraints: building, changing, callbacks and explanations."""

import itertools
import os
import signal
import tempfile
import threading
import unittest
import warnings
from pathlib import Path
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose

import weir
from support import market_split


def workshop(kind="continuous", labour=10):
    model = weir.Model("workshop")
    x, y = model.add_variable("x", upper=4, type=kind), model.add_variable("y", type=kind)
    rows = model.add_constraint(2 * x + y <= labour, "labour"), model.add_constraint(15 - x >= y * 3, "steel")
    model.maximize(3 * x + 2 * y)
    return model, x, y, *rows


def endless():
    split, model = market_split(), weir.Model()
    matrix, halves, _ = split["constraints"]
    x = model.add_variables(len(split["c"]), "", *split["bounds"], cost=split["c"])
    x[:60].type = "integer"
    model.add_constraints(matrix @ x == halves)
    return model, x


class Expressions(unittest.TestCase):
    def test_arithmetic_and_printing(self):
        _, x, y, labour, steel = workshop()
        self.assertEqual(repr(-(x - 2 * y) / 2 + np.float64(3) * x - 1), "2.5 x + y - 1")
        self.assertEqual([repr(one) for one in (5 <= x + 1, x == y, weir.between(0, 1 - x, 3), weir.quicksum([]))],
                         ["x >= 4", "x - y == 0", "-1 <= -x <= 2", "0"])
        self.assertEqual([repr(labour), repr(steel)], ["labour: 2 x + y <= 10", "steel: -x - 3 y >= -15"])

    def test_no_operator_changes_an_operand(self):
        _, x, y, _, _ = workshop()
        base = total = x + y
        total += x
        left, right, twice = base + 2 * x, base - y, base + base
        self.assertEqual([one.terms for one in (base, total, left, right, twice, sum([base, 1, base]))],
                         [{x: 1, y: 1}, {x: 2, y: 1}, {x: 3, y: 1}, {x: 1}, {x: 2, y: 2}, {x: 2, y: 2}])

    def test_variables_are_keys(self):
        model, x, y, labour, _ = workshop()
        self.assertEqual({x: 1, y: 2}[model.variable("y")], 2)
        self.assertEqual([[x, y].index(y), model.row("labour")], [1, labour])

    def test_mistakes_are_refused_and_change_nothing(self):
        (model, x, y, labour, _), other = workshop(), workshop()[1]
        for kind, words, mistake in (
            (TypeError, "between", lambda: model.add_constraint(0 <= x <= 1)),
            (TypeError, "simply True", lambda: model.add_constraint(sum([]) <= 1)),
            (ValueError, "different models", lambda: x + other),
            (ValueError, "different models", lambda: model.add_constraint(other <= 1)),
            (ValueError, "different models", lambda: model.minimize(other)),
            (ValueError, "nan", lambda: model.add_constraint(np.nan * x <= 1)),
            (ValueError, "nan", lambda: model.minimize(x + np.nan)),
            (ValueError, "twice", lambda: model.add_variable("x")),
            (ValueError, "twice", lambda: model.add_variable_dict([1, "1"], "z")),
            (ValueError, "not one of", lambda: model.add_variable(type="whole")),
            (ValueError, "bounds", lambda: setattr(labour, "lower", 11)),
            (ValueError, "nearest is 'gap'", lambda: model.solve(gapp=0)),
            (TypeError, "in this order", lambda: model.set_coefficient(y, labour, 1)),
            (KeyError, "z", lambda: model.variable("z")),
            (weir.NotAvailable, "before a solve", lambda: x.value),
        ):
            with self.subTest(words), self.assertRaisesRegex(kind, words):
                mistake()
        self.assertEqual(repr(model), "<weir.Model: workshop, 2 variables, 2 rows, 4 nonzeros>")
        self.assertAlmostEqual(model.solve().objective, 17)


class Slips(unittest.TestCase):
    """What users of other tools write, and what must not give another model in silence."""

    def test_a_chain_of_equations_is_refused(self):
        model, x, y, *_ = workshop()
        z = model.add_integer()
        self.assertRaisesRegex(TypeError, "two constraints", model.add_constraint, x == y == z)
        self.assertRaisesRegex(TypeError, "two constraints", model.add_constraints, [x == y <= 3])
        self.assertRaisesRegex(TypeError, "two constraints", model.solve, lazy=lambda _: x == y == z)
        self.assertEqual(model.add_constraint(x == y).expression.terms, {x: 1, y: -1})

    def test_a_change_that_would_do_nothing_is_refused(self):
        model, x, _, labour, _ = workshop()
        for item in (x, labour, model.variables, model.rows):
            self.assertRaises(AttributeError, setattr, item, "ub", 1)
            self.assertRaisesRegex(TypeError, "math.inf", setattr, item, "upper", None)

    def test_arguments_of_the_wrong_kind_are_refused(self):
        model, x, y, *_ = workshop()
        self.assertRaisesRegex(TypeError, "not a row", model.add_variable, column={x: 1})
        self.assertRaisesRegex(ValueError, "0 or 1", model.add_indicator, model.add_binary(), 0.5, x <= 1)
        self.assertRaisesRegex(TypeError, "such as print", model.solve, log=True)
        self.assertRaisesRegex(TypeError, "only a number", lambda: x / y)

    def test_a_fixed_variable_stays_fixed_as_a_binary(self):
        model = weir.Model()
        x = model.add_variables(3, lower=[1, 0, -5], upper=[1, 0, 5])
        x.type = "binary"
        assert_allclose([x.lower, x.upper], [[1, 0, 0], [1, 0, 1]])

    def test_lists_of_arrays_and_arrays_without_axes(self):
        model = weir.Model()
        x = model.add_variables(3, type="integer")
        self.assertEqual(len(model.add_constraints([x[:2] <= 5, np.array(2) * x[2] <= np.array(8)])), 3)
        model.maximize(x.sum())
        self.assertEqual(model.solve().objective, 14)
        self.assertEqual(model.solve(lazy=lambda _: [x[:2] <= 1]).objective, 6)
        self.assertEqual((x[:2] * [x[1], x[2]]).sum().value, 5)


class Answers(unittest.TestCase):
    def test_of_an_lp(self):
        model, x, y, labour, steel = workshop()
        z = model.add_variable("z", cost=1, column={labour: 2})
        solution = model.solve()
        self.assertEqual([solution.status, solution.stop_reason, bool(model.check())], ["optimal", None, True])
        assert_allclose([x.value, solution[y], (x + y + 1).value, z.reduced_cost], [3, 4, 8, -1.8])
        assert_allclose([labour.dual, steel.dual, steel.activity, steel.rhs], [1.4, -0.2, -15, -15])
        assert_allclose(model.find_ranges().costs[x.index], [1.5, 4])
        self.assertEqual(model.statistics()["iterations"] if solution.iterations else 0, solution.iterations)

    def test_outlast_changes(self):
        model, x, y, labour, _ = workshop()
        first = model.solve()
        model.remove(x)
        late = model.add_variable()
        assert_allclose([x.value, y.value, labour.dual], [3, 4, 1.4])
        self.assertRaisesRegex(weir.NotAvailable, "added after", lambda: late.value)
        self.assertRaisesRegex(weir.NotAvailable, "changed", model.check)
        self.assertAlmostEqual(model.solve().objective, 10)
        self.assertRaisesRegex(ValueError, "removed", lambda: x.value)
        assert_allclose([y.value, y.index, *first[[x, y]]], [5, 0, 3, 4])

    def test_of_a_mip(self):
        model, x, y, labour, _ = workshop("integer", labour=11)
        solution = model.solve(gap=0)
        self.assertEqual([x.value, y.value, labour.slack, solution.pool[0][{"x": x}]], [4, 3, 0, {"x": 4}])
        self.assertRaisesRegex(weir.NotAvailable, "only the optimum of an LP", lambda: labour.dual)
        self.assertAlmostEqual(model.solve(relax=True).objective, 18.4)
        self.assertEqual([model.solve(cutoff=19).stop_reason, model.solve().objective], ["cutoff", 18])

    def test_certificates_and_iis(self):
        model, x, y, labour, steel = workshop()
        self.assertIsNone(model.find_iis())
        order = model.add_constraint(y >= 6)
        self.assertEqual([model.solve().status, bool(model.check())], ["infeasible", True])
        self.assertGreater(model.solution.farkas[order.index], 0)
        iis = model.find_iis()
        self.assertEqual([iis.rows, iis.lower, iis.upper, iis.is_irreducible], [[steel, order], [x], [], True])
        model.remove([labour, steel])
        self.assertEqual([model.solve().status, bool(model.check())], ["unbounded", True])
        self.assertGreater(model.solution.ray[y.index], 0)

    def test_sets_indicators_and_semi_continuous_variables(self):
        model, x, y, _, _ = workshop()
        on = model.add_binary("on", cost=-1)
        one_only, switch = model.add_sos(1, [x, y]), model.add_indicator(on, 0, x <= 1)
        self.assertEqual([repr(one_only), repr(switch)], ["SOS1: {x: 0.0, y: 1.0}", "if on == 0: x <= 1"])
        self.assertAlmostEqual(model.solve().objective, 11)
        model.remove(one_only, on)
        y.set_bounds(4.5, 9)
        y.type = "semi-continuous"
        y.upper = 8
        self.assertEqual([model.indicators, y.type, y.lower, y.upper], [[], "semi-continuous", 4.5, 8])
        self.assertAlmostEqual(model.solve().objective, 13.5)

    def test_starts_and_bases(self):
        model, x, y, _, _ = workshop("integer")
        model.add_start({x: 1, y: 1})
        self.assertEqual(model.solve(solution_limit=1, presolve=False).objective, 5)
        first, second = workshop()[0], workshop()[0]
        first.solve()
        second.basis = first.basis
        self.assertEqual(second.solve().iterations, 0)

    def test_files_and_printing(self):
        model, x, _, _, _ = workshop()
        x.name = "<x>"
        model.add_variables((5, 6), "spare")
        model.solve()
        self.assertRegex(str(model), r"labour +2 <x> \+ y <= 10 +10 +1.4\n(.|\n)*\.\.\. 12 more")
        self.assertIn("&lt;x&gt;", model._repr_html_())
        self.assertNotIn("<x>", model._repr_html_())
        with tempfile.TemporaryDirectory() as folder:
            model.write(Path(folder, "plan.sol"))
            model.write(Path(folder, "model.mps.gz"))
            self.assertIn("<x> 3", Path(folder, "plan.sol").read_text())
            copy = weir.Model.read(Path(folder, "model.mps.gz"))
        self.assertEqual([copy.solve().objective, copy.variable("spare[4,5]").index], [model.solution.objective, 31])


class Changes(unittest.TestCase):
    def test_warm_solves_agree_with_a_new_model(self):
        for seed in range(6):
            random, model = np.random.default_rng(seed), weir.Model()
            costs, entries, sides = {}, {}, {}
            for _ in range(40):
                self.change(random, model, costs, entries, sides)
                matrix = np.array([[entries.get((row, x), 0) for x in costs] for row in sides]).reshape(-1, len(costs))
                assert_allclose(model.matrix().toarray(), matrix)
                wanted = weir.linprog(list(costs.values()), matrix, list(sides.values()), bounds=(0, 5),
                                      integrality=[x.type == "integer" for x in costs])
                solution = model.solve(gap=0)
                self.assertEqual(solution.status, "optimal" if wanted.success else "infeasible")
                if wanted.success:
                    self.assertAlmostEqual(sum(cost * x.value for x, cost in costs.items()), wanted.fun, delta=1e-2)
                    self.assertTrue(model.check())

    def change(self, random, model, costs, entries, sides):
        def draw(items):
            return list(items)[random.integers(len(items))]

        step, number = random.integers(9), float(random.integers(-4, 5))
        if step < 2 or len(costs) < 2:
            column = {row: float(random.integers(-3, 4)) for row in sides}
            x = model.add_variable(upper=5, cost=number, column=column)
            costs[x] = number
            entries.update({(row, x): entry for row, entry in column.items()})
        elif step < 4 or not sides:
            terms = {x: float(random.integers(-3, 4)) for x in costs}
            row = model.add_constraint(weir.quicksum(entry * x for x, entry in terms.items()) <= number + 3)
            sides[row] = number + 3
            entries.update({(row, x): entry for x, entry in terms.items()})
        elif step == 4:
            place = draw(sides), draw(costs)
            entries[place] = number * random.integers(2)
            model.set_coefficient(*place, entries[place])
        elif step == 5:
            x, row = draw(costs), draw(sides)
            x.cost = costs[x] = number
            row.rhs = sides[row] = number + 2
        elif step == 6:
            draw(costs).type = draw(["continuous"] * 3 + ["integer"])
        else:
            items = costs if step == 7 else sides
            item = draw(items)
            model.remove(item)
            del items[item]

    def test_a_solve_without_a_change_takes_no_pivot(self):
        random, model = np.random.default_rng(1), weir.Model()
        x = model.add_variables(40, upper=1, cost=-random.random(40))
        rows = model.add_constraints(random.random((30, 40)) @ x <= 5)
        self.assertGreater(model.solve().iterations, 0)
        model.remove(rows[rows.slack > 1e-6][:3], x[x.value == 0][:3])
        self.assertEqual(model.solve().iterations, 0)

    def test_a_warm_start_that_is_not_brief_is_finished_and_counted(self):
        counts = []
        for work in (10**9, 20_000):
            random, model = np.random.default_rng(1), weir.Model()
            x = model.add_variables(60, upper=1)
            model.add_constraints(random.random((40, 60)) @ x <= 5)
            model.solve(), model.solve()
            x.cost = -random.random(60)
            with mock.patch("weir._solver._BRIEF_WORK", work):
                counts.append(model.solve().iterations)
            self.assertEqual([model.solution.status, bool(model.check())], ["optimal", True])
        self.assertAlmostEqual(*counts, delta=0.3 * counts[0])


class Callbacks(unittest.TestCase):
    def test_lazy_constraints(self):
        model = weir.Model()
        x = model.add_variable_dict(range(6), "x", type="binary", cost=dict(enumerate(range(1, 7))))
        model.sense = "maximize"

        def no_neighbours(point):
            return (x[at] + x[at + 1] <= 1 for at in range(5) if point[x[at]] + point[x[at + 1]] > 1.5)

        self.assertEqual(model.solve(lazy=no_neighbours, callback_variables=x.values()).objective, 12)
        self.assertEqual(model.solve(lazy=lambda point: x[5] <= 0).objective, 15)
        self.assertRaisesRegex(ValueError, "lazy", model.solve, lazy=no_neighbours, relax=True)
        self.assertEqual(model.solve().objective, 21)

    def test_cuts_progress_and_incumbents(self):
        (model, x), seen, found = endless(), [], []

        def progress(state):
            if state.nodes >= 3:
                model.interrupt()

        solution = model.solve(cuts=seen.append, on_progress=progress, on_incumbent=found.append)
        self.assertEqual([solution.status, solution.stop_reason], ["feasible", "interrupt"])
        self.assertTrue(any((point[x[:60]] % 1 > 0.01).any() for point in seen))
        assert_allclose([found[-1].objective, found[-1][x[60:].sum()]], solution.objective)
        self.assertEqual(model.solve(node_limit=1).stop_reason, "node-limit")

    def test_cuts_is_also_the_option_of_that_name(self):
        for cuts, is_on in ((False, False), ("off", False), (True, True)):
            model = weir.Model()
            x = model.add_variables(4, upper=1, type="integer")
            model.add_constraint(x @ [5, 7, 4, 3] <= 14)
            model.maximize(x @ [8, 11, 6, 4])
            model.options = {"presolve": False, "heuristics": False, "cuts": not is_on}
            with self.subTest(cuts):
                self.assertEqual(model.solve(cuts=cuts).objective, 21)
                self.assertEqual(model.statistics().get("cuts", 0) > 0, is_on)
        self.assertRaisesRegex(ValueError, "cuts", model.solve, cuts="some")
        self.assertRaisesRegex(TypeError, "lazy is a function", model.solve, lazy=[])

    def test_an_exception_ends_the_solve_and_reaches_the_caller(self):
        for name in ("lazy", "cuts", "on_progress", "on_incumbent", "log"):
            model, _ = endless()
            with self.subTest(name), self.assertRaises(ZeroDivisionError):
                model.solve(**{name: lambda _: 1 / 0})
            self.assertEqual(model.solve(node_limit=1, heuristics=False, cuts=None).stop_reason, "node-limit")

    def test_faults_in_a_callback(self):
        model, x, _, _, _ = workshop("integer")
        model.solve()
        for kind, words, callback in ((ValueError, "not finite", lambda _: np.nan * x <= 1),
                                      (TypeError, "Variable is not a constraint", lambda _: [x]),
                                      (RuntimeError, "being solved", lambda _: model.add_variable()),
                                      (weir.NotAvailable, "reads its argument", lambda _: x.value)):
            with self.subTest(words), self.assertRaisesRegex(kind, words):
                model.solve(lazy=callback)
            self.assertIsNone(model.solution)

    def test_ctrl_c_keeps_the_best_solution(self):
        model, _ = endless()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        once = threading.Lock()
        with self.assertRaises(KeyboardInterrupt):
            model.solve(on_incumbent=lambda _: once.acquire(False) and os.kill(os.getpid(), signal.SIGINT))
        self.assertEqual([model.solution.status, model.solution.stop_reason], ["feasible", "interrupt"])
        self.assertEqual(model.solve(node_limit=1).stop_reason, "node-limit")

    def test_column_generation_agrees_with_all_columns(self):
        widths, orders = np.array([3, 4, 7]), np.array([10, 20, 5])
        patterns = np.array([one for one in itertools.product(range(5), repeat=3) if widths @ one <= 13])
        wanted = weir.linprog(np.ones(len(patterns)), -patterns.T, -orders).fun
        for sign, has_bound in itertools.product((1, -1), repeat=2):
            model, taken = weir.Model(), {}
            model.remove(model.add_variable())
            rows = model.add_constraints(weir.Expression() >= order for order in orders)
            model.sense = "minimize" if sign == 1 else "maximize"

            def price(pricing):
                best = patterns[np.argmax(sign * patterns @ pricing[rows])]
                taken[pricing.add_variable(sign, best)] = best
                least = min(0, pricing.cost_weight - sign * best @ pricing.duals)
                return sign * orders.sum() * least if has_bound == 1 else None

            self.assertRaises(ZeroDivisionError, model.generate_columns, lambda pricing: [price(pricing), 1 / 0])
            self.assertEqual(len(model.variables), 0)
            taken.clear()
            assert_allclose(model.generate_columns(price).objective, sign * wanted)
            taken.pop(None, None)
            self.assertTrue((sum(x.value * pattern for x, pattern in taken.items()) >= orders - 1e-6).all())
            assert_allclose(rows.dual @ orders, sign * wanted, rtol=1e-6)


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    unittest.main()
