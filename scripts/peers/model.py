"""The natural 0-1 models that the peers solve."""

import csv
import json
import subprocess
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

Edge = tuple[str, str, str]


@dataclass(frozen=True)
class Problem:
    """As the options of `rainbow solve`."""

    color_budget: int = 1
    vertex_budget: int = 1
    budgets: dict[tuple[str, str], int] = field(default_factory=dict)  # by kind and label
    size: int | None = None
    perfect: bool = False
    minimize: bool = False


@dataclass
class Row:
    """From `least` to `most` of these variables are 1."""

    members: list[int]
    least: int
    most: int


@dataclass
class Model:
    maximize: bool
    weights: list[float]
    rows: list[Row]
    colors: list[str] = field(default_factory=list)  # by variable, for covering
    sufficient: list[str] | None = None  # a deletion set, where a cover of the rows need not be one


@dataclass
class Answer:
    proved: bool  # optimal, or infeasible if nothing is chosen
    chosen: list[int] | None
    seconds: float  # of the solver alone
    bound: float | None = None


def read_edges(path: Path, columns: str, keep_least: bool) -> dict[Edge, int]:
    """Reads a clean table with whole weights. Without `columns` it has the header u,v,color[,weight]."""
    lines = path.read_text(encoding="utf-8").splitlines()
    rows = list(csv.reader(lines)) if "," in lines[0] else [line.split() for line in lines]
    names = columns.split(",") if columns else rows[0]
    numbered = all(name.isdigit() for name in names)
    places = [int(name) - 1 if numbered else rows[0].index(name) for name in names]
    edges: dict[Edge, int] = {}
    for row in rows if numbered else rows[1:]:
        u, v, color = (row[place] for place in places[:3])
        weight = Decimal(row[places[3]]) if len(places) > 3 else Decimal(1)
        if weight != int(weight):
            raise ValueError(f"{path}: the weight {weight} is not whole")
        edge = (min(u, v), max(u, v), color)
        if u != v:
            edges[edge] = (min if keep_least else max)(int(weight), edges.get(edge, int(weight)))
    return edges


def read_budgets(path: Path) -> dict[tuple[str, str], int]:
    """Reads a clean table with the header kind,label,budget."""
    with path.open(newline="", encoding="utf-8") as file:
        return {(row["kind"], row["label"]): int(row["budget"]) for row in csv.DictReader(file)}


def matching_model(edges: dict[Edge, int], problem: Problem) -> Model:
    members: dict[tuple[str, str], list[int]] = defaultdict(list)
    for number, (u, v, color) in enumerate(edges):
        for key in (("vertex", u), ("vertex", v), ("color", color)):
            members[key].append(number)
    rows = [] if problem.size is None else [Row(list(range(len(edges))), problem.size, problem.size)]
    for (kind, label), own in members.items():
        most = problem.budgets.get((kind, label), problem.color_budget if kind == "color" else problem.vertex_budget)
        least = most if problem.perfect and kind == "vertex" else 0
        if least > 0 or len(own) > most:
            rows.append(Row(own, least, most))
    return Model(not problem.minimize, list(edges.values()), rows)


def covering_model(sets: list[list[str]]) -> Model:
    numbers: dict[str, int] = {}
    rows = [[numbers.setdefault(color, len(numbers)) for color in colors] for colors in sets]
    return Model(False, [1] * len(numbers), [Row(row, 1, len(row)) for row in rows], list(numbers))


def vertex_cover_model(edges: dict[Edge, int]) -> Model:
    """Recovers the graph behind Theorem 7's gadgets: of each 4-cycle's two opposite pairs, the more common colors."""
    sizes = Counter(color for _, _, color in edges)
    at: dict[str, list[Edge]] = defaultdict(list)
    for edge in edges:
        at[edge[0]].append(edge)
        at[edge[1]].append(edge)
    pairs: set[tuple[str, ...]] = set()
    for edge in edges:
        sides = [other for end in edge[:2] for other in at[end] if other != edge]
        opposite = next(other for end in sides[0][:2] for other in at[end] if other not in (edge, sides[0]))
        both = (tuple(sorted((edge[2], opposite[2]))), tuple(sorted(side[2] for side in sides)))
        pairs.add(max(both, key=lambda pair: (sum(sizes[color] for color in pair), pair)))
    return covering_model([list(pair) for pair in sorted(pairs)])


def obstruction_model(rainbow: str, path: Path, columns: str, graph_class: str) -> Model:
    """The obstructions that rainbow ended with, which are enough to prove its answer."""
    command = [rainbow, "kappa", str(path), "--class", graph_class, "--method", "hitting-set", "--obstructions"]
    command += ["--without", "cycle-rank", "--json", "--threads", "1", *(["--columns", columns] if columns else [])]
    result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    model = covering_model(result["obstructions"])
    model.sufficient = result["deleted"]
    return model
