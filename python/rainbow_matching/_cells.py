"""The weights, times and fixed marks of a table of choices, as the engine takes them."""

import datetime
import sys
from collections.abc import Callable, Hashable
from typing import Any

from . import _core
from ._core import Error
from ._edges import as_list
from ._messages import shown
from ._records import Records
from ._table import is_instance, is_missing
from ._weights import NumberType, exact_text, number_column, type_of_sum

_MARKS = {"1": True, "1.0": True, "yes": True, "true": True, "0": False, "0.0": False, "no": False, "false": False}


def is_empty(cell: Any) -> bool:
    return not cell if isinstance(cell, str) else is_missing(cell)


def _texts(records: Records, name: Hashable, cells: Any, text_of: Callable[[Any], str | None], rule: str) -> list[str]:
    texts = []
    for row, cell in enumerate(as_list(cells)):
        if (text := "" if is_empty(cell) else text_of(cell)) is None:
            raise TypeError(f"{records.describe(row)}: column {name!r} has {shown(cell)}, and {rule}")
        texts.append(text)
    return texts


def weights(records: Records, name: Hashable) -> tuple[_core.Column, NumberType]:
    """Also the type of their sums."""
    cells = records.column(name, "weight")
    if (column := number_column(cells)) is not None:
        return column, int if column.kind == "integer" else float
    types: set[NumberType] = set()

    def text_of(cell: Any) -> str | None:
        if (exact := exact_text(cell)) is None:
            return None
        types.add(exact[1])
        return exact[0]

    texts = _texts(records, name, cells, text_of, "a weight must be an int, a float or a Decimal")
    return _core.Column(texts, True), type_of_sum(types)


def _iso_texts(moments: Any, suffix: str = "") -> list[str]:
    """Of NumPy's dates. Hours alone would not be read as a time."""
    numpy = sys.modules["numpy"]
    texts = numpy.datetime_as_string(moments.astype(numpy.result_type(moments.dtype, "M8[s]")))
    return ["" if text == "NaT" else text + suffix for text in texts.tolist()]


def _time_text(cell: Any) -> str | None:
    if isinstance(cell, str):
        return cell.strip().encode(errors="backslashreplace").decode()
    if isinstance(cell, datetime.datetime) and cell.utcoffset() is not None:
        return cell.astimezone(datetime.UTC).isoformat()  # An old offset may have seconds, which ISO lacks.
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    if isinstance(cell, datetime.timedelta):
        return f"{cell // datetime.timedelta(microseconds=1) * 1000 + getattr(cell, 'nanoseconds', 0)}e-9"
    if is_instance(cell, "numpy", "datetime64"):
        return _iso_texts(cell.reshape(1))[0]
    if is_instance(cell, "numpy", "timedelta64"):
        return f"{cell.astype('m8[ns]').astype('int64')}e-9"
    return None if (exact := exact_text(cell)) is None else exact[0]


def times(records: Records, name: Hashable) -> _core.Column:
    """A duration counts as its seconds."""
    cells = records.column(name, "during")
    if is_instance(cells, "pandas.arrays", "DatetimeArray"):
        in_utc = cells.tz is not None
        texts = _iso_texts((cells.tz_convert(None) if in_utc else cells).to_numpy(), "Z" if in_utc else "")
    elif (column := number_column(cells)) is not None:
        return column
    else:
        texts = _texts(records, name, cells, _time_text, "a time must be a number, a date, a time or ISO text")
    return _core.Column(texts, True)


def fixed_marks(records: Records, name: Hashable) -> list[bool | None]:
    """Whether each row must be chosen, or must not; None if it is free."""
    marks: list[bool | None] = []
    for row, cell in enumerate(as_list(records.column(name, "fixed"))):
        word = "" if is_missing(cell) else str(cell).strip().lower()
        if word and word not in _MARKS:
            raise Error(
                f"{records.describe(row)}: column {name!r} has {shown(cell)}; a row is fixed by True, 1 or 'yes', "
                "or by False, 0 or 'no', and is free with None"
            )
        marks.append(_MARKS.get(word))
    return marks
