"""Ranges, as every budget and limit takes them."""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

from . import _core
from ._core import Error
from ._messages import shown
from ._options import Range, whole_number

Ends: TypeAlias = tuple[int, int]  # the least and the most
Budget: TypeAlias = Range | Mapping[Any, Range]


def _end(name: str, value: Any) -> int:
    """A Series holds floats as soon as it has been aligned with another."""
    return whole_number(name, int(value) if isinstance(value, float) and value.is_integer() else value)


def ends_of(name: str, value: Any) -> Ends:
    """Of a number, which is the most; a pair, in which None is no limit; or text such as "2..8"."""
    if isinstance(value, str):
        try:
            return _core.parse_budget(value)
        except Error as error:
            raise Error(f"{name}: {error}") from None
    if isinstance(value, range) or (isinstance(value, tuple | list) and len(value) != 2):
        raise TypeError(f"{name} must be a whole number or a pair (least, most), and not {shown(value)}")
    if not isinstance(value, tuple | list):
        return 0, _core.unlimited if isinstance(value, float) and value == math.inf else _end(name, value)
    least = 0 if value[0] is None else _end(name, value[0])
    most = _core.unlimited if value[1] is None or value[1] == math.inf else _end(name, value[1])
    if least > most:
        raise Error(f"{name} is {shown(value)}, which is empty, since {least} is above {most}")
    return least, most


def is_by_label(budget: Any) -> bool:
    """Whether it is a mapping or a Series."""
    return hasattr(budget, "items")


def default_of(budgets: Any) -> Any:
    """What a defaultdict gives a label that it lacks, or None."""
    factory = getattr(budgets, "default_factory", None)
    return None if factory is None else factory()


def usual_ends(name: str, budget: Any) -> Ends:
    """The range of the labels that the budget does not name."""
    if not is_by_label(budget):
        return ends_of(name, budget)
    default = default_of(budget)
    return (0, 1) if default is None else ends_of(name, default)
