"""Input that could become another problem on the way in."""

import sys
from collections import defaultdict

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
from scipy.optimize import linear_sum_assignment
from support import random_edges, write_csv

import rainbow_matching as rm

NAMES = ["u", "v", "color", "weight"]
COSTS = [[4, 1, 3], [2, 0, 5], [3, 2, 2]]
SQUARE = [[0, 1, 2], [1, 2, 0], [2, 0, 1]]
quietly = pytest.mark.filterwarnings("ignore::rainbow_matching.InputWarning")


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_a_lone_node_gives_one_answer_from_a_graph_and_from_its_file(tmp_path, write):
    graph, path, proof = nx.Graph([("a", "b", {"color": "red"})]), tmp_path / "graph", tmp_path / "proof"
    graph.add_nodes_from(["c", "d"])
    write(graph, path)
    for source in (graph, path):
        result = rm.solve(source, perfect=True, proof=proof)
        assert (result.status, result.reason) == ("infeasible", "the vertex 'c' has no edge")
        assert rm.verify(source, result, perfect=True, proof=proof)
        assert not rm.verify(source, rm.solve(source), perfect=True)
        assert (rm.count(source, perfect=True).count, rm.inspect(source).vertices) == (0, 4)
        assert rm.solve(source, perfect=True, vertex_budget={"c": 0, "d": 0}).value == 1


@quietly
def test_a_dropped_row_leaves_its_vertices():
    for dropped in [(3, 4, "red", None), (3, 3, "red", 1), (3, 4, "red", float("inf"))]:
        result = rm.solve([(1, 2, "blue", 1), dropped], perfect=True, minimize=True, skip_incomplete=True)
        assert result.reason == "the vertex '3' has no edge"


@quietly
@pytest.mark.parametrize("forbidden", [1e12, sys.float_info.max, np.inf])
def test_forbidden_costs_leave_the_others_whole(tmp_path, forbidden):
    draw = np.random.default_rng(1)
    costs = np.where(draw.random((40, 40)) < 0.5, forbidden, draw.random((40, 40)))
    problem = {"format": "matrix", "perfect": True, "minimize": True, "proof": tmp_path / "proof"}
    best = rm.solve(costs, **problem)
    assert best.status == "optimal"
    assert best.value == pytest.approx(costs[linear_sum_assignment(np.where(costs > 1, np.inf, costs))].sum(), rel=1e-9)
    assert rm.verify(costs, best, **problem)


@pytest.mark.parametrize("size", [4, 400])
def test_frames_of_polars_and_arrow_are_read_by_column(size):
    rows = [(f"v{i}", f"v{i + 1}", i % 7, 1 + i % 5 / 2) for i in range(size)]
    frame = pl.DataFrame(rows, schema=NAMES, orient="row").select(NAMES[::-1])
    table = frame.to_arrow()
    for source in (frame, frame.lazy(), table, table.to_batches()[0], table.to_reader()):
        assert rm.solve(source, threads=1) == rm.solve(rows, threads=1)
    with pytest.raises(rm.Error, match="in row 1 has no 'weight'"):
        rm.solve(pa.table({"u": [1, 2], "v": [3, 4], "color": ["a", "b"], "weight": [1, None]}))


def test_the_index_of_itertuples_is_no_endpoint():
    frame = pd.DataFrame([("a", "b", "red"), ("b", "c", "blue")], columns=["home", "away", "day"], index=[7, 8])
    for keywords in ({}, {"u": "home", "v": "away", "color": "day"}):
        [edge] = rm.solve(frame.itertuples(), **keywords).matching
        assert (*edge[:3],) == (*frame.loc[edge.key],)


def test_an_index_may_be_an_endpoint_if_the_names_say_so():
    frame = pd.DataFrame([("a", "b", "x", 3), ("b", "c", "y", 5), ("c", "d", "z", 4)], columns=NAMES)
    assert rm.solve(frame.set_index("u").itertuples()).value == 7
    assert rm.solve(pd.MultiIndex.from_frame(frame)).value == 7
    with pytest.raises(rm.Error, match="say which column is v"):
        rm.solve(frame.set_index("v").itertuples())


def test_the_index_that_arrow_keeps_holds_no_weights():
    best = rm.solve(pa.Table.from_pandas(pd.DataFrame({"x": [1, 7], "y": [9, 2]}, index=[100, 7])), format="matrix")
    assert (best.value, [edge[:2] for edge in best.matching]) == (16, [(100, "y"), (7, "x")])


def test_what_is_not_recognized_is_refused():
    class Frame:
        columns = NAMES

        def __iter__(self):
            return iter([(1, 2, 3)] * 4)

    for source in (Frame(), scipy.sparse.eye(3), nx.path_graph(3).nodes, [pl.Series([1, 2, 3])] * 3, {(1, 2): 3}):
        with pytest.raises(TypeError):
            rm.solve(source)


def test_a_default_counts_inside_budgets():
    star = [("hub", leaf, leaf) for leaf in "abc"]
    assert rm.solve(star, budgets={"vertex": defaultdict(lambda: 3, a=0)}).value == 2
    assert rm.solve(star, budgets=defaultdict(lambda: defaultdict(lambda: 2))).value == 2
    sides = {"u": defaultdict(lambda: 2), "vertex": {"hub": 3}}
    assert rm.solve(star, two_sided=True, budgets=sides).value == 2


def test_a_matrix_comes_in_any_form(tmp_path):
    frame = pd.DataFrame(COSTS, index=list("abc"), columns=list("xyz"))
    frame.to_csv(tmp_path / "m.csv")
    labeled = [frame, frame.reset_index(), pl.from_pandas(frame.reset_index()), tmp_path / "m.csv"]
    stored = scipy.sparse.coo_array((np.ravel(COSTS), np.divmod(np.arange(9), 3))).tocsr()
    for index, source in enumerate([*labeled, COSTS, np.array(COSTS), stored]):
        best = rm.solve(source, format="matrix", perfect=True, minimize=True)
        pairs = [("a", "y"), ("b", "x"), ("c", "z")] if index < len(labeled) else [(0, 1), (1, 0), (2, 2)]
        assert (best.value, [edge[:2] for edge in best.matching]) == (5, pairs)
    assert rm.solve([[1, np.nan], [2, None]], format="matrix", perfect=True).status == "infeasible"


def test_a_latin_square_comes_in_any_form():
    for source in (SQUARE, np.array(SQUARE), pd.DataFrame(SQUARE), ["abc", "bca", "cab"]):
        assert rm.count(source, format="latin", perfect=True).count == 3
    assert rm.count(np.array([[0, 1, -1], [1, 0, -1], [-1, -1, -1]]), format="latin", perfect=True).count == 0
    with pytest.warns(rm.InputWarning, match="the symbol 1 is repeated in the row 0"):
        rm.count([[1, 1], [0, 2]], format="latin")


def test_edges_may_have_no_colors(tmp_path):
    edges = [(u, v, weight) for u, v, _, weight in random_edges(3)]
    value = rm.solve([(u, v, row, weight) for row, (u, v, weight) in enumerate(edges)]).value
    graph = nx.MultiGraph([(u, v, {"weight": weight}) for u, v, weight in edges])
    frame = pd.DataFrame(edges, columns=["source", "target", "weight"])
    frame.to_csv(tmp_path / "e.csv", index=False)
    for source in (edges, np.array(edges), graph, frame, tmp_path / "e.csv"):
        best = rm.solve(source, color=None)
        assert best.value == value == rm.solve(source, uncolored=True).value
        assert rm.verify(source, best, color=None)
    assert rm.solve([(1, 2), (2, 3), (3, 4)], color=None).value == 2


@pytest.mark.parametrize(
    ("source", "keywords", "words"),
    [
        (np.array(COSTS) + 10 * np.arange(3), {}, "format='matrix'"),
        (np.arange(16.0).reshape(4, 4), {}, "format='matrix'"),
        (pd.DataFrame(COSTS), {}, "format='matrix'"),
        (SQUARE, {}, "format='latin'"),
        ([("a", "b", 2.5), ("b", "c", 1)], {}, "color=None"),
        ([("a", "b", 2), ("b", "c", 1)], {"minimize": True, "size": 1}, "every cost is 1"),
        ([(1, 1, "a"), (1, 2, "b")], {}, "two_sided=True"),
    ],
)
def test_a_lookalike_gets_a_warning(source, keywords, words):
    with pytest.warns(rm.InputWarning, match=words):
        rm.solve(source, **keywords)


def test_a_budgets_file_warns_of_what_it_passed_over(tmp_path):
    (tmp_path / "b.csv").write_text("kind,label,budget,note\ncolor,red,2,x\n")
    with pytest.warns(rm.InputWarning, match="'note' went unused"):
        best = rm.solve(write_csv(tmp_path / "e.csv", [(1, 2, "red"), (3, 4, "red")]), budgets=tmp_path / "b.csv")
    assert best.value == 2


def test_a_hint_can_be_pasted_into_the_call(tmp_path):
    path = tmp_path / "--header.csv"
    path.write_text("u,v,color\na,b,NA\nc,d,x\ne,,y\n")
    with pytest.raises(rm.Error, match=r"--header\.csv, line 4.*; skip_incomplete=True drops"):
        rm.solve(path)
    with pytest.warns(rm.InputWarning) as warned:
        assert rm.solve(path, skip_incomplete=True).value == 2
    assert any("give missing=['NA'], skip_incomplete=True" in str(warning.message) for warning in warned)
    with pytest.warns(rm.InputWarning):
        assert rm.solve(path, missing=["NA"], skip_incomplete=True).value == 1
