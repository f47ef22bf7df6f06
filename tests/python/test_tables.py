"""What a table of choices may be made of, what comes back, and how faults are named."""

import datetime as dt
import pickle
import re
from collections import defaultdict, namedtuple
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support import PENTAGON, program, write_csv

import rainbow_matching as rm

BIDS = [
    {"paper": 1, "reviewer": "Ann", "score": 5, "note": "a"},
    {"paper": 1, "reviewer": "Bo", "score": 4, "note": "b"},
    {"paper": 2, "reviewer": "Ann", "score": 3, "note": "c, d"},
    {"paper": 2, "reviewer": "Bo", "score": 1, "note": "e"},
]
ONE_EACH = {"per": {"paper": (1, 1), "reviewer": 1}, "weight": "score"}
TIMES = {"during": ("start", "end"), "at_once": 1}


@pytest.fixture
def bids_file(tmp_path):
    pd.DataFrame(BIDS).to_csv(tmp_path / "bids.csv", index=False)
    return tmp_path / "bids.csv"


def test_each_library_gets_its_own_rows_back():
    frame = pd.DataFrame(BIDS, index=list("wxyz")).astype({"reviewer": "category"})
    pd.testing.assert_frame_equal(rm.solve(frame, **ONE_EACH).to_frame(), frame[1:3])
    assert rm.solve(pl.LazyFrame(BIDS), **ONE_EACH).to_frame().equals(pl.DataFrame(BIDS[1:3]))
    table = pa.Table.from_pylist(BIDS)
    assert rm.solve(table.to_reader(), **ONE_EACH).to_frame().equals(table[1:3])
    best = rm.solve(iter(BIDS), **ONE_EACH)
    assert best.rows[0] is BIDS[1]
    pd.testing.assert_frame_equal(best.to_frame(), pd.DataFrame(BIDS[1:3], index=[1, 2]))


def test_a_file_gives_its_rows_back_and_agrees_with_the_program(bids_file):
    best = rm.solve(bids_file, **ONE_EACH)
    pd.testing.assert_frame_equal(best.to_frame(), pd.DataFrame(BIDS[1:3], index=[1, 2]))
    assert best.rows[1] == {"paper": "2", "reviewer": "Ann", "score": "3", "note": "c, d"}
    printed = program("solve", bids_file, "--per", "paper=1..1", "--per", "reviewer=1", "--weight", "score")
    assert (printed["value"], printed["chosen"]) == (best.value, [at + 1 for at in best.chosen])
    assert rm.solve(bids_file, per={0: (1, 1), 1: 1}, weight=2, header=True) == best


def test_tuples_arrays_and_graphs_are_tables_too():
    tuples = [tuple(row.values()) for row in BIDS]
    assert rm.solve(tuples, per={0: 1, 1: 1}, weight=2).rows == tuples[1:3]
    assert rm.solve([namedtuple("Bid", BIDS[0])(*row) for row in tuples], **ONE_EACH).chosen == [1, 2]
    assert rm.solve(pd.DataFrame(BIDS).to_records(index=False), **ONE_EACH).rows == BIDS[1:3]
    assert rm.solve(nx.path_graph(4), per={"u+v": 1}).rows == [{"u": 0, "v": 1}, {"u": 2, "v": 3}]


@pytest.mark.parametrize("make", [list, pd.DataFrame, pl.DataFrame, pa.Table.from_pylist])
def test_a_result_prints_pickles_and_may_be_empty(make):
    best = rm.solve(make(BIDS), **ONE_EACH)
    assert repr(best).splitlines()[-1].split() == ["2", "2", "Ann", "3", "c,", "d"]
    copy = pickle.loads(pickle.dumps(best))
    assert copy == best and copy.rows == BIDS[1:3] and not hasattr(best, "matching")
    nothing = rm.solve(make(BIDS), per={"paper": (3, 3)})
    assert (nothing.status, nothing.chosen, nothing.to_frame().shape) == ("infeasible", [], (0, 4))


def test_a_table_may_have_no_rows():
    for table in ([], pd.DataFrame(BIDS)[:0], pl.DataFrame(BIDS).clear()):
        assert (rm.solve(table, **ONE_EACH).value, rm.count(table, **ONE_EACH).count) == (0, 1)


@pytest.mark.parametrize(
    "arguments",
    [
        {"per": {"paper": 1, "reviewer": {"Ann": 2}}},
        {"per": {"paper": "1..1", "reviewer": pd.Series({"Ann": 2.0, "Bo": np.inf})}},
        {"per": {"paper": 1, "reviewer": defaultdict(lambda: (2, None), Bo=0)}},
        {"per": ["paper=1", "reviewer=1"], "budgets": {"reviewer": {"Ann": "0..2"}}},
        {"per": {"paper": 1, "reviewer": 1}, "budgets": {"reviewer": defaultdict(lambda: 2)}},
        {"per": {("paper", "reviewer"): pd.Series({(1, "Bo"): 0, (2, "Bo"): 0})}},
        {"per": {"paper,reviewer": 0}, "budgets": {("paper", "reviewer"): {(1, "Ann"): 1, "2,Ann": 1}}},
    ],
)
def test_single_labels_have_limits_of_their_own(arguments, bids_file):
    for table in (BIDS, bids_file):
        assert rm.solve(table, weight="score", **arguments).chosen == [0, 2]


def test_a_file_of_budgets_serves_rows_in_memory(tmp_path):
    (tmp_path / "b.csv").write_text("kind,label,budget\nreviewer,Ann,2..2\n")
    assert rm.solve(BIDS, budgets=tmp_path / "b.csv", **ONE_EACH).chosen == [0, 2]


@pytest.mark.parametrize(
    ("cells", "split"),
    [
        ([["a;b", 1], [1.0, " "], {"a", "b", "1"}, None], None),
        ([np.array([1, 2]), np.array([2]), np.array([3]), np.array([])], None),
        (["a; b", "b;c", "d", ""], "who"),
        ([("a", "b"), "b ;c", frozenset("d"), float("nan")], ["who"]),
    ],
)
def test_a_cell_may_list_labels(cells, split):
    rows = [{"who": cell, "w": 4 - row} for row, cell in enumerate(cells)]
    for table in (rows, pd.DataFrame(rows)):
        assert rm.solve(table, per={"who": 1}, weight="w", split=split).chosen == [0, 2, 3]


@pytest.mark.parametrize("cell", ["a;b", ("a", "b")])
def test_a_list_that_is_not_split_gets_a_warning(cell):
    with pytest.warns(rm.InputWarning, match=re.escape("give split=['who']")):
        assert rm.solve([{"who": cell}, {"who": "a"}], per={"who": 1}).value == 2


def test_pooled_columns_compare_labels_as_python_does():
    frame = pd.DataFrame({"a": [1, 2, 3], "b": [2.0, None, None], "c": ["3", None, ""]})
    assert rm.count(frame, per={"a+b+c": 1}).count == 6
    assert rm.solve(frame.rename(columns={"a": "a+b"}), per={"a+b": 1}).value == 3


HOURS = [(8, 10), (9, 11), (10, 12)]


@pytest.mark.parametrize("make", [list, pd.DataFrame, pl.DataFrame, pa.Table.from_pylist])
@pytest.mark.parametrize(
    "moment",
    [
        lambda hour: hour / 10,
        Decimal,
        lambda hour: dt.date(2025, 3, hour),
        lambda hour: dt.datetime(2025, 3, 1, 8, 0, 0, hour),
        lambda hour: dt.datetime(2025, 3, 1, hour, tzinfo=dt.UTC),
        dt.time,
        lambda hour: dt.timedelta(hours=5 * hour),
        lambda hour: f"{hour}:30",
    ],
)
def test_times_of_every_kind_exclude_their_end(make, moment):
    table = make([{"start": moment(start), "end": moment(end)} for start, end in HOURS])
    assert rm.solve(table, **TIMES).chosen == [0, 2]


def test_zones_and_units_of_time_are_compared_exactly():
    start, end = (np.datetime64("2025-03-01T00") + np.array(hours) for hours in zip(*HOURS, strict=True))
    assert rm.solve([{"start": a, "end": b} for a, b in zip(start, end, strict=True)], **TIMES).chosen == [0, 2]
    frame = pd.DataFrame({"start": pd.to_datetime(start, utc=True), "end": pd.to_datetime(end, utc=True)})
    frame["end"] = frame.end.dt.tz_convert(dt.timezone(dt.timedelta(hours=-5)))
    assert rm.solve(frame, **TIMES).chosen == [0, 2]
    assert rm.solve(frame.assign(end=frame.end + pd.Timedelta(1, "ns")), **TIMES).value == 1


def test_each_limit_at_once_may_have_its_own_times():
    rows = [{"a": 0, "b": 2, "c": row, "d": row + 1, "room": row // 2} for row in range(4)]
    assert rm.solve(rows, during=[("c", "d"), ("a", "b")], at_once={None: 1, "room": 1}).value == 2
    assert rm.solve(rows, during="c,d", at_once=["1", "room=1"]).value == 4


def test_a_sum_has_the_type_of_the_weights():
    for weights, total in (([0.1, 0.2], 0.3), ([Decimal("0.10"), 2], Decimal("2.1")), ([1e15, 0.01], 1e15 + 0.01)):
        rows = [{"a": row, "w": weight} for row, weight in enumerate(weights)]
        best = rm.solve(rows, per={"a": 1}, weight="w")
        assert (best.value, type(best.value)) == (total, type(total))
        assert rm.verify(rows, best, per={"a": 1}, weight="w")


def test_dropped_rows_keep_their_positions():
    rows = [{"a": 1, "w": -np.inf}, {"w": 9}, {"a": 1, "w": 2}]
    with pytest.warns(rm.InputWarning) as caught:
        best = rm.solve(rows, per={"a": 1}, weight="w", skip_incomplete=True)
    assert (best.chosen, best.rows) == ([2], rows[2:])
    messages = [str(warning.message) for warning in caught]
    assert messages == ["dropped 1 row that an infinite weight forbids", "dropped 1 incomplete row"]


def test_a_model_brings_its_sense_and_its_names(tmp_path):
    text = "Minimize\n obj: 3 x + 2 y\nSubject To\n one: x + y = 1\nBinary\n x y\nEnd\n"
    (tmp_path / "m.lp").write_text(text)
    best = rm.solve(tmp_path / "m.lp")
    assert (best.value, best.chosen, best.rows[0]["name"]) == (2, [1], "y")
    assert rm.verify(tmp_path / "m.lp", best) and rm.count(tmp_path / "m.lp").count == 2


def test_verify_counts_rows_from_zero():
    def reason(chosen, **more):
        return rm.verify(BIDS, {"chosen": chosen, "value": 7}, **ONE_EACH, **more).reason

    assert reason([2, 1]) is None
    assert reason([1, 1]) == "row 1 is chosen twice"
    assert "row 4 is not in the table" in reason([4])
    assert "'Ann'" in reason([0, 2])
    assert "lists edges" in rm.verify(BIDS, rm.solve(PENTAGON), **ONE_EACH).reason
    assert "lists rows" in rm.verify(PENTAGON, rm.solve(BIDS, **ONE_EACH)).reason


def test_a_proof_of_a_table_is_checked(tmp_path):
    best = rm.solve(BIDS, proof=tmp_path / "p.vipr", **ONE_EACH)
    assert rm.verify(BIDS, best, proof=tmp_path / "p.vipr", **ONE_EACH)
    assert not rm.verify(BIDS, best, proof=tmp_path / "p.vipr", per={"paper": 2, "reviewer": 1}, weight="score")


@pytest.mark.parametrize("task", [rm.kappa, rm.rank, lambda *table, **more: rm.export(*table, to="metis", **more)])
def test_a_task_on_conflicts_refuses_what_it_would_pass_over(task):
    with pytest.raises(rm.Error, match="all the labels of 'paper', and not a mapping"):
        task(BIDS, per={"paper": {1: 2}})
    with pytest.raises(rm.Error, match="cannot honor rows that are fixed"):
        task(GAMES, fixed="pin")


def test_an_exported_program_has_the_same_optimum(tmp_path):
    (tmp_path / "g.lp").write_text(rm.export(PENTAGON, vertex_budget=2))
    assert rm.solve(tmp_path / "g.lp").value == 5
    assert "p edge 5 5" in rm.export(PENTAGON, to="dimacs")
    with pytest.raises(rm.Error, match="knows only conflicts"):
        rm.export(PENTAGON, to="metis", size=2)


@pytest.mark.parametrize(
    ("change", "arguments", "error", "message"),
    [
        ({}, {"per": {"papr": 1}}, rm.Error, "per: no column is named 'papr'; the columns are 'paper', 'reviewer'"),
        ({}, {"split": "x"}, rm.Error, "split: no column is named 'x'"),
        ({}, {"per": {"paper": (3, 2)}}, rm.Error, "per['paper'] is (3, 2), which is empty"),
        ({}, {"per": {"paper": "2-8"}}, rm.Error, "per['paper']: '2-8' is not a range"),
        ({}, {"per": {"paper": range(2)}}, TypeError, "a pair (least, most)"),
        ({}, {"per": {"paper": {"1": 2}}}, rm.Error, "no row has the paper '1'"),
        ({}, {"per": 3}, TypeError, "per must be a mapping"),
        ({}, {"per": "paper"}, rm.Error, "per must be a mapping"),
        ({}, {"per": {}}, rm.Error, "nothing limits the rows"),
        ({}, {"budgets": {"note": {"a": 1}}}, rm.Error, "no key of per; those are 'paper', 'reviewer'"),
        ({}, {"color_budget": {"a": 1}}, rm.Error, "color_budget belongs to a graph"),
        ({}, {"perfect": True}, rm.Error, "perfect=True belongs to a graph"),
        ({}, {"u": "paper"}, rm.Error, "u belongs to a graph"),
        ({}, {"at_once": 1}, rm.Error, "at_once needs the columns"),
        ({}, {"during": ("a", "b")}, rm.Error, "during needs at_once"),
        ({}, {"during": "paper", "at_once": 1}, rm.Error, "during must be two columns"),
        ({}, {"during": "paper,score", "at_once": {"note": (1, 2)}}, rm.Error, "only an upper limit"),
        ({}, {"during": "paper,score", "at_once": 1}, rm.Error, "row 3 (index 'z'): the end '1' in column 'score'"),
        ({}, {"during": "note,score", "at_once": 1}, rm.Error, "row 0 (index 'w'): column 'note' has 'a', which is no"),
        ({}, {"fixed": "note"}, rm.Error, "row 0 (index 'w'): column 'note' has 'a'; a row is fixed by True"),
        ({"paper": None}, {}, rm.Error, "row 1 (index 'x'): column 'paper' has no value"),
        ({"score": None}, {}, rm.Error, "skip_incomplete=True"),
        ({"score": "4"}, {}, TypeError, "row 1 (index 'x'): column 'score' has '4', and a weight must be"),
        ({"paper": {"a": 1}}, {}, TypeError, "column 'paper' has {'a': 1}, and a label must be hashable"),
        ({"note": ["a"]}, {"color": "note"}, rm.Error, "a row has one color"),
    ],
)
def test_a_fault_names_its_column_and_row(change, arguments, error, message):
    frame = pd.DataFrame([BIDS[0], BIDS[1] | change, *BIDS[2:]], index=list("wxyz"))
    with pytest.raises(error, match=re.escape(message)):
        rm.solve(frame, **ONE_EACH | arguments)


GAMES = [
    {"u": "a", "v": "b", "color": 1, "weight": 2, "pin": None, "note": "first"},
    {"u": "b", "v": "c", "color": 2, "weight": 3, "pin": False, "note": "second"},
    {"u": "c", "v": "d", "color": 1, "weight": 1, "pin": None, "note": "third"},
]


def test_color_alone_leaves_a_graph_a_graph():
    best = rm.solve(pd.DataFrame(GAMES), color="color")
    assert (best.matching, best.chosen) == ([("b", "c", 2, 3)], [1])
    assert list(best.to_frame()) == ["u", "v", "color", "weight"]
    with pytest.raises(rm.Error, match="keep_rows=True"):
        _ = best.rows


def test_a_graph_gives_its_whole_rows_when_asked(tmp_path):
    pd.DataFrame(GAMES).to_csv(tmp_path / "g.csv", index=False)
    graph = nx.from_pandas_edgelist(pd.DataFrame(GAMES), "u", "v", True)
    for source in (GAMES, pl.DataFrame(GAMES), graph, tmp_path / "g.csv"):
        columns = {} if source is graph else {"columns": "u,v,color,weight"}
        best = rm.solve(source, keep_rows=True, fixed="pin", color_budget=2, **columns)
        assert list(best.to_frame()["note"]) == [row["note"] for row in best.rows] == ["first", "third"]
    with pytest.warns(rm.InputWarning, match="incomplete"):
        assert rm.solve([{"u": "z"}, *GAMES], keep_rows=True, skip_incomplete=True).rows == GAMES[1:2]


def test_a_row_fixes_the_edge_that_it_was_merged_into(tmp_path):
    rows = [("a", "b", 1, 1, True), ("b", "a", 1, 2, None), ("b", "c", 2, 9, None)]
    arguments = {"columns": [0, 1, 2, 3], "fixed": 4}
    with pytest.warns(rm.InputWarning, match="merged"):
        assert rm.solve(rows, **arguments).value == 2
    with pytest.raises(rm.Error, match="in row 3 is also in row 0, which fixes it the other way"):
        rm.solve([*rows, ("a", "b", 1, 1, "no")], **arguments)
    with pytest.raises(rm.Error, match="in row 3 must be chosen, but it is a loop"):
        rm.solve([*rows, ("z", "z", 1, 1, 1)], **arguments)
    assert rm.solve([("a", "b", 1, False), ("b", "c", 2, None)], fixed=3).chosen == [1]
    assert rm.solve(write_csv(tmp_path / "g.csv", PENTAGON), color_budget="1..").status == "infeasible"


def test_a_lower_limit_holds_in_a_large_matrix():
    costs = np.arange(1.0, 2501).reshape(50, 50)
    best = rm.solve(costs, format="matrix", vertex_budget=(1, 1), minimize=True)
    assert best.value == np.trace(costs)
