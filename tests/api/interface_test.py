"""The interface of the Python package. Every later version must pass this unchanged."""

import importlib.util
import inspect
import math
import os
import unittest
from pathlib import Path

import weir
import weir.networks.arrays

TOOLS = ("cvxpy", "linopy", "pulp", "pyomo")  # each adapter needs the package of its name


def member(owner, name):
    """A field that a class only declares is None."""
    if inspect.isclass(owner) and not hasattr(owner, name):
        if any(name in vars(base).get("__annotations__", ()) for base in owner.__mro__):
            return None
    return getattr(owner, name)


def places(function):
    """Each parameter's kind and default, with its position if it has one. The name of * or ** does not matter."""
    return {
        given.kind if given.kind in (given.VAR_POSITIONAL, given.VAR_KEYWORD) else given.name:
        (given.kind, given.default, at if given.kind == given.POSITIONAL_OR_KEYWORD else None)
        for at, given in enumerate(inspect.signature(function).parameters.values())
    }


class Names(unittest.TestCase):
    def test_names_and_parameters_stay(self):
        for line in Path(__file__).with_name("python_names.txt").read_text().splitlines()[1:]:
            name, is_called, parameters = line.removesuffix(")").partition("(")
            parts = name.split(".")[1:]
            if parts[0] in TOOLS and not (importlib.util.find_spec(parts[0]) or os.environ.get("WEIR_SKIP_NOTHING")):
                continue
            with self.subTest(name):
                found = weir
                for part in parts:
                    found = member(found, part)
                if is_called:
                    self.assert_accepts(found, eval(f"lambda {parameters}: None", {"inf": math.inf}))

    def assert_accepts(self, function, promised):
        """Each call of `promised` must mean the same to `function`."""
        present, pinned = places(function), places(promised)
        self.assertEqual({name: present.get(name) for name in pinned}, pinned)
        for name, (_, default, _) in present.items():
            if isinstance(name, str) and name not in pinned:
                self.assertIsNot(default, inspect.Parameter.empty, f"the new parameter {name} needs a default")


class Use(unittest.TestCase):
    def test_each_solver_takes_options_keywords_and_a_log(self):
        model = weir.Model()
        model.add_constraint(model.add_variable(cost=1) >= 2)
        model.solve()
        arrays = weir.networks.arrays
        pipe = {"model": "multicommodity-flow", "arcs": [{"from": "a", "to": "b"}],
                "commodities": [{"source": "a", "sink": "b", "demand": 1}]}
        calls = [
            (model.find_ranges,), (model.solve,), (model.find_iis,), (model.find_repair,),
            (model.generate_columns, lambda pricing: None), (weir.solve, pipe),
            (arrays.min_cost_flow, [0], [1], [1, -1], 1), (arrays.max_flow, [0], [1], 1, 0, 1),
            (arrays.shortest_paths, [0], [1], 1, 0),
        ]
        for function, *arguments in calls:
            with self.subTest(function.__name__):
                function(*arguments, options={"seed": -1, "time_limit": 99}, seed=1, log=[].append)
                self.assertRaisesRegex(ValueError, "seed", function, *arguments, options={"seed": -1})
                self.assertRaisesRegex(ValueError, "seed", function, *arguments, seed=-1)

    def test_objects_have_their_attributes(self):
        model = weir.Model("shop")
        x = model.add_variables(2, upper=3, type="integer")
        model.add_constraint(x.sum() <= 4)
        model.maximize(x @ [2, 1])
        model.options["gap"] = 0
        points, lines = [], []
        solution = model.solve({"mip.pool_size": 1}, on_incumbent=points.append, log=lines.append)
        self.assertEqual((model.name, model.solution, solution.status), ("shop", solution, "optimal"))
        self.assertEqual((points[-1].objective, list(points[-1].values), solution[x[0]]), (7, [3, 1], 3))
        self.assertEqual(((x + 1).shape, (x * x).shape, (x <= 1).shape), ((2,),) * 3)
        self.assertTrue(lines)

    def test_pricing_has_its_attributes(self):
        model = weir.Model()
        row = model.add_constraint(model.add_variable(cost=5) >= 2)
        rounds = []

        def price(pricing):
            rounds.append((pricing.cost_weight, list(pricing.duals), pricing[row]))
            pricing.add_variable(3, {row: 1})

        self.assertEqual(model.generate_columns(price).objective, 6)
        self.assertEqual(rounds[-1], (1, [3], 3))


if __name__ == "__main__":
    unittest.main()
