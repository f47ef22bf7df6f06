"""The answers are those of brute force, of NetworkX and of the program."""

import random
import subprocess
from collections import defaultdict

import networkx as nx
import pytest
from support import PENTAGON, PROGRAM, ROOT, matchings, program, random_edges, weight_of, write_csv

import rainbow_matching as rm


@pytest.mark.parametrize("threads", [1, 2, 8])
@pytest.mark.parametrize("seed", range(20))
def test_own_colors_give_the_matching_of_networkx(seed, threads):
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(rng.randint(2, 40), rng.randint(1, 120), seed=seed)
    for u, v, data in graph.edges(data=True):
        data.update(color=(u, v), weight=rng.randint(1, 1000))
    for size, expected in ((None, nx.max_weight_matching(graph)), ("max", nx.max_weight_matching(graph, True))):
        best = rm.solve(graph, size=size, threads=threads)
        assert (best.status, best.value) == ("optimal", sum(graph.edges[edge]["weight"] for edge in expected))
        assert nx.is_matching(graph, {edge[:2] for edge in best.matching})


@pytest.mark.parametrize("seed", range(40))
def test_budgets_sizes_and_counts_agree_with_brute_force(seed):
    rng, edges = random.Random(seed), random_edges(seed, most=10)
    colors = {edge[2]: rng.randint(0, 3) for edge in edges[:3]}
    vertices = defaultdict(lambda: 2, {edges[0][0]: rng.randint(0, 1)})
    problem = {"color_budget": colors, "vertex_budget": vertices}
    feasible = list(matchings(edges, lambda color: colors.get(color, 1), lambda vertex: vertices.get(vertex, 2)))
    assert rm.solve(edges, **problem).value == max(map(weight_of, feasible))
    cheapest = rm.solve(edges, size=3, minimize=True, **problem)
    assert cheapest.value == min((weight_of(chosen) for chosen in feasible if len(chosen) == 3), default=None)
    assert cheapest.status == ("infeasible" if cheapest.value is None else "optimal")
    assert rm.verify(edges, cheapest, size=3, minimize=True, **problem)
    pairs = rm.count(edges, size=2, list=True)
    assert sorted(map(sorted, pairs.matchings)) == sorted(sorted(two) for two in matchings(edges) if len(two) == 2)
    assert pairs.count == len(pairs.matchings)


@pytest.mark.parametrize("seed", range(8))
def test_every_function_agrees_with_the_program(seed, tmp_path):
    edges = random_edges(seed, most=24)
    path = write_csv(tmp_path / "edges.csv", edges)
    for given in (edges, path):
        for function, keywords, options, keys in [
            (rm.solve, {"color_budget": 2}, "--color-budget 2", "status value bound"),
            (rm.solve, {"method": "branch"}, "--method branch", "status value method"),
            (rm.kappa, {"graph_class": "cograph"}, "--class cograph", "status kappa lower_bound"),
            (rm.kappa, {"at_most": 1}, "--at-most 1", "status at_most"),
            (rm.count, {}, "", "status size count"),
            (rm.bound, {"relaxation": "theta"}, "--relaxation theta", "status value level optimum gap"),
            (rm.rank, {"relaxation": "theta"}, "--relaxation theta", "exact_level measured_level"),
            (rm.rank, {}, "", "status guaranteed_level perfect_kappa measured_level rank_lower_bound"),
            (rm.inspect, {}, "", "vertices edges colors blocks largest_block articulation_colors components"),
        ]:
            ours, theirs = function(given, **keywords), program(function.__name__, path, *options.split())
            for key in keys.split():
                inexact = function is rm.bound and key in ("value", "gap")
                assert getattr(ours, key) == (pytest.approx(theirs[key], rel=1e-5) if inexact else theirs[key]), key
        members = {name: found["member"] for name, found in program("inspect", path)["classes"].items()}
        assert {name: found.member for name, found in rm.inspect(given).classes.items()} == members
        assert rm.verify(given, program("solve", path))
        assert rm.verify(given, program("kappa", path, "--class", "split"))


def test_generate_gives_the_rows_of_the_program():
    edges = rm.generate("planted", k=3, edges=50, graph_class="cograph", max_weight=9, seed=4)
    recipe = ["planted", "--k", "3", "--edges", "50", "--class", "cograph", "--max-weight", "9", "--seed", "4"]
    rows = subprocess.run([PROGRAM, "generate", *recipe], capture_output=True, text=True).stdout.splitlines()
    assert [",".join(map(str, edge)) for edge in edges] == rows[1:]
    assert edges.kappa == {"cograph": 3} == {"cograph": rm.kappa(edges, graph_class="cograph").kappa}
    assert rm.verify(edges, {"deleted": edges.deleted, "kappa": 3}, graph_class="cograph")
    with pytest.raises(rm.Error, match="latin"):
        rm.generate("greek")


@pytest.mark.parametrize(
    ("name", "kappa", "theta", "lasserre"),
    [("triangle", 0, 1, 1), ("pentagon", 1, 2, 1), ("smallest-kappa-2", 2, 2, 1), ("level-2-at-kappa-2", 2, 2, 2)],
)
def test_the_examples_need_their_levels(name, kappa, theta, lasserre):
    path = ROOT / "examples" / "levels" / f"{name}.csv"
    found = rm.rank(path), rm.rank(path, relaxation="theta")
    assert (found[0].perfect_kappa, found[1].measured_level, found[0].measured_level) == (kappa, theta, lasserre)


def test_forbidden_graphs_may_come_from_networkx():
    found = rm.kappa(PENTAGON, forbid=[nx.path_graph(4)])
    assert found.kappa == rm.kappa(PENTAGON, graph_class="cograph").kappa == 2
    assert rm.verify(PENTAGON, found)


def test_verify_refuses_what_is_wrong():
    edges = [(1, 2, "a", 5), ("1", 3, "b", 4), (2, 4, "c", 3)]
    assert rm.verify(edges, {"matching": edges[:2], "value": 9})
    for matching, value in [
        (edges[:2], 10),
        ([edges[0], edges[2]], 8),
        ([(1, 3, "b", 4)], 4),
        ([(1, 2, "a", 6)], 6),
        ([(1, 2, "z", 5)], 5),
    ]:
        verdict = rm.verify(edges, {"matching": matching, "value": value})
        assert not verdict and verdict.reason
    assert not rm.verify(PENTAGON, {"deleted": [], "kappa": 0})
    assert not rm.verify(PENTAGON, {"matching": [], "value": None})


def test_a_count_may_be_longer_than_python_reads():
    parts = 15_000
    counted = rm.count([(i, -i, (i, side)) for i in range(1, parts + 1) for side in range(2)])
    assert counted.count == 2**parts
    assert len(repr(counted)) > 4300


def test_a_sweep_comes_back_as_a_frame(tmp_path):
    sweep, database = tmp_path / "sweep.toml", tmp_path / "sweep.db"
    sweep.write_text(
        'name = "007"\nrepetitions = 2\n[[instances]]\nfamily = "latin"\norder = [4, 5]\n[[runs]]\ntask = "solve"\n'
    )
    program("sweep", sweep, "--db", database)
    runs = rm.results(database)
    assert runs.groupby("instance.order").value.max().to_dict() == {4: 3, 5: 5}
    assert list(runs.sweep) == ["007"] * 4 and (runs.wall_seconds > 0).all()
    assert len(rm.results(database, where="order=5")) == 2
    with pytest.raises(rm.Error, match="sweep.toml"):
        rm.results(sweep)
