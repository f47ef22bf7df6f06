"""Edges as they come back to the caller."""

from collections.abc import Hashable
from typing import Any, NamedTuple


class _Cells(NamedTuple):
    u: Any
    v: Any
    color: Any
    weight: Any


class Edge(_Cells):
    """The tuple `(u, v, color, weight)` of the caller's own objects.

    Attributes:
        row: The edge's position in the input, from 0; None for a file.
        key: Its key in a multigraph, or its label in the index of a frame; otherwise None.
    """

    row: int | None = None
    key: Hashable = None


def as_list(cells: Any) -> list[Any]:
    """The objects of a list or an array. NumPy would turn its dates into integers, and lengthen its short floats."""
    if isinstance(cells, list):
        return cells
    dtype = cells.dtype
    if dtype.kind == "f" and getattr(dtype, "itemsize", 8) != 8:
        own_type = getattr(dtype, "numpy_dtype", dtype).type
        return [own_type(cell) if isinstance(cell, float) else cell for cell in cells]
    return list(cells) if dtype.kind in "mM" else cells.tolist()


class Selection(NamedTuple):
    """Some edges, column by column. It is quick to make even for a million, which Edge objects are not."""

    u: Any
    v: Any
    color: Any
    weight: Any
    rows: Any = None
    keys: Any = None

    def edges(self) -> list[Edge]:
        edges = list(map(Edge, as_list(self.u), as_list(self.v), as_list(self.color), as_list(self.weight)))
        if self.rows is not None:
            for edge, row in zip(edges, as_list(self.rows), strict=True):
                edge.row = row
        if self.keys is not None:
            for edge, key in zip(edges, as_list(self.keys), strict=True):
                edge.key = key
        return edges
