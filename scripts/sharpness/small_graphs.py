"""Conflict graphs of a few vertices, as lists of bit masks, and the instances that have them."""

import functools
import itertools
import subprocess
from collections.abc import Iterator

import numpy

Graph = list[int]  # the neighbors of each vertex
Edges = list[tuple[int, int, int]]  # u, v and color


def biconnected_graphs(order: int) -> Iterator[Graph]:
    """One of each isomorphism class, from nauty."""
    pairs = [(a, b) for b in range(order) for a in range(b)]
    for line in subprocess.run(["nauty-geng", "-Cq", str(order)], check=True, capture_output=True).stdout.split():
        graph = [0] * order
        for place, (a, b) in enumerate(pairs):
            if (line[1 + place // 6] - 63) >> (5 - place % 6) & 1:
                graph[a] |= 1 << b
                graph[b] |= 1 << a
        yield graph


@functools.cache
def members(vertices: int) -> tuple[int, ...]:
    return tuple(vertex for vertex in range(vertices.bit_length()) if vertices >> vertex & 1)


@functools.cache
def odd_subsets(vertices: int) -> list[int]:
    own = members(vertices)
    sizes = range(5, len(own) + 1, 2)
    return [sum(1 << vertex for vertex in chosen) for size in sizes for chosen in itertools.combinations(own, size)]


def is_perfect(graph: Graph, vertices: int) -> bool:
    """Of the subgraph on at most nine vertices: it has no odd hole, and nor has its complement."""
    for subset in odd_subsets(vertices):
        own = members(subset)
        degree = (graph[own[0]] & subset).bit_count()
        if degree not in (2, len(own) - 3) or any((graph[vertex] & subset).bit_count() != degree for vertex in own):
            continue
        ring = {vertex: (graph[vertex] if degree == 2 else ~graph[vertex]) & subset for vertex in own}
        reached = 1 << own[0]
        for _ in own:
            reached |= functools.reduce(int.__or__, (ring[vertex] for vertex in members(reached)))
        if reached == subset:
            return False
    return True


def facets_of_all_vertices(graph: Graph) -> set[tuple[int, ...]]:
    """The weights of each facet of the stable set polytope in which every vertex has a weight."""
    order = len(graph)
    sets = [
        [subset >> vertex & 1 for vertex in range(order)]
        for subset in range(1 << order)
        if all(bool(subset >> vertex & 1) != bool(graph[vertex] & subset) for vertex in range(order))
    ]  # stable and maximal
    if len(sets) < order:
        return set()
    rows = numpy.array(sets, dtype=float)
    systems = rows[numpy.array(list(itertools.combinations(range(len(sets)), order)))]
    determinants = numpy.rint(numpy.abs(numpy.linalg.det(systems)))
    systems, determinants = systems[determinants > 0], determinants[determinants > 0]
    # By Cramer's rule these are whole numbers, so rounding makes them exact.
    solutions = numpy.linalg.solve(systems, numpy.ones((len(systems), order, 1)))[..., 0]
    weights = numpy.rint(solutions * determinants[:, None]).astype(int)
    valid = (weights > 0).all(axis=1) & ((weights @ rows.T).max(axis=1) <= determinants)
    return {tuple((own // numpy.gcd.reduce(own)).tolist()) for own in weights[valid]}


def instances_with(graph: Graph) -> Iterator[Edges]:
    """Every instance whose edge i is vertex i of the conflict graph, at least once up to renaming."""

    def extend(edges: Edges, at_vertex: list[int], of_color: list[int]) -> Iterator[Edges]:
        if (edge := len(edges)) == len(graph):
            yield edges
            return
        conflicts = graph[edge] & ((1 << edge) - 1)
        vertices, colors = [*at_vertex, 0, 0], [*of_color, 0]
        ends = [end for end, holds in enumerate(vertices) if holds & ~conflicts == 0]
        for u, v in itertools.combinations(ends, 2):
            if v == len(at_vertex) + 1 and u != len(at_vertex):
                continue  # The two new vertices are alike.
            for color, holds in enumerate(colors):
                if vertices[u] | vertices[v] | holds == conflicts and (u, v, color) not in edges:
                    yield from extend(
                        [*edges, (u, v, color)], joined(vertices, edge, (u, v)), joined(colors, edge, (color,))
                    )

    def joined(rows: list[int], edge: int, chosen: tuple[int, ...]) -> list[int]:
        return [grown for row, holds in enumerate(rows) if (grown := holds | (row in chosen) << edge)]

    return extend([], [], [])


def largest_rows(edges: Edges) -> frozenset[int]:
    """The sets of edges at a vertex or of a color that lie in no other. The relaxations depend on nothing else."""
    rows: dict[tuple[bool, int], int] = {}
    for edge, (u, v, color) in enumerate(edges):
        for row in ((False, u), (False, v), (True, color)):
            rows[row] = rows.get(row, 0) | 1 << edge
    return frozenset(own for own in rows.values() if not any(own != other == own | other for other in rows.values()))
