"""Warnings, and the engine's messages in the words of a Python caller."""

import re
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


_SWITCHES = {
    "header": "header=True",
    "no-header": "header=False",
    "no-prune": "prune=False",
    **{
        flag: flag.replace("-", "_") + "=True"
        for flag in (
            "two-sided",
            "uncolored",
            "skip-incomplete",
            "row-names",
            "perfect",
            "minimize",
            "assume-h-perfect",
        )
    },
}
_WITH_VALUE = (
    "columns|delimiter|format|decimal|encoding|skip-lines|round|missing|not-missing|size|method|class|deleted|forbid"
    "|relaxation|accuracy|level|without|gap|budgets|color-budget|vertex-budget"
)
# After a flag, any other word goes on with the sentence.
_WORD = r"(?:max|point|comma|tab|space|latin|matrix|table|NA)\b"
_VALUE = rf"'[^']*'|-?\d+(?![\w,.]\w)|[A-Z]\b(?!,)|[^\s;),]+(?:,[^\s;),]+)+|{_WORD}"
_QUOTED = r"(?<!\w)'[^']*'(?!\w)"
_FLAG = re.compile(rf"{_QUOTED}|(?<![\w-])--(?:({'|'.join(_SWITCHES)})\b|({_WITH_VALUE})\b(?: ({_VALUE}))?)")


def with_keywords(message: str) -> str:
    """The message with keyword arguments in place of the program's options."""

    def keyword(found: re.Match[str]) -> str:
        switch, flag, value = found.groups()
        if not (switch or flag):
            return found.group()  # a label
        if switch:
            return _SWITCHES[switch]
        name = "graph_class" if flag == "class" else flag.replace("-", "_")
        if value is None:
            return name
        return f"{name}={value}" if re.fullmatch(r"-?\d+|[A-Z]|'.*'", value) else f"{name}={value!r}"

    return _FLAG.sub(keyword, message)
