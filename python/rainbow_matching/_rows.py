"""Chosen rows, whole, as they come back to the caller. They hold no other rows, and can be pickled."""

import csv
import io
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._table import is_instance


class Rows:
    def items(self, most: int | None = None) -> list[Any]:
        """The first `most` rows, or all."""
        raise NotImplementedError

    def to_frame(self) -> Any:
        raise NotImplementedError


@dataclass
class FrameRows(Rows):
    frame: Any

    def items(self, most: int | None = None) -> list[Any]:
        if is_instance(self.frame, "pandas", "DataFrame"):
            rows = self.frame.iloc[:most].itertuples(index=False, name=None)
            return [dict(zip(self.frame.columns, row, strict=True)) for row in rows]
        first = self.frame[:most]
        return list(first.to_dicts() if hasattr(first, "to_dicts") else first.to_pylist())

    def to_frame(self) -> Any:
        return self.frame.copy() if is_instance(self.frame, "pandas", "DataFrame") else self.frame[:]


@dataclass
class ListedRows(Rows):
    rows: list[Any]  # mappings or sequences
    positions: list[int]
    names: list[Any]

    def items(self, most: int | None = None) -> list[Any]:
        return self.rows[:most]

    def to_frame(self) -> Any:
        import pandas

        cells = [list(map(row.get, self.names) if isinstance(row, Mapping) else row) for row in self.rows]
        return pandas.DataFrame(cells, index=self.positions, columns=self.names)


def _decoded(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")


@dataclass
class FileRows(Rows):
    header: bytes  # empty if there is none
    lines: list[bytes]
    delimiter: str  # a space stands for any run of blanks
    decimal: str
    positions: list[int] | None

    def _cells(self, line: bytes) -> list[str]:
        text = _decoded(line).replace("\t", " ").strip() if self.delimiter == " " else _decoded(line)
        return next(csv.reader([text], delimiter=self.delimiter, skipinitialspace=True), [])

    def _named_cells(self, most: int | None) -> tuple[list[Any], list[list[str]]]:
        rows = list(map(self._cells, self.lines[:most]))
        width = max(map(len, rows), default=0)
        names: list[Any] = self._cells(self.header) if self.header else list(range(width))
        if rows and all(len(row) == len(names) + 1 and row[-1] for row in rows):
            names.insert(0, "")  # Each row opens with a name that the header lacks.
        return names, [(row + [""] * len(names))[: len(names)] for row in rows]

    def items(self, most: int | None = None) -> list[Any]:
        names, rows = self._named_cells(most)
        return [dict(zip(names, row, strict=True)) for row in rows]

    def to_frame(self) -> Any:
        import pandas

        names, rows = self._named_cells(None)
        if not rows:
            return pandas.DataFrame(columns=names)
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
        text.seek(0)
        frame = pandas.read_csv(text, header=None, decimal=self.decimal, keep_default_na=False, na_values=[""])
        frame.columns = names
        return frame if self.positions is None else frame.set_axis(self.positions)
