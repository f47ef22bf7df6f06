"""Solvers for one kind of problem each: assignment, least-cost flow, b-matching and satisfiability.

Each returns its value and the seconds of its solve call alone.
"""

import subprocess
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from model import Edge, Problem, matching_model

LEMON = str(Path(__file__).resolve().parents[2] / "build" / "lemon_network")

Specialist = Callable[[], tuple[int, float]]


class Network(NamedTuple):
    """The amount goes from node 0 to node 1."""

    nodes: int
    amount: int
    arcs: Any  # rows of tail, head, capacity and cost


def timed(call: Callable[[], Any]) -> tuple[Any, float]:
    start = time.perf_counter()
    return call(), time.perf_counter() - start


def lemon(method: str, network: Network, sign: int) -> tuple[int, float]:
    numbers = np.concatenate([[network.nodes, len(network.arcs), network.amount], network.arcs.ravel()])
    cost, seconds = subprocess.run(
        [LEMON, method], input=numbers.tobytes(), capture_output=True, check=True
    ).stdout.split()
    return sign * int(cost), float(seconds)


def or_tools_flow(network: Network, sign: int) -> tuple[int, float]:
    from ortools.graph.python import min_cost_flow

    flow = min_cost_flow.SimpleMinCostFlow()
    flow.add_arcs_with_capacity_and_unit_cost(*map(np.ascontiguousarray, network.arcs.T))
    flow.set_nodes_supplies(np.array([0, 1]), np.array([network.amount, -network.amount]))
    _, seconds = timed(flow.solve)
    return sign * flow.optimal_cost(), seconds


def or_tools_assignment(costs: Any) -> tuple[int, float]:
    from ortools.graph.python import linear_sum_assignment

    assignment = linear_sum_assignment.SimpleLinearSumAssignment()
    rows, columns = np.indices(costs.shape)
    assignment.add_arcs_with_cost(rows.ravel(), columns.ravel(), costs.ravel())
    _, seconds = timed(assignment.solve)
    return assignment.optimal_cost(), seconds


def scipy_assignment(costs: Any) -> tuple[int, float]:
    from scipy.optimize import linear_sum_assignment

    floats = costs.astype("float64")
    chosen, seconds = timed(lambda: linear_sum_assignment(floats))
    return int(costs[chosen].sum()), seconds


def oriented(edges: dict[Edge, int]) -> dict[Edge, int]:
    """Of a two-sided graph, with the ends of one side first. If edges share colors, they share that end too."""
    neighbors = defaultdict(list)
    for u, v, _ in edges:
        neighbors[u].append(v)
        neighbors[v].append(u)
    is_first: dict[str, bool] = {}
    for start in neighbors:
        reached = [] if start in is_first else [start]
        is_first.setdefault(start, True)
        for vertex in reached:
            for other in neighbors[vertex]:
                if other not in is_first:
                    is_first[other] = not is_first[vertex]
                    reached.append(other)
    turned = {(u, v, color) if is_first[u] else (v, u, color): weight for (u, v, color), weight in edges.items()}
    if len({(u, color) for u, _, color in turned}) == len({color for _, _, color in turned}):
        return turned
    return {(v, u, color): weight for (u, v, color), weight in turned.items()}


def flow_specialists(edges: dict[Edge, int], problem: Problem) -> dict[str, Specialist]:
    """For a two-sided graph, with a size or without. Only a color of several edges becomes a node."""
    edges, sign = oriented(edges), 1 if problem.minimize else -1
    sizes = Counter(color for _, _, color in edges)
    numbers: dict[tuple[str, str], int] = {}
    arcs = []

    def node(kind: str, label: str, tail: int | None, budget: int) -> int:
        if (kind, label) not in numbers:
            own = numbers[kind, label] = len(numbers) + 2
            arcs.append((own, 1, budget, 0) if tail is None else (tail, own, budget, 0))
        return numbers[kind, label]

    for (u, v, color), weight in edges.items():
        tail = node("u", u, 0, problem.vertex_budget)
        tail = tail if sizes[color] == 1 else node("color", color, tail, problem.color_budget)
        arcs.append((tail, node("v", v, None, problem.vertex_budget), 1, sign * weight))
    counts = Counter(kind for kind, _ in numbers)
    amount = problem.size or problem.vertex_budget * min(counts["u"], counts["v"])
    bypass = [] if problem.size or problem.perfect else [(0, 1, amount, 0)]
    network = Network(len(numbers) + 2, amount, np.array(arcs + bypass, dtype="int64"))
    specialists: dict[str, Specialist] = {
        "OR-Tools flow": partial(or_tools_flow, network, sign),
        "LEMON network simplex": partial(lemon, "network-simplex", network, sign),
        "LEMON cost scaling": partial(lemon, "cost-scaling", network, sign),
    }
    if len(edges) == counts["u"] * counts["v"] and problem.minimize and problem.vertex_budget == 1:
        rows, columns = (np.unique([edge[end] for edge in edges], return_inverse=True)[1] for end in (0, 1))
        costs = np.zeros((counts["u"], counts["v"]), dtype="int64")
        costs[rows, columns] = list(edges.values())
        specialists["SciPy"] = partial(scipy_assignment, costs)
        if counts["u"] == counts["v"]:
            specialists["OR-Tools assignment"] = partial(or_tools_assignment, costs)
    return specialists


def gadget_specialists(edges: dict[Edge, int], problem: Problem) -> dict[str, Specialist]:
    """A perfect b-matching of least cost, by Tutte's gadget: b copies of each vertex, and two more for each edge."""
    budget = problem.vertex_budget
    first_copy = {vertex: budget * at for at, vertex in enumerate(dict.fromkeys(end for e in edges for end in e[:2]))}
    nodes = budget * len(first_copy)
    arcs = []
    for (u, v, _), cost in edges.items():
        arcs.append((nodes, nodes + 1, 1, 0))
        arcs += [(nodes, first_copy[u] + copy, 1, cost) for copy in range(budget)]
        arcs += [(nodes + 1, first_copy[v] + copy, 1, 0) for copy in range(budget)]
        nodes += 2
    return {"LEMON matching": partial(lemon, "matching", Network(nodes, 0, np.array(arcs, dtype="int64")), 1)}


def cadical(clauses: list[list[int]]) -> tuple[int, float]:
    from pysat.solvers import Solver

    with Solver(name="cadical195", bootstrap_with=clauses) as solver:
        _, seconds = timed(solver.solve)
        return sum(literal > 0 for literal in solver.get_model()), seconds


def sat_specialists(edges: dict[Edge, int], problem: Problem) -> dict[str, Specialist]:
    """A perfect matching that needs every color: a clause for each vertex and color, and one for each pair in it."""
    clauses = []
    for row in matching_model(edges, problem).rows:
        clauses.append([member + 1 for member in row.members])
        clauses += [[-a - 1, -b - 1] for a, b in combinations(row.members, 2)]
    return {"CaDiCaL": partial(cadical, clauses)}
