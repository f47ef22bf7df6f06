"""Gives each label the text by which the engine knows it, so that two texts are equal exactly when the labels are.

If the vertices, or the colors, are all str or all int, each is its own text, and the engine takes the columns as
they are. Otherwise a dictionary decides what is equal, and the text is str() of the label, made unique.
"""

import sys
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias

from . import _core
from ._edges import as_list
from ._messages import shown
from ._table import Table, is_missing

# Gives the text of a label, or None if the input cannot have that label.
Spelling: TypeAlias = Callable[[Any], str | None]


def _spell_text(label: Any) -> str | None:
    return str.__str__(label) if isinstance(label, str) else None


def _spell_integer(label: Any) -> str | None:
    try:
        return str(int(label)) if int(label) == label else None
    except (TypeError, ValueError, OverflowError):
        return None


def spell_as_in_a_file(label: Any) -> str:
    return _core.normalize_label(str(label))


def _arrow_text(cells: Any) -> tuple[Any, Any] | None:
    """The offsets and the bytes of a pandas column of text that Arrow holds, unless a cell is missing or empty."""
    numpy, arrow = sys.modules["numpy"], sys.modules.get("pyarrow")
    if arrow is None or getattr(cells.dtype, "storage", None) != "pyarrow" or len(cells) == 0:
        return None
    chunks = cells.__arrow_array__()
    if chunks.type not in (arrow.string(), arrow.large_string()) or chunks.null_count:
        return None
    chunks = chunks.cast(arrow.large_string())
    whole = chunks.chunk(0) if chunks.num_chunks == 1 else chunks.combine_chunks()
    _, offsets, text = whole.buffers()
    offsets = numpy.frombuffer(offsets, "int64")[whole.offset : whole.offset + len(whole) + 1]
    return (offsets, text) if (offsets[1:] != offsets[:-1]).all() else None


def readable_labels(cells: Any) -> Any:
    """The column in a form that the engine reads, with equal labels; None if its objects must be looked at."""
    if isinstance(cells, list):
        return cells
    numpy = sys.modules["numpy"]
    if not isinstance(cells, numpy.ndarray):
        if (packed := _arrow_text(cells)) is not None:
            return packed
        cells = numpy.asarray(cells) if cells.dtype.kind not in "mM" and not _has_missing_numbers(cells) else None
    if cells is None or cells.dtype.kind == "O":
        return cells
    if cells.dtype.kind in "UT":
        return cells.tolist()
    if cells.dtype.kind in "iuf":
        with numpy.errstate(invalid="ignore"):
            whole = cells.astype("int64", copy=False)
        if cells.dtype.kind == "i" or (whole == cells).all():
            return whole
    return None


def _has_missing_numbers(cells: Any) -> bool:
    return cells.dtype.kind in "iuf" and bool(cells.isna().any())


def plain_spelling(columns: Sequence[_core.Column]) -> Spelling | None:
    """None unless the labels are all str or all int."""
    kinds = {column.kind for column in columns}
    return _spell_text if kinds == {"text"} else _spell_integer if kinds == {"integer"} else None


class Texts:
    """A text of its own for each label."""

    def __init__(self) -> None:
        self.texts: dict[Hashable, str] = {}
        self._taken: set[str] = set()

    def preferred_text(self, label: Hashable) -> str:
        return str(label)

    def add(self, label: Hashable) -> str:
        text = (self.preferred_text(label) or '""').encode(errors="backslashreplace").decode()
        if text in self._taken:
            text += f" ({type(label).__name__})"
        while text in self._taken:
            text += f" #{len(self._taken)}"
        self._taken.add(text)
        self.texts[label] = text
        return text


class _Dictionary(Texts):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self._table = table

    def spell(self, column: int) -> Any:
        cells = self._table.columns[column]
        if hasattr(cells, "factorize") and cells.dtype.kind in "mMiuf":
            # Making a Timestamp of every cell would take far longer than solving.
            codes, distinct = cells.factorize()
            if (codes < 0).any():
                raise self._table.lacks(int(codes.argmin()), column)
            return sys.modules["numpy"].array(self._spell_all(list(distinct), column), dtype=object)[codes]
        return self._spell_all(as_list(cells), column)

    def spell_vertices(self, labels: list[Hashable]) -> list[str]:
        for label in labels:
            if label not in self.texts:
                self.add(label)
        return [self.texts[label] for label in labels]

    def _spell_all(self, labels: list[Any], column: int) -> list[str]:
        texts = []
        for row, label in enumerate(labels):
            try:
                text = self.texts.get(label)
            except TypeError:
                raise TypeError(
                    f"{self._table.describe(row)} has {shown(label)} as its {self._table.names[column]!r}, "
                    "and a label must be hashable"
                ) from None
            if text is None:
                if is_missing(label):
                    raise self._table.lacks(row, column)
                text = self.add(label)
            texts.append(text)
        return texts


def spell_columns(
    table: Table, columns: range, vertices: Sequence[list[Hashable]] = ()
) -> tuple[list[_core.Column], Spelling]:
    """The columns and then the lists of further `vertices`, which all share their labels, as the engine takes them."""
    readable = [readable_labels(cells) for cells in table.columns[columns.start : columns.stop]]
    if all(cells is not None for cells in readable):
        taken = [_core.Column(cells) for cells in [*readable, *vertices]]
        if (spelling := plain_spelling(taken)) is not None:
            return taken, spelling
    dictionary = _Dictionary(table)
    spelled = [dictionary.spell(column) for column in columns] + list(map(dictionary.spell_vertices, vertices))
    return list(map(_core.Column, spelled)), dictionary.texts.get
