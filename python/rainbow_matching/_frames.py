"""Frames of pandas, Polars and Arrow, behind one face.

None of those libraries is imported here: whoever has one of their objects has imported it already.
"""

import itertools
import sys
from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple

from ._messages import shown
from ._table import is_instance

# So few rows are quicker to handle as lists than through NumPy.
FEW_ROWS = 100


class Frame(NamedTuple):
    names: list[Hashable]
    column: Callable[[int], Any]  # by position: a list, or an array of NumPy or pandas
    keys: Any = None  # the index of pandas
    index_columns: tuple[Hashable, ...] = ()  # in which Arrow keeps that index
    whole: Any = None  # the library's own frame


def _pandas_column(series: Any) -> Any:
    dtype = series.dtype
    cells = series.values if is_instance(dtype, "numpy", "dtype") and dtype.kind not in "mM" else series.array
    # Only these types come back as they were, when a result becomes a frame.
    return cells.tolist() if len(cells) <= FEW_ROWS and cells.dtype.name in ("int64", "float64", "str") else cells


def _polars_column(series: Any) -> Any:
    is_plain = (series.dtype.is_integer() or series.dtype.is_float()) and series.null_count() == 0
    if "numpy" in sys.modules and is_plain and str(series.dtype) not in ("Int128", "UInt128"):
        return series.to_numpy()
    return series.to_list()


def _arrow_column(cells: Any) -> Any:
    types = sys.modules["pyarrow"].types
    if (
        "numpy" in sys.modules
        and (types.is_integer(cells.type) or types.is_floating(cells.type))
        and not cells.null_count
    ):
        return cells.to_numpy()
    return cells.to_pylist()


def frame_of(value: Any) -> Frame | None:
    if is_instance(value, "pandas", "DataFrame"):
        names = list(value.columns)
        by_name = value.columns.is_unique and value.columns.nlevels == 1  # which is the quicker way
        return Frame(
            names,
            lambda at: _pandas_column(value[names[at]] if by_name else value.iloc[:, at]),
            value.index,
            whole=value,
        )
    if is_instance(value, "polars", "LazyFrame"):
        value = value.collect()
    if is_instance(value, "polars", "DataFrame"):
        return Frame(list(value.columns), lambda at: _polars_column(value.to_series(at)), whole=value)
    if is_instance(value, "pyarrow", "RecordBatchReader"):
        value = value.read_all()
    if is_instance(value, "pyarrow", "Table") or is_instance(value, "pyarrow", "RecordBatch"):
        names = list(value.schema.names)
        index = tuple(name for name in (value.schema.pandas_metadata or {}).get("index_columns", ()) if name in names)
        return Frame(names, lambda at: _arrow_column(value.column(at)), index_columns=index, whole=value)
    return None


def frame_of_mappings(rows: list[Any]) -> Frame:
    """A key that a row lacks is a missing value."""
    if not all(issubclass(kind, Mapping) for kind in set(map(type, rows))):
        row = next(row for row, cells in enumerate(rows) if not isinstance(cells, Mapping))
        raise TypeError(f"row {row} must be a dictionary, as the first is, and not {shown(rows[row])}")
    names = list(dict.fromkeys(itertools.chain.from_iterable(rows)))
    return Frame(names, lambda at: [row.get(names[at]) for row in rows])


def rows_of_frame(whole: Any, positions: list[int]) -> Any:
    """A frame of the same library."""
    if is_instance(whole, "pandas", "DataFrame"):
        return whole.take(positions)
    if is_instance(whole, "polars", "DataFrame"):
        return whole[positions] if positions else whole.clear()
    return whole.take(sys.modules["pyarrow"].array(positions, "int64"))
