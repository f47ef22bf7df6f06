"""A loaded graph or table of choices, which turns the engine's ids back into the caller's objects."""

from collections.abc import Hashable, Iterable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, TypeAlias

from . import _core
from ._core import Error
from ._edges import Selection, as_list
from ._labels import Spelling, spell_as_in_a_file
from ._messages import shown
from ._progress import Number
from ._records import Records
from ._rows import FileRows, Rows
from ._rules import Rules, key_in_file, key_name
from ._table import ROLES, Table
from ._weights import WEIGHT, NumberType, unscaled

# Even a search through every subset of so few edges ends at once.
_BRIEF_EDGES = 14


@dataclass
class Input:
    instance: _core.Instance
    number_type: NumberType | None  # None for a file, which has int or float by its decimals
    _: KW_ONLY
    demands: _core.Problem | None = None  # its own: fixed rows, and the sense of another program's model
    incomplete: int = 0  # rows that were dropped
    # The whole rows, where they are needed: those in memory, or those of a file.
    records: Records | None = None
    lines: _core.Lines | None = None
    decimal: str = "."  # in the lines

    @property
    def brief(self) -> bool:
        return self.instance.edge_count <= _BRIEF_EDGES

    def number(self, scaled: int, decimals: int | None = None) -> Number:
        decimals = self.instance.decimals if decimals is None else decimals
        return unscaled(scaled, decimals, self.number_type or (int if decimals <= 0 else float))

    def items(self, edges: list[int]) -> list[Any]:
        """What stands for each of these in a result: an Edge, or the position of a table's row."""
        raise NotImplementedError

    def colors(self, ids: list[int]) -> list[Any]:
        raise NotImplementedError

    def color_text(self, color: Any) -> str | None:
        raise NotImplementedError

    def find_colors(self, colors: list[Hashable]) -> list[list[int]]:
        raise NotImplementedError

    def color_ids(self, deleted: Iterable[Hashable] | None) -> list[int] | None:
        if isinstance(deleted, str):
            raise TypeError(f"deleted must be a list of colors, such as [{deleted!r}]")
        return None if deleted is None else [color for ids in self.find_colors(list(deleted)) for color in ids]

    def _file_rows(self, edges: list[int], positions: list[int] | None) -> Rows:
        assert self.lines is not None
        return FileRows(self.lines.header, self.lines.of_edges(edges), self.lines.delimiter, self.decimal, positions)


@dataclass(kw_only=True)
class GraphInput(Input):
    table: Table | None = None  # None for a file
    spell_vertex: Spelling
    spell_color: Spelling

    def select(self, edges: list[int]) -> Selection:
        """The edges with these ids, in that order."""
        if self.table is not None:
            return self.table.select(self.instance.rows(edges))
        cells = [self.instance.edge(edge) for edge in edges]
        u, v, color = ([edge[column] for edge in cells] for column in range(WEIGHT))
        return Selection(u, v, color, [self.number(edge[-1]) for edge in cells])

    def select_packed(self, positions: bytes) -> Selection:
        """The edges at these rows, or for a file with these ids, which are 64-bit integers."""
        numbers = memoryview(positions).cast("q")
        return self.select(numbers.tolist()) if self.table is None else self.table.select(numbers)

    def colors(self, ids: list[int]) -> list[Any]:
        return as_list(self.select(self.instance.first_edges(ids)).color) if ids else []

    def whole_rows(self, positions: bytes) -> Rows:
        """Those of select_packed()."""
        numbers = memoryview(positions).cast("q").tolist()
        if self.records is None or self.table is None:
            return self._file_rows(numbers, None)
        kept = self.table.rows
        return self.records.take(numbers if kept is None else [kept[row] for row in numbers])

    def items(self, edges: list[int]) -> list[Any]:
        return self.select(edges).edges()

    def color_text(self, color: Any) -> str | None:
        return self.spell_color(color)

    def find_colors(self, colors: list[Hashable]) -> list[list[int]]:
        return self.find("color", colors)

    def find(self, kind: str, labels: list[Hashable]) -> list[list[int]]:
        """The ids of each label of a `kind`: color, vertex, u or v. One that has no edge left has none."""
        spell = self.spell_color if kind == "color" else self.spell_vertex
        found = self.instance.find(kind, [spell(label) or "" for label in labels])
        if absent := [label for label, ids in zip(labels, found, strict=True) if not ids]:
            known = self._labels(kind)
            for label in absent:
                if label not in known:
                    what = kind if kind in ("color", "vertex") else f"{kind} endpoint"
                    raise Error(f"no edge has the {what} {shown(label)}")
        return found

    def _labels(self, kind: str) -> set[Hashable]:
        if self.table is None:
            return set()
        whole = self.table.whole or self.table
        roles = ("u", "v") if kind == "vertex" or (kind != "color" and whole.is_graph) else (kind,)
        known = {label for role in roles for label in as_list(whole.columns[ROLES.index(role)])}
        return known if kind == "color" else known.union(*whole.vertices)


def _spell_combination_in_a_file(label: Any) -> str:
    return ",".join(map(spell_as_in_a_file, label if isinstance(label, tuple) else [label]))


@dataclass(kw_only=True)
class ChoiceInput(Input):
    """Without a column of colors, each row has its position as its color."""

    rules: Rules | None = None  # None for another program's model
    spellings: dict[str, Spelling] | None = None  # by the name of a key; None for a file

    def items(self, edges: list[int]) -> list[Any]:
        return _core.positions(self.instance, edges)

    def chosen_rows(self, edges: bytes) -> tuple[list[int], Rows]:
        """The positions of the edges with these ids, which are 64-bit integers, ascending; and those rows."""
        ids = memoryview(edges).cast("q").tolist()
        edge_at = dict(zip(self.items(ids), ids, strict=True))
        positions = sorted(edge_at)
        if self.records is not None:
            return positions, self.records.take(positions.copy())
        return positions, self._file_rows([edge_at[position] for position in positions], positions.copy())

    def colors(self, ids: list[int]) -> list[Any]:
        positions = self.items(self.instance.first_edges(ids))
        if self.rules is None or self.rules.color is None:
            return positions
        if self.records is None:
            return list(map(self.instance.color_label, ids))
        return [self._color_cells[position] for position in positions]

    @cached_property
    def _color_cells(self) -> list[Any]:
        assert self.records is not None and self.rules is not None
        return as_list(self.records.column(self.rules.color, "color"))

    @cached_property
    def _color_ids(self) -> dict[Hashable, int]:
        ids = list(range(self.instance.color_count))
        return dict(zip(self.colors(ids), ids, strict=True))

    def _color_id(self, color: Any) -> int | None:
        is_text = self.records is None and self.rules is not None and self.rules.color is not None
        return self._color_ids.get(spell_as_in_a_file(color) if is_text else color)

    def color_text(self, color: Any) -> str | None:
        return None if (number := self._color_id(color)) is None else self.instance.color_label(number)

    def find_colors(self, colors: list[Hashable]) -> list[list[int]]:
        found = []
        for color in colors:
            if (number := self._color_id(color)) is None:
                raise Error(f"no row has the color {shown(color)}")
            found.append([number])
        return found

    def _name(self, key: Hashable) -> str:
        if self.records is None:
            return _core.normalize_label(key_in_file(key))
        return key_name(key, self.records.frame.names)

    def kind(self, key: Hashable) -> tuple[str, int]:
        """The engine's name for the limits of a key, and how many of those each label has."""
        if self.rules is None:
            return str(key), 1
        keys = [per.key for per in self.rules.per] + ([] if self.rules.color is None else [self.rules.color])
        names = list(map(self._name, keys))
        if self._name(key) not in names:
            those = "; those are " + ", ".join(map(repr, keys)) if keys else ""
            raise Error(f"the kind {key!r} of budgets is no key of per{those}")
        return self._name(key), names.count(self._name(key))

    def find_limits(self, key: Hashable, labels: list[Hashable]) -> list[list[int]]:
        """For each label its limits, of which that of the color is the last."""
        kind, copies = self.kind(key)
        spell = _spell_combination_in_a_file if self.spellings is None else self.spellings[kind]
        found = _core.find_limits(self.instance, kind, [spell(label) or "" for label in labels])
        for label, ids in zip(labels, found, strict=True):
            if not ids:
                raise Error(f"no row has the {kind} {shown(label)}")
            if len(ids) > copies:
                raise Error(f"two combinations of {kind} are spelled {spell(label)!r}")
        return found


Loaded: TypeAlias = GraphInput | ChoiceInput
