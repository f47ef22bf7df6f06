"""The caller's rows with all their columns, whatever kind of object holds them."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from ._core import Error
from ._edges import as_list
from ._frames import Frame, frame_of, frame_of_mappings, rows_of_frame
from ._messages import shown
from ._rows import FrameRows, ListedRows, Rows
from ._sources import holds_rows, is_row_type
from ._table import is_instance


@dataclass
class Records:
    source: Any  # the caller's object, or what it yielded if it can be read only once
    frame: Frame
    size: int
    take: Callable[[list[int]], Rows]

    def column(self, name: Hashable, argument: str) -> Any:
        """A list, or an array of NumPy or pandas. `argument` is the one that names it."""
        names = self.frame.names
        if not names and self.size == 0:
            return []
        if names.count(name) != 1:
            listed = ", ".join(map(repr, names[:30])) + (", ..." if len(names) > 30 else "")
            many = "several columns are" if name in names else "no column is"
            raise Error(f"{argument}: {many} named {name!r}; the columns are {listed}")
        return self.frame.column(names.index(name))

    def describe(self, row: int) -> str:
        key = row if self.frame.keys is None else as_list(self.frame.keys[row : row + 1])[0]
        return f"row {row}" + ("" if shown(key) == str(row) else f" (index {shown(key)})")


def _frame_of_sequences(rows: list[Any]) -> Frame:
    for kind in set(map(type, rows)):
        if not is_row_type(kind):
            row = next(row for row, cells in enumerate(rows) if type(cells) is kind)
            raise TypeError(f"row {row} must be a dictionary or a tuple, like the others, and not {shown(rows[row])}")
    width = len(rows[0]) if rows else 0
    if len(set(map(len, rows))) > 1:
        row = next(row for row, cells in enumerate(rows) if len(cells) != width)
        raise Error(f"row {row} has {len(rows[row])} items, but the first has {width}")
    names = list(getattr(rows[0], "_fields", range(width))) if rows else []
    return Frame(names, lambda at: list(map(itemgetter(at), rows)))


def _listed(source: Any, rows: list[Any]) -> Records:
    frame = frame_of_mappings(rows) if rows and isinstance(rows[0], Mapping) else _frame_of_sequences(rows)
    return Records(source, frame, len(rows), lambda at: ListedRows([rows[row] for row in at], at, frame.names))


def _edges_as_rows(graph: Any) -> list[dict[Hashable, Any]]:
    edges = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    rows = []
    for *identity, attributes in edges:
        own: dict[Hashable, Any] = dict(zip(("u", "v", "key"), identity, strict=False))
        rows.append(own | {name: cell for name, cell in attributes.items() if name not in own})
    return rows


def records_of(value: Any) -> Records:
    if (frame := frame_of(value)) is not None:
        whole = frame.whole
        return Records(whole, frame, len(whole), lambda at: FrameRows(rows_of_frame(whole, at)))
    if is_instance(value, "networkx", "Graph"):
        return _listed(value, _edges_as_rows(value))
    if is_instance(value, "numpy", "ndarray"):
        if (names := value.dtype.names) is None:
            return _listed(value, value.tolist())
        rows = zip(*(as_list(value[name]) for name in names), strict=True)
        return _listed(value, [dict(zip(names, row, strict=True)) for row in rows])
    if not holds_rows(value):
        raise TypeError(
            "the rows must be a frame of pandas, Polars or Arrow, a list of dictionaries or tuples, or a path, "
            f"and not {type(value).__name__}"
        )
    listed = list(value)
    return _listed(listed, listed)
