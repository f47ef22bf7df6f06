"""Looks for the smallest instances that need each level of theta and Lasserre, and prints what it finds as Markdown.

docs/paper.md explains the search. scripts/sharpness/run starts it.
"""

import argparse
import csv
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Literal

from small_graphs import biconnected_graphs, facets_of_all_vertices, instances_with, is_perfect, largest_rows

import rainbow_matching as rm

Instance = Sequence[tuple[Any, ...]]

MOST_EDGES = 9  # of the exhaustive search
LEAST_GAP = 1.0001  # ten times the solvers' accuracy


def weighted(edges: Instance, weights: Sequence[int]) -> Instance:
    return [(*edge[:3], weight) for edge, weight in zip(edges, weights, strict=True) if weight > 0]


def gap(edges: Instance, relaxation: Literal["theta", "lasserre"], level: int) -> float:
    found = rm.bound(edges, relaxation=relaxation, level=level, threads=1).gap
    assert found is not None
    return found


def kappa(edges: Instance) -> int:
    return rm.kappa(edges, graph_class="perfect").kappa


def exhaustive() -> dict[int, Instance]:
    """Returns, for each κ, a smallest instance on which level 1 of Lasserre has a gap."""
    smallest: dict[int, Instance] = {}
    print("## Every small instance\n")
    print("| Edges | Conflict graphs | Not settled by proof | With a facet | Programs | Need `lasserre` 2 |")
    print("|--:|--:|--:|--:|--:|--:|")
    for order in range(3, MOST_EDGES + 1):
        everything = (1 << order) - 1
        graphs = unsettled = with_facet = programs = inexact = 0
        for graph in biconnected_graphs(order):
            graphs += 1
            others = [everything & ~(1 << vertex) for vertex in range(order)]
            if all(is_perfect(graph, rest & ~around) for rest, around in zip(others, graph, strict=True)):
                continue
            if any(is_perfect(graph, rest) for rest in others):
                continue
            unsettled += 1
            if not (facets := facets_of_all_vertices(graph)):
                continue
            with_facet += 1
            alike = defaultdict(list)
            for edges in instances_with(graph):
                alike[largest_rows(edges)].append(edges)
            for group, weights in itertools.product(alike.values(), sorted(facets)):
                programs += 1
                if gap(weighted(group[0], weights), "lasserre", 1) > LEAST_GAP:
                    inexact += 1
                    for edges in group:
                        smallest.setdefault(kappa(edges), weighted(edges, weights))
        print(f"| {order} | {graphs} | {unsettled} | {with_facet} | {programs} | {inexact} |", flush=True)
    return smallest


def smallest_with_kappa_two() -> Instance:
    """With weights that theta misses. Below nine edges, there is no room for two imperfect blocks."""
    for order in range(5, MOST_EDGES):
        everything = (1 << order) - 1
        for graph in biconnected_graphs(order):
            if not any(is_perfect(graph, everything & ~(1 << vertex)) for vertex in range(order)):
                for edges in instances_with(graph):
                    if kappa(edges) == 2:
                        trials = (weighted(edges, weights) for weights in itertools.product((1, 2), repeat=order))
                        return next(trial for trial in trials if gap(trial, "theta", 1) > LEAST_GAP)
    raise AssertionError("the search is too short")


def multipartite(stars: int, *parts: int) -> Instance:
    """A complete multipartite graph whose first parts are single vertices. Each of those gives its edges one color."""
    part_of = [part for part, size in enumerate([1] * stars + list(parts)) for _ in range(size)]
    pairs = [(u, v) for u, v in itertools.combinations(range(len(part_of)), 2) if part_of[u] != part_of[v]]
    return [(u, v, f"star {u}" if u < stars else f"{u} to {v}", 1) for u, v in pairs]


def chained_cycles(count: int, length: int) -> Instance:
    """Cycles of which each shares a color with the next."""
    return [
        ((cycle, i), (cycle, (i + 1) % length), {0: cycle, 2: cycle + 1}.get(i, (cycle, i)), 1)
        for cycle in range(count)
        for i in range(length)
    ]


def families() -> Iterator[tuple[str, Instance]]:
    for order in (3, 5, 7):
        yield f"K{order}, with stars as colors", multipartite(order - 2, 1, 1)
    yield "Two stars over K2,3", multipartite(2, 2, 3)
    yield "Two stars over K3,4", multipartite(2, 3, 4)
    for length in (5, 7, 9):
        ring = [(1 << (vertex + 1) % length) | (1 << (vertex - 1) % length) | 1 << vertex for vertex in range(length)]
        if edges := next(instances_with([(1 << length) - 1 - near for near in ring]), None):
            yield f"Antihole of {length}", weighted(edges, [1] * length)
    for count, length in ((2, 5), (3, 5), (4, 5), (3, 7)):
        yield f"{count} chained cycles of {length}", chained_cycles(count, length)
    yield "Cyclic Latin square of order 4", rm.generate("latin", order=4, kind="cyclic")


def level_needed(edges: Instance, relaxation: Literal["theta", "lasserre"]) -> int:
    if rm.bound(edges).gap == 1:
        return 0
    return next(level for level in itertools.count(1) if gap(edges, relaxation, level) <= LEAST_GAP)


def print_levels(title: str, instances: Sequence[tuple[str, Instance]]) -> None:
    print(f"\n## {title}\n\n| Instance | Edges | κ | `theta` needs | `lasserre` needs |\n|---|--:|--:|--:|--:|")
    for name, edges in instances:
        levels = f"{level_needed(edges, 'theta')} | {level_needed(edges, 'lasserre')}"
        print(f"| {name} | {len(edges)} | {kappa(edges)} | {levels} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path, help="the folder for the instances that it finds")
    folder = parser.parse_args().examples
    print("# Levels that instances need\n")
    print("Written by `scripts/sharpness/run`. [The paper's page](../paper.md) gives the method.\n")
    needing_two = exhaustive()
    print_levels("By design", list(families()))
    found = {
        "triangle.csv": multipartite(0, 1, 1, 1),
        "pentagon.csv": [(i, (i + 1) % 5, f"c{i}", 1) for i in range(5)],
        "smallest-kappa-2.csv": smallest_with_kappa_two(),
        **{f"level-2-at-kappa-{k}.csv": edges for k, edges in sorted(needing_two.items())},
    }
    print_levels("The examples", [(f"`{name}`", edges) for name, edges in found.items()])
    folder.mkdir(parents=True, exist_ok=True)
    for name, edges in found.items():
        with (folder / name).open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([("u", "v", "color", "weight"), *edges])


if __name__ == "__main__":
    main()
