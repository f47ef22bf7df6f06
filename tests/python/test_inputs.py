"""Each kind of input, its labels and weights, and what is said when it is wrong."""

import re
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import ROOT, random_edges, write_csv

import rainbow_matching as rm

NAMES = ["u", "v", "color", "weight"]
# Small frames become lists, and large ones are read on several threads.
SIZES = [6, 300, 30_000]


def path_frame(size):
    """A path whose heaviest matching is the rows 1, 3, 5, ..."""
    rows = np.arange(size)
    return pd.DataFrame({"u": rows, "v": rows + 1, "color": rows, "weight": 1 + 2 * (rows % 2)})


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize(
    "convert",
    [
        lambda column: column,
        lambda column: column.astype("uint64") + np.uint64(2**63),
        lambda column: column.astype("int32"),
        lambda column: column.astype("Int64"),
        lambda column: column.astype(float),
        lambda column: column + 0.5,
        lambda column: column.astype("Sparse[float]"),
        lambda column: column.astype("category"),
        lambda column: ("é" + column.astype(str)).astype(object),
        lambda column: column.astype(str).astype("string[pyarrow]"),
        lambda column: column.astype(str).astype("string[python]"),
        lambda column: pd.to_datetime(column, unit="D"),
        lambda column: pd.to_datetime(column, unit="h", utc=True),
        lambda column: column.map(lambda number: (number, "x")),
    ],
)
def test_a_frame_gives_back_its_own_cells_and_index(size, convert):
    frame = path_frame(size + 1)
    frame = frame.assign(**{name: convert(frame[name]) for name in NAMES[:3]}).set_axis(
        (frame.index[::-1] * 7).rename("id")
    )[1:]
    best = rm.solve(frame)
    chosen = frame[::2]
    assert best.value == 3 * len(chosen)
    assert best.matching == list(chosen.itertuples(index=False, name=None))
    assert [(edge.row, edge.key) for edge in best.matching] == list(zip(range(0, size, 2), chosen.index, strict=True))
    pd.testing.assert_frame_equal(best.to_frame(), chosen.infer_objects(), check_index_type=False)
    assert rm.verify(frame, best)


@pytest.mark.parametrize("size", SIZES)
def test_arrays_of_every_layout_are_read(size):
    frame = path_frame(size)
    array = frame.to_numpy()
    for given in (
        np.ascontiguousarray(array),
        np.asfortranarray(array),
        array.astype(">i8"),
        array.astype("float32"),
        array.astype(">f8"),
        array.astype(object),
        array.astype(str),
        frame.to_records(index=False),
        iter(array),
        frame.itertuples(index=False),
    ):
        best = rm.solve(given)
        assert (best.value, [edge.row for edge in best.matching]) == (3 * size // 2, list(range(1, size, 2)))
    assert rm.solve(array[:, ::-1], u=3, v=2, color=1, weight=0).value == 3 * size // 2


@pytest.mark.parametrize("size", SIZES)
def test_rows_are_kept_through_loops_repeats_and_gaps(size):
    frame = path_frame(size)
    parts = [frame.assign(v=frame.u), frame.assign(weight=0), frame.assign(color=np.nan), frame]
    mixed = pd.concat(parts).sample(frac=1, random_state=1).reset_index(drop=True)
    with pytest.warns(rm.InputWarning) as warned:
        best = rm.solve(mixed, skip_incomplete=True)
    assert [str(warning.message).split(" (")[0].split(";")[0] for warning in warned] == [
        f"dropped {size} self-loops",
        f"merged {size} repeated edges",
        f"dropped {size} incomplete edges",
    ]
    assert {warning.filename for warning in warned} == {__file__}
    assert best.value == 3 * size // 2
    assert best.matching == list(mixed.iloc[[edge.row for edge in best.matching]].itertuples(index=False, name=None))


def test_labels_are_equal_as_python_says():
    assert rm.solve([(1, 2, "a"), ("1", "2", "b")]).value == 2
    assert rm.solve([(1, 2, "a"), (1.0, 3, "b"), (True, 4, "c"), (np.int8(1), 5, "d"), (Decimal(1), 6, "e")]).value == 1
    assert rm.solve([(1, 2, 0), (3, 4, "0"), (5, 6, ""), (7, 8, " "), (9, 10, "\ud800"), (11, 12, 2**70)]).value == 6
    assert rm.solve([("a", "b", "é"), ("c", "d", "e\u0301"), ("a ", "b\0", "NA")]).value == 3
    assert rm.solve([(1, 1, "a"), (1, 2, "b")], two_sided=True, vertex_budget=2).value == 2


def test_the_callers_own_objects_come_back():
    class Thing:
        def __repr__(self):
            return "thing"

    edges = [(Thing(), Thing(), Thing(), Decimal("1.50")) for _ in range(3)]
    best = rm.solve(edges)
    assert [list(map(id, edge)) for edge in best.matching] == [list(map(id, edge)) for edge in edges]
    assert rm.solve(edges, color_budget={edges[0][2]: 0}).value == 3
    ring = [(i, (i + 1) % 4, Thing()) for i in range(4)]
    assert rm.kappa(ring).deleted[0] in [edge[2] for edge in ring]


def test_a_multigraph_gives_keys():
    graph = nx.MultiGraph()
    graph.add_edge("a", "b", key="early", slot=1, priority=2)
    graph.add_edge("a", "b", key="late", slot=2, priority=3)
    graph.add_edge("c", "d", slot=1, priority=1)
    best = rm.solve(graph, color="slot", weight="priority")
    assert [(edge.u, edge.v, edge.key) for edge in best.matching] == [("a", "b", "late"), ("c", "d", 0)]
    assert rm.solve(graph, color="slot").value == 2


def test_a_node_without_edges_counts():
    graph = nx.Graph([(0, 1, {"color": "a"})])
    graph.add_nodes_from([2, 3])
    assert (rm.solve(graph, perfect=True).status, rm.count(graph, perfect=True).count) == ("infeasible", 0)
    assert rm.solve(graph, perfect=True, vertex_budget={2: 0, 3: 0}).value == 1
    assert not rm.verify(graph, rm.solve(graph), perfect=True)


def test_a_two_sided_loop_is_an_edge():
    graph = nx.DiGraph([(1, 1, {"color": "a"}), (2, 2, {"color": "b"})])
    assert rm.solve(graph, two_sided=True, perfect=True).value == 2
    assert rm.count(graph, two_sided=True, perfect=True).count == 1


def test_named_tuples_go_by_their_names():
    assert rm.solve(path_frame(2)[["color", "weight", "v", "u"]].itertuples()).matching == [(1, 2, 1, 3)]


def test_weights_that_do_not_matter_may_be_anything():
    graph = nx.Graph([(1, 2, {"color": "a", "weight": "heavy"}), (3, 4, {"color": "b"})])
    assert rm.count(graph, list=True, skip_incomplete=True).matchings == [[(1, 2, "a", "heavy"), (3, 4, "b", None)]]
    assert (rm.inspect(graph).edges, rm.kappa(graph).kappa) == (2, 0)


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]"])
def test_a_short_float_is_the_decimal_that_it_prints_as(dtype):
    assert rm.solve(path_frame(400).assign(weight=0.1).astype({"weight": dtype})).value == 20


def test_budgets_name_mixed_labels_and_those_of_dropped_rows(tmp_path):
    (tmp_path / "budgets.csv").write_text("kind,label,budget\nvertex,a,2\n")
    assert rm.solve([("a", 1, "x"), ("a", 2, "y")], budgets=tmp_path / "budgets.csv").value == 2
    with pytest.warns(rm.InputWarning):
        assert rm.solve([(1, 2, "x"), (3, None, "y")], skip_incomplete=True, color_budget={"y": 2}).value == 1


def test_budgets_may_name_a_side(tmp_path):
    edges = [(1, 1, "a"), (1, 2, "b"), (2, 1, "c")]
    assert rm.solve(edges, two_sided=True, budgets={"u": {1: 0}}).matching == [(2, 1, "c", 1)]
    assert rm.solve(edges, two_sided=True, vertex_budget={1: 2}).value == 3
    (tmp_path / "budgets.csv").write_text("kind,label,budget\nv,1,0\n")
    assert rm.solve(edges, two_sided=True, budgets=tmp_path / "budgets.csv").matching == [(1, 2, "b", 1)]


@pytest.mark.parametrize(
    ("weights", "value"),
    [
        ([1, 2], 3),
        ([2**60, 1], 2**60 + 1),
        ([0.1, 0.2], 0.3),
        ([1.0, 2], 3.0),
        ([Decimal("0.1"), 2], Decimal("2.1")),
        ([np.float32(0.1), np.float64(0.2)], 0.3),
        ([np.uint8(200), np.int64(100)], 300),
        ([True, -4], 1),
        ([1e15, 0.125], 1e15 + 0.125),
    ],
)
def test_a_sum_is_exact_and_has_the_type_of_its_weights(weights, value):
    edges = [(i, -i, i, weight) for i, weight in enumerate(weights, 1)]
    best = rm.solve(edges)
    assert (best.value, type(best.value), best.bound) == (value, type(value), value)
    assert rm.verify(edges, best)


def test_rounding_is_a_warning():
    edges = [(i, -i, i, i / 7) for i in range(1, 200)]
    with pytest.warns(rm.InputWarning, match="rounded"):
        best = rm.solve(edges)
        assert abs(best.value - 199 * 100 / 7) <= best.rounding_error
        assert rm.verify(edges, best)
        assert rm.solve([(1, 2, 3, 1.26)], round=1).value == 1.3
        assert rm.solve([(1, 2, 3, 10**30 + 1)], round=-20).value == 10**30


def test_no_edges_are_an_instance():
    for nothing in ([], nx.Graph(), path_frame(0), np.empty((0, 3))):
        assert (rm.solve(nothing).value, rm.solve(nothing).matching, rm.kappa(nothing).kappa) == (0, [], 0)


def test_a_file_is_read_as_the_program_reads_it(tmp_path):
    edges = random_edges(3)
    path = write_csv(tmp_path / "edges.csv", edges)
    assert rm.solve(path).value == rm.solve(str(path), columns="1,2,3,4", header=True).value == rm.solve(edges).value
    assert rm.solve(path, u="u", v="v", color="color").value == rm.solve(edges, weight=None).value
    nx.write_graphml(nx.Graph([(1, 2, {"slot": "a", "cost": 2.5})]), tmp_path / "graph.graphml")
    assert rm.solve(tmp_path / "graph.graphml", color="slot", weight="cost").matching == [("1", "2", "a", 2.5)]
    assert rm.solve(ROOT / "examples/interviews.csv", budgets=ROOT / "examples/rooms.csv").value == 45
    with pytest.raises(FileNotFoundError):
        rm.solve(tmp_path / "absent.csv")
    path.write_text("u,v,color\na,b,c\nd,,f\n")
    with pytest.raises(rm.Error, match=r"line 3.*skip_incomplete=True"):
        rm.solve(path)


def test_an_unused_weight_column_is_a_warning():
    with pytest.warns(rm.InputWarning, match="'weight' is not used"):
        assert rm.solve(path_frame(6), u="u", v="v", color="color").value == 3


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("dtype", "gap"), [(float, np.nan), (object, None), (object, pd.NA), ("Int64", pd.NA), (object, Decimal("NaN"))]
)
def test_a_gap_in_a_frame_names_its_row(size, name, dtype, gap):
    frame = path_frame(size).astype({name: dtype}).set_axis([f"r{row}" for row in range(size)])
    frame.loc[[f"r{size - 2}", f"r{size - 1}"], name] = gap
    with pytest.raises(rm.Error, match=rf"in row {size - 2} \(index 'r{size - 2}'\) has no '{name}'"):
        rm.solve(frame)


@pytest.mark.parametrize(
    ("graph", "keywords", "error", "message"),
    [
        (nx.Graph([(1, 2, {"slot": 1}), (3, 4, {})]), {"color": "slot"}, rm.Error, "the edge (3, 4) has no 'slot'"),
        (nx.Graph([(1, 2, {"slot": 1})]), {}, rm.Error, "the edge (1, 2) has 'slot'"),
        (nx.MultiGraph([(1, 2, {"color": 1}), (1, 2, {"color": 2, "weight": 1})]), {}, rm.Error, "(1, 2, 0) has no"),
        (nx.Graph([(1, 2, {"color": 1})]), {"weight": "w"}, rm.Error, "no edge has the attribute 'w'"),
        (
            np.genfromtxt(["u,v,color", "1,2,"], delimiter=",", names=True, usemask=True, ndmin=1),
            {},
            rm.Error,
            "no 'color'",
        ),
        ([row for _, row in path_frame(2).iterrows()], {}, TypeError, "row 0 must be a tuple"),
        ([(1, 2, 3)], {"deleted": ["x --gap 1"]}, rm.Error, "the color 'x --gap 1'"),
        (ROOT / "examples/meetings.csv", {"columns": [0, 0, 2]}, rm.Error, "columns gives one column"),
        (nx.Graph([(1, 2, {"color": 1})]), {"two_sided": True}, rm.Error, "needs a directed graph"),
        ([(1, 2, 3, 1), (4, 5, 6, float("inf"))], {}, rm.Error, "(4, 5) in row 1: a weight of inf leaves no optimum"),
        ([(1, 2, 3, "7")], {}, TypeError, "(1, 2) in row 0 has '7' as its 'weight'"),
        ([(1, 2, 3, Fraction(1, 3))], {}, TypeError, "(1, 2) in row 0 has Fraction(1, 3)"),
        ([(1, 2, 3, 10**30)], {}, rm.Error, "round=-12"),
        ([(1, 2, ["red"])], {}, TypeError, "(1, 2) in row 0 has ['red'] as its 'color'"),
        ([(1, 2, 3), (4, 5)], {}, rm.Error, "(4, 5) in row 1 has 2 items"),
        ([(1, 2)], {}, rm.Error, "these have 2 items"),
        (["abc"], {}, TypeError, "row 0 must be a tuple"),
        ({1: 2}, {}, TypeError, "and not dict"),
        (np.ma.masked_equal([[1, 2, 3]], 3), {}, rm.Error, "row 0 has no 'color'"),
        (np.zeros(3), {}, rm.Error, "the shape (3,)"),
        (path_frame(3), {"color": "day"}, rm.Error, "no column is named 'day'"),
        (path_frame(3).rename(columns={"u": "home"}), {}, rm.Error, "which column is u"),
        ([(1, 2, 3)], {"color_budget": {"3": 2}}, rm.Error, "no edge has the color '3'"),
        ([(1, 2, 3)], {"color_budget": -1}, rm.Error, "color_budget must be from 0"),
        ([(1, 2, 3)], {"vertex_budget": {1: 1.5}}, TypeError, "the budget of 1 must be a whole number"),
        ([(1, 2, 3, 4)], {"minimize": True}, rm.Error, "minimize=True"),
        ([(1, 2, 3)], {"method": "fast"}, rm.Error, "one of auto, branch"),
        ([(1, 2, 3)], {"time_limit": -1}, rm.Error, "time_limit must be zero or more"),
        ([(1, 2, 3)], {"memory_limit": "much"}, rm.Error, "such as '4GiB'"),
        ([(1, 2, 3)], {"colour": 2}, TypeError, "'colour'"),
        ([(1, 2, 3)], {"header": True}, TypeError, "only for a file"),
    ],
)
def test_bad_input_is_named(graph, keywords, error, message):
    with pytest.raises(error, match=re.escape(message)):
        rm.solve(graph, **keywords)
