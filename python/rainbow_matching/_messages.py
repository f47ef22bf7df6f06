"""Warnings, and the pieces that messages are made of."""

import reprlib
import sys
import warnings
from types import FrameType


class InputWarning(UserWarning):
    """Edges were dropped, merged or rounded, or the input may not mean what it was taken to."""


def warn(message: str) -> None:
    """Warns at the line that called into the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number} {one if number == 1 else many or one + 's'}"


_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 80


def shown(value: object) -> str:
    """A repr of bounded length."""
    return _SHORT.repr(value)
