"""Matrices of weights and Latin squares: each cell is an edge between its row and its column."""

import sys
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from ._core import Error
from ._edges import as_list
from ._frames import Frame, frame_of
from ._messages import shown, warn
from ._table import Table, is_instance, is_missing

_HOLES = ("", ".", -1, "-1")


class _Cells(NamedTuple):
    """Those that are not empty, row by row."""

    row_labels: list[Hashable]
    column_labels: list[Hashable]
    rows: Any
    columns: Any
    values: Any


def _is_hole(cell: Any, latin: bool) -> bool:
    return is_missing(cell) or (cell in _HOLES if latin else isinstance(cell, str) and cell in _HOLES[:2])


def _of_lists(rows: Sequence[Any], row_labels: list[Hashable], column_labels: list[Hashable], latin: bool) -> _Cells:
    cells = _Cells(row_labels, column_labels, [], [], [])
    for label, row in zip(row_labels, rows, strict=True):
        if len(row) != len(column_labels):
            raise Error(f"row {shown(label)} has {len(row)} cells, but the first has {len(column_labels)}")
        for column, cell in zip(column_labels, row, strict=True):
            if not _is_hole(cell, latin):
                cells.rows.append(label)
                cells.columns.append(column)
                cells.values.append(cell)
    return cells


def _of_array(array: Any, latin: bool) -> _Cells:
    numpy = sys.modules["numpy"]
    if array.ndim != 2:
        raise Error(f"a matrix or a square has two dimensions, but this array has the shape {array.shape}")
    labels: list[list[Hashable]] = [list(range(size)) for size in array.shape]
    if array.dtype.kind not in "iuf":
        return _of_lists(array.tolist(), labels[0], labels[1], latin)
    values = numpy.asarray(array)
    filled = (values == values) & (values != -1 if latin else True)
    if is_instance(array, "numpy.ma", "MaskedArray"):
        filled &= ~numpy.ma.getmaskarray(array)
    rows, columns = filled.nonzero()
    return _Cells(labels[0], labels[1], rows, columns, values[filled])


def _of_sparse(matrix: Any) -> _Cells:
    if matrix.ndim != 2:
        raise Error(f"a matrix has two dimensions, but this one has the shape {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    filled = entries.data == entries.data
    rows, columns = entries.shape
    return _Cells(
        list(range(rows)), list(range(columns)), entries.row[filled], entries.col[filled], entries.data[filled]
    )


def _of_frame(frame: Frame, latin: bool) -> _Cells:
    names, columns = frame.names, [as_list(frame.column(at)) for at in range(len(frame.names))]
    height = len(columns[0]) if columns else 0
    labels: list[Hashable] = list(range(height)) if frame.keys is None else list(frame.keys)
    if frame.index_columns:
        levels = [columns[names.index(name)] for name in frame.index_columns]
        labels = levels[0] if len(levels) == 1 else list(zip(*levels, strict=True))
        columns = [cells for name, cells in zip(names, columns, strict=True) if name not in frame.index_columns]
        names = [name for name in names if name not in frame.index_columns]
    # Polars and Arrow have no index, and a frame that was read from a file may not have been given one.
    elif not latin and height > 0 and all(isinstance(cell, str) and cell not in _HOLES for cell in columns[0]):
        labels, names, columns = columns[0], names[1:], columns[1:]
    for kind, titles in (("rows", labels), ("columns", names)):
        if len(set(titles)) < len(titles):
            twice = next(title for title in titles if titles.count(title) > 1)
            raise Error(f"two {kind} have the label {shown(twice)}")
    return _of_lists(list(zip(*columns, strict=True)) if columns else [()] * height, labels, names, latin)


def _cells_of(grid: Any, latin: bool) -> _Cells:
    if (frame := frame_of(grid)) is not None:
        return _of_frame(frame, latin)
    if is_instance(grid, "numpy", "ndarray"):
        return _of_array(grid, latin)
    if is_sparse(grid) and not latin:
        return _of_sparse(grid)
    if isinstance(grid, list | tuple):
        # The symbols of a square's row may be the characters of a string.
        rows = [as_list(row) if is_instance(row, "numpy", "ndarray") else row for row in grid]
        if all(isinstance(row, Sequence) and (latin or not isinstance(row, str | bytes)) for row in rows):
            return _of_lists(rows, list(range(len(rows))), list(range(len(rows[0]) if rows else 0)), latin)
    what = "a Latin square must be" if latin else "a matrix must be a SciPy sparse one,"
    raise TypeError(f"{what} an array, a frame, a list of rows or a path, and not {shown(grid)}")


def is_sparse(value: Any) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def _warn_of_repeats(cells: _Cells) -> None:
    symbols = as_list(cells.values)
    for kind, lines in (("row", cells.rows), ("column", cells.columns)):
        seen = set()
        for place in zip(as_list(lines), symbols, strict=True):
            if place in seen:
                line, symbol = map(shown, place)
                warn(f"the symbol {symbol} is repeated in the {kind} {line}, so this is no Latin square")
                return
            seen.add(place)


def table_of_grid(grid: Any, latin: bool) -> Table:
    """Without labels, rows and columns are numbered from 0. The table of a matrix has no column of colors yet."""
    cells = _cells_of(grid, latin)
    if latin:
        _warn_of_repeats(cells)
    names = ["row", "column", "symbol" if latin else "weight"]
    vertices = cells.row_labels, cells.column_labels
    return Table([cells.rows, cells.columns, cells.values], names, is_graph=True, two_sided=True, vertices=vertices)
