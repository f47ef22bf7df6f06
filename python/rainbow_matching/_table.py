"""The caller's edges as columns."""

import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ._core import Error
from ._edges import Selection, as_list
from ._messages import shown

ROLES = ("u", "v", "color", "weight")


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
    is_graph: bool = False
    two_sided: bool = False  # whatever the caller says
    vertices: tuple[list[Hashable], list[Hashable]] = field(default_factory=lambda: ([], []))  # by side, edge or not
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
        if self.is_graph:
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
        dropped = sorted(set(range(len(self))).difference(rows))
        u, v = (
            [*known, *(end for end in as_list(_take(ends, dropped)) if not is_missing(end))]
            for known, ends in zip(self.vertices, self.columns, strict=False)
        )
        columns = [_take(column, rows) for column in self.columns]
        return replace(self, columns=columns, keys=keys, vertices=(u, v), rows=rows, whole=self)


def is_instance(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))
