"""The labels of a table of choices, as the engine takes them. The columns of a pool share their labels."""

import itertools
import sys
from collections.abc import Hashable, Sequence
from typing import Any

from . import _core
from ._cells import is_empty
from ._edges import as_list
from ._labels import Spelling, Texts, plain_spelling, readable_labels
from ._messages import shown, warn
from ._records import Records
from ._table import is_instance

_SEPARATOR = ";"
_CELLS_LOOKED_AT = 1000


def _is_list(cell: Any) -> bool:
    return isinstance(cell, list | set) or is_instance(cell, "numpy", "ndarray")


class _PoolTexts(Texts):
    """No text holds the separator or has a blank at an end, so that the engine can split any list."""

    def __init__(self, records: Records) -> None:
        super().__init__()
        self._records = records

    def preferred_text(self, label: Hashable) -> str:
        return str(label).replace(_SEPARATOR, ",").strip()

    def _text(self, label: Any) -> str:
        if (text := self.texts.get(label)) is None:
            return "" if is_empty(label) else self.add(label)
        return text

    def spell(self, name: Hashable, cells: Any, is_split: bool) -> tuple[Any, bool]:
        """The texts, and whether any cell is a list."""
        if hasattr(cells, "factorize") and cells.dtype.kind in "mMiuf":
            codes, distinct = cells.factorize()  # in which a missing value is -1
            return sys.modules["numpy"].array([*map(self._text, distinct), ""], dtype=object)[codes], is_split
        texts, has_lists = [], is_split
        for row, cell in enumerate(as_list(cells)):
            try:
                if is_split and isinstance(cell, str):
                    texts.append(_SEPARATOR.join(self._text(part.strip()) for part in cell.split(_SEPARATOR)))
                elif _is_list(cell) or (is_split and isinstance(cell, tuple | frozenset)):
                    has_lists = True
                    texts.append(_SEPARATOR.join(map(self._text, as_list(cell) if hasattr(cell, "dtype") else cell)))
                else:
                    texts.append(self._text(cell))
            except TypeError:
                place = self._records.describe(row)
                raise TypeError(f"{place}: column {name!r} has {shown(cell)}, and a label must be hashable") from None
        return texts, has_lists


def warn_of_unsplit_lists(name: Hashable, cells: Any) -> None:
    """A list that is not split is one label, which is seldom what was meant."""
    if not isinstance(cells, list) and cells.dtype.kind not in "OUT":
        return
    for cell in itertools.islice(cells, _CELLS_LOOKED_AT):
        if isinstance(cell, tuple | frozenset) or (isinstance(cell, str) and _SEPARATOR in cell):
            warn(f"{shown(cell)} was read as one label; if it lists several, give split=[{name!r}]")
            return


def spell_pool(
    records: Records, names: Sequence[Hashable], columns: Sequence[Any], split: Sequence[Hashable]
) -> tuple[list[tuple[_core.Column, bool]], Spelling]:
    """Each column, with whether the engine is to split its cells; and the text of a label."""
    readable = list(map(readable_labels, columns))
    if all(cells is not None for cells in readable):
        taken = [_core.Column(cells, True) for cells in readable]
        if (spelling := plain_spelling(taken)) is not None:
            return [(column, name in split) for name, column in zip(names, taken, strict=True)], spelling
    texts = _PoolTexts(records)
    spelled = [texts.spell(name, cells, name in split) for name, cells in zip(names, columns, strict=True)]
    return [(_core.Column(cells, True), has_lists) for cells, has_lists in spelled], texts.texts.get
