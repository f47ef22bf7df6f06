"""How results print, in a terminal and in a notebook."""

import html
from collections.abc import Sequence
from typing import Any

MOST_SHOWN = 20


def listed(labels: Sequence[Any]) -> str:
    text = ", ".join(map(repr, labels[:MOST_SHOWN])) or "none"
    return text + (f" ... and {len(labels) - MOST_SHOWN} more" if len(labels) > MOST_SHOWN else "")


class Displayed:
    """A result prints as a few headed lines, and perhaps the first rows of a table."""

    def _lines(self) -> dict[str, object]:
        raise NotImplementedError

    def _table(self) -> tuple[Sequence[str], Sequence[Sequence[Any]], int]:
        """The column names, at least the rows that are shown, and the number of all rows."""
        return (), (), 0

    def _cells(self) -> tuple[list[list[str]], str]:
        names, rows, total = self._table()
        cells = [[str(cell) for cell in row] for row in (names, *rows[:MOST_SHOWN])] if total else []
        return cells, f"... and {total - MOST_SHOWN} more" if total > MOST_SHOWN else ""

    def __repr__(self) -> str:
        lines = [f"{heading + ':':<11} {text}" for heading, text in self._lines().items()]
        cells, more = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines += ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join(lines + ([f"  {more}"] if more else []))

    def _repr_html_(self) -> str:
        lines = "<br>".join(f"<b>{heading}:</b> {html.escape(str(text))}" for heading, text in self._lines().items())
        cells, more = self._cells()
        rows = "".join(
            "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for tag, row in zip(["th"] + ["td"] * len(cells), cells, strict=False)
        )
        return f"<div><p>{lines}</p>{f'<table>{rows}</table>' if rows else ''}{more}</div>"
