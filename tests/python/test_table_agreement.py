"""Tables of choices, and graphs with ranges and fixed edges, against trying every choice."""

import csv
import random
from collections import defaultdict

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support import random_edges

import rainbow_matching as rm

KEYS = {
    "a": lambda row: {row["a"]},
    "things": lambda row: set(row["things"]),
    "a+b": lambda row: {row["a"], row["b"]},
    ("a", "c"): lambda row: {(row["a"], row["c"])},
    ("a+b", "c"): lambda row: {(row["a"], row["c"]), (row["b"], row["c"])},
    ("things", "c"): lambda row: {(thing, row["c"]) for thing in row["things"]},
}
RANGES = [(0, 1), (0, 1), (0, 2), (0, 2), (0, 3), (1, 2), (1, None), (1, 1)]


def random_table(rng):
    """The rows, and the arguments that limit them."""
    rows = []
    # More than 14 rows are solved off the caller's thread, on as many threads as were asked for.
    for number in range(rng.choice([3, 7, 9, 16, 17])):
        start = rng.randrange(10)
        row = {"id": f"n{number}", "a": f"x{rng.randrange(4)}", "b": f"x{rng.randrange(5)}", "c": rng.randrange(3)}
        row |= {"things": [f"t{rng.randrange(7)}" for _ in range(rng.randrange(4))], "w": rng.randint(-4, 12)}
        rows.append(row | {"start": start, "end": start + rng.randrange(5), "pin": rng.choice([None] * 12 + [1, 0])})
    per = {key: rng.choice(RANGES) for key in rng.sample(list(KEYS), rng.randint(1, 2))}
    if len(rows) > 14:
        per["a"] = rng.choice([(0, 1), (1, 2), (0, 2)])
    key = rng.choice(list(per))
    if (labels := sorted(KEYS[key](rows[0]))) and rng.random() < 0.4:
        per[key] = defaultdict(lambda usual=per[key]: usual, {labels[0]: rng.choice([(0, 0), (1, 1), (0, 2)])})
    arguments = {"per": per, "weight": "w"}
    if rng.random() < 0.5:
        arguments |= {"during": ("start", "end"), "at_once": rng.choice([2, 3, {"c": 1}])}
    return rows, arguments | rng.choice([{}, {}, {"color": "b"}]) | rng.choice([{}, {"fixed": "pin"}])


def limits_of(rows, arguments):
    """Each is the set of its rows, the least and the most."""
    limits = []
    for key, budget in arguments["per"].items():
        for label in set().union(*map(KEYS[key], rows)):
            least, most = budget if isinstance(budget, tuple) else budget.get(label, budget.default_factory())
            members = {at for at, row in enumerate(rows) if label in KEYS[key](row)}
            limits.append((members, least, len(rows) if most is None else most))
    if "color" in arguments:
        limits += [({at for at, row in enumerate(rows) if row["b"] == own["b"]}, 0, 1) for own in rows]
    if "fixed" in arguments:
        limits += [({at}, row["pin"], row["pin"]) for at, row in enumerate(rows) if row["pin"] is not None]
    for own in rows if "at_once" in arguments else ():
        under_way = {at for at, row in enumerate(rows) if row["start"] <= own["start"] < row["end"]}
        if isinstance(most := arguments["at_once"], int):
            limits.append((under_way, 0, most))
        else:
            limits.append(({at for at in under_way if rows[at]["c"] == own["c"]}, 0, 1))
    return limits


def feasible_choices(count, limits):
    choices = [[]]
    for row in range(count):
        own = [(members, most) for members, _, most in limits if row in members]
        choices += [[*old, row] for old in choices if all(len(part.intersection(old)) < most for part, most in own)]
    return sorted(own for own in choices if all(len(part.intersection(own)) >= least for part, least, _ in limits))


def as_file(rows, path):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(row | {"things": ";".join(row["things"])} for row in rows)
    return path


@pytest.mark.parametrize("threads", [1, 2, 8])
@pytest.mark.parametrize("seed", range(50))
def test_a_table_agrees_with_brute_force(seed, threads, tmp_path):
    rng = random.Random(seed * 10 + threads)
    rows, arguments = random_table(rng)
    choices = feasible_choices(len(rows), limits_of(rows, arguments))
    makers = [list, pd.DataFrame, pl.DataFrame, pa.Table.from_pylist, lambda own: as_file(own, tmp_path / "t.csv")]
    table = makers[seed % 5](rows)
    arguments |= {"threads": threads} | ({"split": "things"} if seed % 5 == 4 else {})

    counted = rm.count(table, list=True, **arguments)
    assert (counted.count, counted.size, sorted(counted.matchings)) == (len(choices), None, choices)
    assert rm.count(table, **arguments).count == len(choices)
    largest = max(map(len, choices), default=0)
    for problem in ({}, {"size": 2, "minimize": True}, {"size": "max"}):
        size = largest if problem.get("size") == "max" else problem.get("size")
        values = {tuple(own): sum(rows[at]["w"] for at in own) for own in choices if size in (None, len(own))}
        best = rm.solve(table, **problem, **arguments)
        assert best.status == ("optimal" if values else "infeasible")
        assert best.value == (min if "minimize" in problem else max)(values.values(), default=None)
        assert best.value == values.get(tuple(best.chosen)) or not values
        assert [row["id"] for row in best.rows] == [f"n{at}" for at in best.chosen]
        assert rm.verify(table, best, **problem, **arguments)
        if size is not None:
            assert rm.count(table, size=problem["size"], **arguments).count == len(values)
    for _ in range(5):
        claim = sorted(rng.sample(range(len(rows)), rng.randint(0, 3)))
        result = {"chosen": claim, "value": sum(rows[at]["w"] for at in claim)}
        assert rm.verify(table, result, **arguments).valid == (claim in choices)


@pytest.mark.parametrize("threads", [1, 2, 8])
@pytest.mark.parametrize("seed", range(20))
def test_ranges_and_fixed_edges_of_a_graph_agree_with_brute_force(seed, threads, tmp_path):
    rng = random.Random(seed * 10 + threads)
    edges = random_edges(rng.random(), most=17, vertices=6, colors=3)
    pins = [rng.choice([None] * 8 + [1, 0]) for _ in edges]
    colors, vertices, own = rng.choice([(0, 2), (1, 2), (1, 1)]), rng.choice([(0, 1), (0, 2), (1, 2)]), (1, 3)
    limits = [({at}, pin, pin) for at, pin in enumerate(pins) if pin is not None]
    for label in {label for edge in edges for label in edge[:3]}:
        budget = own if label == edges[0][0] else colors if label[0] == "c" else vertices
        limits.append(({at for at, edge in enumerate(edges) if label in edge[:3]}, *budget))
    choices = feasible_choices(len(edges), limits)
    graph = pd.DataFrame(edges, columns=["u", "v", "color", "weight"]).assign(pin=pins)
    if seed % 2:
        graph.to_csv(tmp_path / "g.csv", index=False)
        graph = tmp_path / "g.csv"
    arguments = {"color_budget": colors, "vertex_budget": vertices, "budgets": {"vertex": {edges[0][0]: own}}}
    arguments |= {"fixed": "pin", "threads": threads, "columns": "u,v,color,weight"}

    best = rm.solve(graph, **arguments)
    assert best.value == max((sum(edges[at][3] for at in choice) for choice in choices), default=None)
    assert rm.verify(graph, best, **arguments)
    largest = max(map(len, choices), default=0)
    counted = rm.count(graph, list=True, **arguments)
    assert counted.count == len(counted.matchings) == sum(len(choice) == largest for choice in choices)


@pytest.mark.parametrize("threads", [1, 2, 8])
def test_a_table_of_many_batches_is_loaded_in_order(threads):
    frame = pd.DataFrame({"group": [row // 2 for row in range(40_000)], "w": [1.5, 2.5] * 20_000})
    best = rm.solve(frame, per={"group": 1}, weight="w", threads=threads)
    assert (best.value, best.chosen) == (50_000, list(range(1, 40_000, 2)))
    frame.loc[[20_000, 39_000], "w"] = None
    with pytest.raises(rm.Error, match="row 20000: column 'w' has no value"):
        rm.solve(frame, per={"group": 1}, weight="w", threads=threads)
