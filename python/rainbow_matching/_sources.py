"""Finds the columns in each kind of object that holds edges. What is not recognized is refused.

NetworkX and NumPy are never imported here: whoever has one of their objects has imported them already.
"""

import contextlib
import numbers
import re
import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, MappingView, Sequence, Set
from operator import itemgetter
from typing import Any, NamedTuple

from ._core import Error
from ._edges import as_list
from ._frames import FEW_ROWS, Frame, frame_of, frame_of_mappings
from ._grids import is_sparse, table_of_grid
from ._messages import shown, warn
from ._table import ROLES, Table, is_instance

_PUNCTUATION = re.compile(r"[\W_]")
_USUAL_NAMES = {
    "u": {"u", "source", "src", "from", "node1", "vertex1"},
    "v": {"v", "target", "dst", "dest", "destination", "to", "node2", "vertex2"},
    "color": {"color", "colour", "label", "layer"},
    "weight": {"weight", "w"},
}


class Reading(NamedTuple):
    """What the caller said about the edges."""

    chosen: Mapping[str, Any]  # the column of each role that was named
    uncolored: bool
    two_sided: bool
    format: str | None

    @property
    def roles(self) -> tuple[str, ...]:
        return ("u", "v", "weight") if self.uncolored else ROLES

    @property
    def needed(self) -> set[str]:
        return set(self.roles[:-1])

    @property
    def shape(self) -> str:
        return "(u, v) or (u, v, weight)" if self.uncolored else "(u, v, color) or (u, v, color, weight)"


def table_of(graph: Any, reading: Reading, weighed: bool) -> Table:
    if not weighed and reading.chosen.keys() == reading.needed:
        reading = reading._replace(chosen={**reading.chosen, "weight": None})  # which needs no warning
    if reading.format in ("matrix", "latin"):
        if reading.chosen or (reading.uncolored and reading.format == "latin"):
            raise Error(f"with format={reading.format!r} each cell is an edge, so there are no columns to choose")
        table = table_of_grid(graph, reading.format == "latin")
    elif reading.format in (None, "auto", "table"):
        table = _of_any(graph, reading)
    else:
        raise Error(f"only a file can have the format {reading.format!r}; other input may be 'matrix' or 'latin'")
    if reading.uncolored or reading.format == "matrix":
        in_lists = all(isinstance(cells, list) for cells in table.columns)
        table.columns.insert(2, list(range(len(table))) if in_lists else sys.modules["numpy"].arange(len(table)))
        table.names = [*table.names[:2], "color", *table.names[2:]]
    table.weighed = weighed
    return table


def holds_rows(value: Any) -> bool:
    """Other iterables may yield anything: the columns of a frame, the nodes of a graph, or the keys of a mapping."""
    if isinstance(value, bytes | bytearray | memoryview):
        return False
    is_edge_view = type(value).__module__ == "networkx.classes.reportviews" and "Edge" in type(value).__name__
    if (
        is_edge_view
        or isinstance(value, Sequence | Iterator | Set | MappingView)
        or any(is_instance(value, "pandas", kind) for kind in ("Series", "Index"))
    ):
        return True
    # A class of the caller's own, which does nothing but yield.
    return isinstance(value, Iterable) and not any(
        hasattr(value, name) for name in ("keys", "columns", "shape", "schema")
    )


def _of_any(graph: Any, reading: Reading) -> Table:
    if type(graph) is not list:
        if is_instance(graph, "networkx", "Graph"):
            return _of_networkx(graph, reading)
        if (frame := frame_of(graph)) is not None:
            return _of_frame(frame, reading)
        if is_instance(graph, "numpy", "ndarray"):
            return _of_array(graph, reading)
        if is_sparse(graph):
            raise TypeError("a sparse matrix is taken as weights by row and column, but only with format='matrix'")
        if not holds_rows(graph):
            raise TypeError(
                "the edges must be a NetworkX graph, a frame of pandas, Polars or Arrow, a NumPy array, tuples or a "
                f"path, and not {type(graph).__name__}"
            )
    return _of_rows(list(graph), reading)


def _of_networkx(graph: Any, reading: Reading) -> Table:
    chosen = reading.chosen
    if "u" in chosen or "v" in chosen:
        raise TypeError("a graph knows its endpoints, so it takes only color and weight, and not u or v")
    if reading.two_sided and not graph.is_directed():
        raise Error("two_sided needs a directed graph, since an undirected one does not say which end is u")
    multiple = graph.is_multigraph()
    # Without iter(), list() would ask the view for its length, which walks all the edges once more.
    edges = list(iter(graph.edges(keys=True, data=True) if multiple else graph.edges(data=True)))
    attributes = list(map(itemgetter(-1), edges))
    names = ["u", "v"]
    for role in reading.roles[2:]:
        name = chosen.get(role, role)
        if any(name in own for own in attributes) or (role == "color" and not edges):
            names.append(name)
        elif edges and (role == "color" or chosen.get(role) is not None):
            has = ", ".join(map(repr, attributes[0])) or "no attribute"
            first = shown(edges[0][:2])
            otherwise = ", or give color=None if there are no colors" if role == "color" else ""
            raise Error(
                f"no edge has the attribute {name!r}; the edge {first} has {has}. "
                f"Name the right one with {role}={otherwise}"
            )
    columns = [list(map(itemgetter(end), edges)) for end in range(2)]
    # Only its edges give a node a side. One without any is put on the first.
    met = {*columns[0], *columns[1]}
    isolated = [node for node in graph if node not in met] if len(met) < len(graph) else []
    columns += [[own.get(name) for own in attributes] for name in names[2:]]
    keys = list(map(itemgetter(2), edges)) if multiple else None
    return Table(columns, names, keys, is_graph=True, vertices=(isolated, []))


def _spelled(name: Hashable) -> str:
    return _PUNCTUATION.sub("", str(name)).lower()


def _has_usual_names(names: list[Any], reading: Reading) -> bool:
    return all(_USUAL_NAMES[role].intersection(map(_spelled, names)) for role in reading.needed)


def _is_numbered(names: list[Any], reading: Reading) -> bool:
    return names == list(range(len(names))) and len(names) - len(reading.needed) in (0, 1)


def _choose_columns(names: list[Any], reading: Reading) -> list[Any]:
    """The names for u, v, any color and perhaps weight."""
    chosen = reading.chosen
    if _is_numbered(names, reading) and not chosen.keys() & reading.needed:
        chosen = {**dict(zip(reading.roles, names, strict=False)), **chosen}
    free = [(name, _spelled(name)) for name in names if name not in chosen.values()]
    listed = ", ".join(map(repr, names[:30])) + (", ..." if len(names) > 30 else "")
    picked = []
    for role in reading.roles:
        usual = [name for name, spelled in free if spelled in _USUAL_NAMES[role]]
        if role == "weight" and role not in chosen and usual and chosen.keys() == reading.needed:
            warn(f"the column {usual[0]!r} is not used, so every weight is 1; give weight={usual[0]!r} or weight=None")
        elif role == "weight" and chosen.get(role, usual or None) is None:
            pass
        elif role in chosen:
            if names.count(chosen[role]) != 1:
                many = "several columns are" if chosen[role] in names else "no column is"
                raise Error(f"{many} named {chosen[role]!r}; the columns are {listed}")
            picked.append(chosen[role])
        elif len(usual) == 1:
            picked.append(usual[0])
        else:
            otherwise = {
                "u": ". For a matrix of weights, give format='matrix'",
                "color": ". If none is, give color=None",
            }
            raise Error(f"say which column is {role}, with {role}=; the columns are {listed}{otherwise.get(role, '')}")
    return picked


def _of_frame(frame: Frame, reading: Reading) -> Table:
    names = _choose_columns(frame.names, reading)
    table = Table([frame.column(frame.names.index(name)) for name in names], names, frame.keys)
    if _is_numbered(frame.names, reading):
        _warn_of_lookalikes(table, reading, could_be_matrix=True)
    return table


def _is_number(cell: Any) -> bool:
    return isinstance(cell, numbers.Number) and not isinstance(cell, bool)


def _warn_of_lookalikes(table: Table, reading: Reading, could_be_matrix: bool) -> None:
    """For columns that were taken by their order alone."""
    width = len(table.columns)
    if reading.chosen or reading.format == "table" or width < 3:
        return
    if len(table) == width:
        columns = [as_list(cells) for cells in table.columns]
        rows = list(zip(*columns, strict=True))
        with contextlib.suppress(TypeError):  # An unhashable label gets its own message.
            symbols = set(rows[0])
            is_latin = len(symbols) == width and all(set(line) == symbols for line in [*rows, *columns])
            if is_latin or (could_be_matrix and all(_is_number(cell) for row in rows for cell in row)):
                otherwise = "a Latin square, give format='latin'" if is_latin else "a matrix, give format='matrix'"
                warn(
                    f"the {width} by {width} cells were read as {width} edges; "
                    f"if they are {otherwise}, and if not format='table'"
                )
                return
    if width == 3 and not reading.uncolored:
        colors = as_list(table.columns[2][:FEW_ROWS])
        fractions = [cell for cell in colors if isinstance(cell, float) and cell == cell and not cell.is_integer()]
        if fractions and all(map(_is_number, colors)):
            warn(
                "the third item was read as the color, and every weight is 1, but it is a number such as "
                f"{fractions[0]}; if those are weights, give color=None, and if not color=2"
            )


def _positions(width: int, reading: Reading) -> list[int]:
    chosen, least = reading.chosen, len(reading.needed)
    if width < least or (width > least + 1 and not chosen.keys() >= reading.needed):
        otherwise = (
            "for a matrix or a Latin square, give format" if width > least else "without colors, give color=None"
        )
        raise Error(f"a row must be {reading.shape}, but these have {width} items; {otherwise}")
    usual = dict(zip(reading.roles, range(width), strict=False)) if not chosen.keys() >= reading.needed else {}
    positions = [position for role in reading.roles if (position := {**usual, **chosen}.get(role)) is not None]
    for position in positions:
        if not isinstance(position, int) or not 0 <= position < width:
            raise Error(f"these rows have no names, and their positions go from 0 to {width - 1}, so not {position!r}")
    if len(positions) < least or len(set(positions)) < len(positions):
        raise Error("u, v, color and weight must be different positions; name them all")
    return positions


def _of_array(array: Any, reading: Reading) -> Table:
    numpy = sys.modules["numpy"]

    def plain(cells: Any) -> Any:
        """With None for what is masked."""
        if is_instance(cells, "numpy.ma", "MaskedArray") and numpy.ma.is_masked(cells):
            return numpy.where(numpy.ma.getmaskarray(cells), None, cells.data)
        return numpy.asarray(cells)

    if array.dtype.names is not None and array.ndim == 1:
        names = _choose_columns(list(array.dtype.names), reading)
        return Table([plain(array[name]) for name in names], names)
    array = plain(array)
    if array.ndim != 2:
        if array.ndim == 1 and (array.dtype.kind == "O" or array.size == 0):
            return _of_rows(array.tolist(), reading)
        raise Error(f"an array of edges needs a row for each, but this one has the shape {array.shape}")
    columns = [array[:, position] for position in _positions(array.shape[1], reading)]
    if array.dtype.kind in "UT" and len(columns) == len(reading.roles):
        columns[-1] = numpy.array([_number_in(text) for text in columns[-1].tolist()], dtype=object)
    table = Table([as_list(column) for column in columns] if len(array) <= FEW_ROWS else columns, reading.roles)
    _warn_of_lookalikes(table, reading, could_be_matrix=True)
    return table


def _number_in(text: str) -> int | float | str:
    """An array with text labels has made text of its weights too."""
    for number_type in (int, float):
        with contextlib.suppress(ValueError):
            return number_type(text)
    return text


def is_row_type(kind: type) -> bool:
    """A column of a frame has a length and items too, and a name besides."""
    is_named = any(hasattr(kind, name) for name in ("keys", "name", "null_count")) and not issubclass(kind, tuple)
    return (
        not issubclass(kind, str | bytes) and not is_named and hasattr(kind, "__getitem__") and hasattr(kind, "__len__")
    )


def _names_suit_positions(fields: list[str], reading: Reading) -> bool:
    """Whether each field with the usual name of a role stands in that role's position."""
    return all(
        reading.roles[position : position + 1] == (role,)
        for position, field in enumerate(fields)
        for role in reading.roles
        if _spelled(field) in _USUAL_NAMES[role]
    )


def _of_named_rows(rows: list[Any], fields: list[str], reading: Reading) -> Table | None:
    """None if the fields are to be taken by position."""
    # What pandas' itertuples() yields starts with the frame's index.
    has_index = fields[0] == "Index" and "Index" not in reading.chosen.values()
    keys = list(map(itemgetter(0), rows)) if has_index else None
    if any(isinstance(name, str) for name in reading.chosen.values()) or _has_usual_names(fields, reading):
        names = _choose_columns(fields, reading)
        return Table([list(map(itemgetter(fields.index(name)), rows)) for name in names], names, keys)
    if not has_index or reading.chosen.keys() >= reading.needed:
        return None
    if not _names_suit_positions(fields[1:], reading):
        if _names_suit_positions(fields, reading):  # The index is u.
            return None
        _choose_columns(fields, reading)  # which asks for the names
    table = _of_rows([tuple(row[1:]) for row in rows], reading)
    table.keys = keys
    return table


def _of_rows(rows: list[Any], reading: Reading) -> Table:
    if not rows:
        return Table([[] for _ in reading.needed], reading.roles)
    if isinstance(rows[0], Mapping):
        return _of_frame(frame_of_mappings(rows), reading)
    kinds = set(map(type, rows))
    for kind in kinds - {tuple, list}:
        if not is_row_type(kind):
            row = next(row for row, edge in enumerate(rows) if type(edge) is kind)
            raise TypeError(f"row {row} must be a tuple {reading.shape}, and not {shown(rows[row])}")
    width = len(rows[0])
    if len(set(map(len, rows))) > 1:
        row = next(row for row, edge in enumerate(rows) if len(edge) != width)
        raise Error(f"the edge {shown(rows[row])} in row {row} has {len(rows[row])} items, but the first has {width}")
    fields = list(getattr(rows[0], "_fields", ()))
    if fields and (named := _of_named_rows(rows, fields, reading)) is not None:
        return named
    table = Table([list(map(itemgetter(position), rows)) for position in _positions(width, reading)], reading.roles)
    if not fields:
        _warn_of_lookalikes(table, reading, could_be_matrix=tuple not in kinds)
    return table
