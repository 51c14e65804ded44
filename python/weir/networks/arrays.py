"""Flows and paths in directed graphs that are given as arrays.

Arc k leads from node `tails[k]` to node `heads[k]`, and nodes count from 0. Parallel arcs and loops are allowed. Data
of the arcs are arrays, or one number for all. Integers below 2**53 are exact. `options`, `log` and further keywords are
as for `weir.solve`.
"""

import itertools
from collections.abc import Iterator
from ctypes import byref, c_double, c_int32
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _library as c
from .._attributes import spread
from .._solution import STATUSES, SolveStatus
from .._solver import Indices, Log, Options, Reals, Solver, indices

__all__ = ["Flow", "Path", "ShortestPaths", "k_shortest_paths", "max_flow", "min_cost_flow", "round_flow",
           "shortest_paths"]


class _Graph:
    def __init__(self, tails: ArrayLike, heads: ArrayLike, node_count: int | None, *nodes: ArrayLike) -> None:
        """Without a count, the nodes end with the greatest one that an arc or `nodes` names."""
        self.tails, self.heads = _nodes(tails, "tails"), _nodes(heads, "heads")
        if self.tails.size != self.heads.size:
            raise ValueError(f"there are {self.tails.size} tails, but {self.heads.size} heads")
        named = (self.tails, self.heads, *(_nodes(given, "a node") for given in nodes))
        self.node_count = 1 + max(int(some.max(initial=-1)) for some in named) if node_count is None else node_count
        self.pointer = byref(c.Graph(self.node_count, self.tails.size, self.tails.ctypes.data, self.heads.ctypes.data))

    def by_arc(self, numbers: ArrayLike, name: str) -> Reals:
        return spread(numbers, self.tails.shape, name)


def _nodes(given: ArrayLike, name: str) -> Indices:
    nodes = np.atleast_1d(given)
    if nodes.size > 0 and (nodes.ndim > 1 or nodes.dtype.kind not in "iu"):
        raise ValueError(f"{name} must be a vector of integers, but has the type {nodes.dtype} and shape {nodes.shape}")
    if nodes.size > 0 and not 0 <= nodes.min() <= nodes.max() < np.iinfo(np.int32).max:
        raise ValueError(f"{name} must lie between 0 and {np.iinfo(np.int32).max - 1}")
    return indices(nodes)


def _solver(log: Log | None, options: Options | None, keywords: Options) -> Solver:
    solver = Solver(log)
    solver.use_options({**(options or {}), **keywords})
    return solver


@dataclass(frozen=True, eq=False)
class Flow:
    """What the status does not have is None."""

    status: SolveStatus
    objective: float | None  # the cost, or the value of a maximum flow
    flows: Reals | None
    # Of a cheapest flow: none can rise where cost + potentials[tail] - potentials[head] < 0, or fall where it is > 0.
    potentials: Reals | None
    # By node: the source side of a minimum cut, or, if infeasible, a set whose supply cannot be met.
    cut: NDArray[np.bool_] | None


def min_cost_flow(tails: ArrayLike, heads: ArrayLike, supplies: ArrayLike, costs: ArrayLike,
                  capacities: ArrayLike = np.inf, lower: ArrayLike = 0.0, *, options: Options | None = None,
                  log: Log | None = None, **keywords: Any) -> Flow:
    """The cheapest flow whose outflow - inflow at each node is its supply, which is negative for a demand."""
    graph = _Graph(tails, heads, np.size(supplies))
    prices = graph.by_arc(costs, "costs")
    status, flows = c_int32(), np.empty(prices.size)
    potentials, cut = np.empty(graph.node_count), np.empty(graph.node_count, np.int32)
    solver = _solver(log, options, keywords)
    solver.run("weir_solve_min_cost_flow", graph.pointer, spread(supplies, cut.shape, "supplies"),
               graph.by_arc(lower, "lower"), graph.by_arc(capacities, "capacities"), prices, byref(status), flows,
               potentials, cut)
    if status.value == c.Status.OPTIMAL:
        return Flow("optimal", float((prices * flows).sum()), flows, potentials, None)
    return Flow(STATUSES[status.value], None, None, None, cut > 0 if status.value == c.Status.INFEASIBLE else None)


def max_flow(tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike, source: int, sink: int, *,
             node_count: int | None = None, options: Options | None = None, log: Log | None = None,
             **keywords: Any) -> Flow:
    """A maximum flow, and a minimum cut."""
    graph = _Graph(tails, heads, node_count, source, sink)
    status, flows, cut = c_int32(), np.empty(graph.tails.size), np.empty(graph.node_count, np.int32)
    solver = _solver(log, options, keywords)
    solver.run("weir_solve_max_flow", graph.pointer, graph.by_arc(capacities, "capacities"), source, sink,
               byref(status), flows, cut)
    if status.value != c.Status.OPTIMAL:
        return Flow(STATUSES[status.value], None, None, None, None)
    value = flows[graph.heads == sink].sum() - flows[graph.tails == sink].sum()
    return Flow("optimal", float(value), flows, None, cut > 0)


@dataclass(frozen=True)
class Path:
    length: float
    nodes: list[int]
    arcs: list[int]


@dataclass(frozen=True, eq=False)
class ShortestPaths:
    """The status is "unbounded" if a root reaches a cycle of negative length. What the status does not have is None."""

    status: SolveStatus
    distances: Reals | None  # by node; inf without a path
    tree: Indices | None  # by node: the last arc of its path, or -1
    cycle: list[int] | None  # the arcs of a negative cycle, in order
    _tails: Indices

    def path(self, node: int) -> Path | None:
        """The shortest path to a node, if it has one."""
        if self.distances is None or self.tree is None or np.isinf(self.distances[node]):
            return None
        nodes, arcs = [int(node)], []
        while self.tree[nodes[-1]] >= 0:
            arcs.append(int(self.tree[nodes[-1]]))
            nodes.append(int(self._tails[arcs[-1]]))
        return Path(float(self.distances[node]), nodes[::-1], arcs[::-1])


def shortest_paths(tails: ArrayLike, heads: ArrayLike, lengths: ArrayLike, roots: ArrayLike, *,
                   node_count: int | None = None, options: Options | None = None, log: Log | None = None,
                   **keywords: Any) -> ShortestPaths:
    """From one root, or from the nearest of several, to all nodes. Lengths may be negative, and inf closes an arc."""
    graph, starts = _Graph(tails, heads, node_count, roots), _nodes(roots, "roots")
    status, distances, tree = c_int32(), np.empty(graph.node_count), np.empty(graph.node_count, np.int32)
    solver = _solver(log, options, keywords)
    solver.run("weir_solve_shortest_paths", graph.pointer, graph.by_arc(lengths, "lengths"), starts.size, starts,
               byref(status), distances, tree)
    if status.value == c.Status.OPTIMAL:
        return ShortestPaths("optimal", distances, tree, None, graph.tails.copy())
    cycle = tree[tree >= 0].tolist() if status.value == c.Status.UNBOUNDED else None
    return ShortestPaths(STATUSES[status.value], None, None, cycle, graph.tails)


def k_shortest_paths(tails: ArrayLike, heads: ArrayLike, lengths: ArrayLike, source: int, target: int,
                     k: int | None = None) -> Iterator[Path]:
    """The paths that repeat no node, by rising length: the first k, or all. Each is found when it is asked for."""
    graph, solver = _Graph(tails, heads, None, source, target), Solver()
    solver.call("weir_start_paths", graph.pointer, graph.by_arc(lengths, "lengths"), source, target)
    length, count, arcs = c_double(), c_int32(), np.empty(graph.node_count, np.int32)
    ends = graph.heads.copy()

    def paths() -> Iterator[Path]:
        while solver.call("weir_next_path", byref(length), byref(count), arcs):
            yield Path(length.value, [source, *ends[arcs[:count.value]].tolist()], arcs[:count.value].tolist())

    return itertools.islice(paths(), k)


def round_flow(tails: ArrayLike, heads: ArrayLike, flows: ArrayLike, costs: ArrayLike | None = None, *,
               seed: int = 0) -> NDArray[np.int64]:
    """Rounds each arc's flow, and each node's outflow - inflow, to its floor or ceiling.

    The result costs no more than `flows`. Without costs it is drawn at random, and its expected value is `flows`.
    """
    graph = _Graph(tails, heads, None)
    rounded = np.empty(graph.tails.size)
    solver = _solver(None, None, {"seed": seed})
    solver.call("weir_round_flow", graph.pointer, graph.by_arc(flows, "flows"),
                None if costs is None else graph.by_arc(costs, "costs"), rounded)
    return rounded.astype(np.int64)
