"""The caller's edges as columns, from each kind of object that holds them.

NetworkX, pandas and NumPy are never imported here: whoever has one of their objects has imported them already.
"""

import contextlib
import re
import sys
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any

from ._core import Error
from ._edges import Selection, as_list
from ._messages import shown, warn

ROLES = ("u", "v", "color", "weight")
# So few rows are quicker to handle as lists than through NumPy.
_FEW_ROWS = 100
_PUNCTUATION = re.compile(r"[\W_]")
_USUAL_NAMES = {
    "u": {"u", "source", "src", "from", "node1", "vertex1"},
    "v": {"v", "target", "dst", "dest", "destination", "to", "node2", "vertex2"},
    "color": {"color", "colour", "label", "layer"},
    "weight": {"weight", "w"},
}


def is_missing(cell: Any) -> bool:
    """None, any NaN, and pandas' NA and NaT."""
    if cell is None:
        return True
    try:
        return bool(cell != cell)
    except (TypeError, ArithmeticError):  # pandas' NA has no truth, and a signaling NaN refuses to be compared
        return True
    except ValueError:  # an array
        return False


def _take(cells: Any, rows: Any) -> Any:
    return [cells[row] for row in rows] if isinstance(cells, list) else cells.take(rows)


@dataclass
class Table:
    columns: list[Any]  # u, v, color and perhaps weight: lists, or arrays of NumPy or pandas
    names: Sequence[Hashable] = ROLES  # of the columns, for messages
    keys: Any = None  # of a multigraph, or the index of a frame
    nodes: Collection[Hashable] | None = None  # of a graph, which may have some without an edge
    rows: list[int] | None = None  # the caller's number for each row, if some were dropped
    whole: "Table | None" = None  # and then the table before that
    weighed: bool = True  # If not, weights are only handed back.

    @property
    def read_columns(self) -> list[Any]:
        return self.columns if self.weighed else self.columns[:3]

    def __len__(self) -> int:
        return len(self.columns[0])

    def select(self, rows: Any) -> Selection:
        """`rows` is a list or a buffer of integers."""
        only_lists = all(type(cells) is list for cells in self.columns) and (
            self.keys is None or type(self.keys) is list
        )
        rows = list(rows) if only_lists else sys.modules["numpy"].array(rows, dtype="intp")
        u, v, color, *weight = [_take(column, rows) for column in self.columns]
        own_rows = rows if self.rows is None else _take(self.rows, rows)
        keys = None if self.keys is None else _take(self.keys, rows)
        return Selection(u, v, color, weight[0] if weight else [1] * len(rows), own_rows, keys)

    def describe(self, row: int) -> str:
        """Names an edge as its owner would."""
        [edge] = self.select([row]).edges()
        if self.nodes is not None:
            return "the edge " + shown((edge.u, edge.v) if self.keys is None else (edge.u, edge.v, edge.key))
        index = "" if self.keys is None or shown(edge.key) == str(edge.row) else f" (index {shown(edge.key)})"
        return f"the edge {shown((edge.u, edge.v))} in row {edge.row}{index}"

    def cell(self, row: int, column: int) -> Any:
        return as_list(_take(self.columns[column], [row]))[0]

    def lacks(self, row: int, column: int) -> Error:
        cell = self.cell(row, column)
        found = "" if cell is None else f", only {cell}"
        return Error(
            f"{self.describe(row)} has no {self.names[column]!r}{found}; skip_incomplete=True drops such edges"
        )

    def complete_rows(self) -> "Table":
        cells = zip(*map(as_list, self.read_columns), strict=True)
        rows = [row for row, edge in enumerate(cells) if not any(map(is_missing, edge))]
        keys = None if self.keys is None else _take(self.keys, rows)
        return replace(self, columns=[_take(column, rows) for column in self.columns], keys=keys, rows=rows, whole=self)


def is_instance(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))


def table_of(graph: Any, chosen: Mapping[str, Any], two_sided: bool, weighed: bool) -> Table:
    """`chosen` has the roles that the caller named."""
    if not weighed and chosen.keys() == set(ROLES[:3]):
        chosen = {**chosen, "weight": None}  # which needs no warning
    table = _of_any(graph, chosen, two_sided)
    table.weighed = weighed
    return table


def _of_any(graph: Any, chosen: Mapping[str, Any], two_sided: bool) -> Table:
    if type(graph) is not list:
        if is_instance(graph, "networkx", "Graph"):
            return _of_networkx(graph, chosen, two_sided)
        if is_instance(graph, "pandas", "DataFrame"):
            return _of_frame(graph, chosen)
        if is_instance(graph, "numpy", "ndarray"):
            return _of_array(graph, chosen)
        if isinstance(graph, Mapping | bytes) or not isinstance(graph, Iterable):
            raise TypeError(
                "the edges must be a NetworkX graph, a pandas frame, a NumPy array, tuples or a path, "
                f"and not {type(graph).__name__}"
            )
    return _of_rows(list(graph), chosen)


def _of_networkx(graph: Any, chosen: Mapping[str, Any], two_sided: bool) -> Table:
    if "u" in chosen or "v" in chosen:
        raise TypeError("a graph knows its endpoints, so it takes only color and weight, and not u or v")
    if two_sided and not graph.is_directed():
        raise Error("two_sided needs a directed graph, since an undirected one does not say which end is u")
    multiple = graph.is_multigraph()
    # Without iter(), list() would ask the view for its length, which walks all the edges once more.
    edges = list(iter(graph.edges(keys=True, data=True) if multiple else graph.edges(data=True)))
    attributes = list(map(itemgetter(-1), edges))
    color, weight = chosen.get("color", "color"), chosen.get("weight", "weight")
    names = ["u", "v"]
    for role, name in (("color", color), ("weight", weight)):
        if any(name in own for own in attributes) or (role == "color" and not edges):
            names.append(name)
        elif edges and (role == "color" or chosen.get(role) is not None):
            has = ", ".join(map(repr, attributes[0])) or "no attribute"
            first = shown(edges[0][:2])
            raise Error(
                f"no edge has the attribute {name!r}; the edge {first} has {has}. Name the right one with {role}="
            )
    columns = [list(map(itemgetter(end), edges)) for end in range(2)]
    columns += [[own.get(name) for own in attributes] for name in names[2:]]
    return Table(columns, names, list(map(itemgetter(2), edges)) if multiple else None, graph)


def _spelled(name: Hashable) -> str:
    return _PUNCTUATION.sub("", str(name)).lower()


def _has_usual_names(names: list[Any]) -> bool:
    return all(_USUAL_NAMES[role].intersection(map(_spelled, names)) for role in ROLES[:3])


def _choose_columns(names: list[Any], chosen: Mapping[str, Any]) -> list[Any]:
    """The names for u, v, color and perhaps weight."""
    if names in ([0, 1, 2], [0, 1, 2, 3]) and not chosen.keys() & set(ROLES[:3]):
        chosen = {**dict(zip(ROLES, names, strict=False)), **chosen}
    free = [(name, _spelled(name)) for name in names if name not in chosen.values()]
    picked = []
    for role in ROLES:
        usual = [name for name, spelled in free if spelled in _USUAL_NAMES[role]]
        if role == "weight" and role not in chosen and usual and chosen.keys() == set(ROLES[:3]):
            warn(f"the column {usual[0]!r} is not used, so every weight is 1; give weight={usual[0]!r} or weight=None")
        elif role == "weight" and chosen.get(role, usual or None) is None:
            pass
        elif role in chosen:
            if names.count(chosen[role]) != 1:
                many = "several columns are" if chosen[role] in names else "no column is"
                raise Error(f"{many} named {chosen[role]!r}; the columns are {', '.join(map(repr, names))}")
            picked.append(chosen[role])
        elif len(usual) == 1:
            picked.append(usual[0])
        else:
            raise Error(f"say which column is {role}, with {role}=; the columns are {', '.join(map(repr, names))}")
    return picked


def _of_frame(frame: Any, chosen: Mapping[str, Any]) -> Table:
    names = _choose_columns(list(frame.columns), chosen)
    columns = []
    for series in (frame[name] for name in names):
        dtype = series.dtype
        columns.append(
            series.values if is_instance(dtype, "numpy", "dtype") and dtype.kind not in "mM" else series.array
        )
    if len(frame) <= _FEW_ROWS:
        # Only these types come back as they were, when a result becomes a frame.
        columns = [cells.tolist() if cells.dtype.name in ("int64", "float64", "str") else cells for cells in columns]
    return Table(columns, names, frame.index)


def _positions(width: int, chosen: Mapping[str, Any]) -> list[int]:
    if width < 3 or (width > 4 and not chosen.keys() >= set(ROLES[:3])):
        raise Error(f"a row must be (u, v, color) or (u, v, color, weight), but these have {width} items")
    usual = dict(zip(ROLES, range(width), strict=False)) if not chosen.keys() >= set(ROLES[:3]) else {}
    positions = [position for role in ROLES if (position := {**usual, **chosen}.get(role)) is not None]
    for position in positions:
        if not isinstance(position, int) or not 0 <= position < width:
            raise Error(f"these rows have no names, and their positions go from 0 to {width - 1}, so not {position!r}")
    if len(positions) < 3 or len(set(positions)) < len(positions):
        raise Error("u, v, color and weight must be different positions; name them all")
    return positions


def _of_array(array: Any, chosen: Mapping[str, Any]) -> Table:
    numpy = sys.modules["numpy"]

    def plain(cells: Any) -> Any:
        """With None for what is masked."""
        if is_instance(cells, "numpy.ma", "MaskedArray") and numpy.ma.is_masked(cells):
            return numpy.where(numpy.ma.getmaskarray(cells), None, cells.data)
        return numpy.asarray(cells)

    if array.dtype.names is not None and array.ndim == 1:
        names = _choose_columns(list(array.dtype.names), chosen)
        return Table([plain(array[name]) for name in names], names)
    array = plain(array)
    if array.ndim != 2:
        if array.ndim == 1 and (array.dtype.kind == "O" or array.size == 0):
            return _of_rows(array.tolist(), chosen)
        raise Error(f"an array of edges needs a row for each, but this one has the shape {array.shape}")
    columns = [array[:, position] for position in _positions(array.shape[1], chosen)]
    if array.dtype.kind in "UT" and len(columns) > 3:
        columns[3] = numpy.array([_number_in(text) for text in columns[3].tolist()], dtype=object)
    return Table([as_list(column) for column in columns] if len(array) <= _FEW_ROWS else columns)


def _number_in(text: str) -> int | float | str:
    """An array with text labels has made text of its weights too."""
    for number_type in (int, float):
        with contextlib.suppress(ValueError):
            return number_type(text)
    return text


def _of_rows(rows: list[Any], chosen: Mapping[str, Any]) -> Table:
    if not rows:
        return Table([[], [], []])
    for kind in set(map(type, rows)) - {tuple, list}:
        if (
            issubclass(kind, str | bytes)
            or hasattr(kind, "keys")
            or not hasattr(kind, "__getitem__")
            or not hasattr(kind, "__len__")
        ):
            row = next(row for row, edge in enumerate(rows) if type(edge) is kind)
            raise TypeError(
                f"row {row} must be a tuple (u, v, color) or (u, v, color, weight), and not {shown(rows[row])}"
            )
    width = len(rows[0])
    if len(set(map(len, rows))) > 1:
        row = next(row for row, edge in enumerate(rows) if len(edge) != width)
        raise Error(f"the edge {shown(rows[row])} in row {row} has {len(rows[row])} items, but the first has {width}")
    fields = list(getattr(rows[0], "_fields", ()))
    if fields and (any(isinstance(name, str) for name in chosen.values()) or _has_usual_names(fields)):
        names = _choose_columns(fields, chosen)
        return Table([list(map(itemgetter(fields.index(name)), rows)) for name in names], names)
    positions = range(width) if not chosen and width in (3, 4) else _positions(width, chosen)
    return Table([list(map(itemgetter(position), rows)) for position in positions])
