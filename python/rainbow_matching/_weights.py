"""Weights on their way to the engine, which holds them as exact decimals, and sums on their way back."""

import numbers
import operator
import sys
from decimal import Decimal
from typing import Any, TypeAlias

from . import _core
from ._edges import as_list
from ._messages import shown
from ._progress import Number
from ._table import Table, is_instance, is_missing

NumberType: TypeAlias = type[int] | type[float] | type[Decimal]

WEIGHT = 3  # the column


def exact_text(number: Any) -> tuple[str, NumberType] | None:
    """The decimal that a number stands for, which for a float is the one it prints as; None if it is no such number."""
    if isinstance(number, float):
        return float.__repr__(number), float
    if isinstance(number, Decimal):
        return str(number), Decimal
    if isinstance(number, numbers.Integral) and not is_instance(number, "numpy", "timedelta64"):
        return str(operator.index(number)), int
    if is_instance(number, "numpy", "floating"):
        return str(number), float
    if is_instance(number, "numpy", "bool_"):
        return str(int(number)), int
    return None


def _readable(cells: Any) -> Any:
    """The column in a form that the engine reads, or None."""
    if isinstance(cells, list):
        return cells
    numpy = sys.modules["numpy"]
    if not isinstance(cells, numpy.ndarray):
        if cells.dtype.kind not in "iuf" or cells.isna().any():
            return None
        cells = numpy.asarray(cells)
    if cells.dtype.kind == "O" or cells.dtype == numpy.float64:
        return cells
    return cells.astype("int64", copy=False) if numpy.can_cast(cells.dtype, "int64") else None


def number_column(cells: Any) -> _core.Column | None:
    """None unless the engine reads the numbers as they are."""
    readable = _readable(cells)
    return column if readable is not None and (column := _core.Column(readable)).kind in ("integer", "float") else None


def type_of_sum(types: set[NumberType]) -> NumberType:
    return Decimal if Decimal in types else float if float in types else int


def weight_column(table: Table) -> tuple[_core.Column, NumberType]:
    """The weights as the engine takes them, and the type of their sums."""
    cells = table.columns[WEIGHT]
    if (column := number_column(cells)) is not None:
        return column, int if column.kind == "integer" else float
    texts, types = [], set()
    for row, cell in enumerate(as_list(cells)):
        if is_missing(cell):
            raise table.lacks(row, WEIGHT)
        if (exact := exact_text(cell)) is None:
            raise TypeError(
                f"{table.describe(row)} has {shown(cell)} as its {table.names[WEIGHT]!r}, "
                "and a weight must be an int, a float or a Decimal"
            )
        texts.append(exact[0])
        types.add(exact[1])
    return _core.Column(texts), type_of_sum(types)


def unscaled(scaled: int, decimals: int, number_type: NumberType) -> Number:
    """The number scaled / 10^decimals."""
    if number_type is int:
        return scaled * int(10**-decimals) if decimals else scaled
    if number_type is float:
        return float(f"{scaled}e{-decimals}")
    return Decimal(f"{scaled}e{-decimals}")
