"""Loads the caller's graph into the engine, and turns the engine's ids back into the caller's objects."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, cast

from . import _core
from ._core import Error
from ._edges import Selection, as_list
from ._labels import Spelling, spell_as_in_a_file, spell_columns
from ._messages import counted, shown, warn, with_keywords
from ._options import FileOptions, Graph, Options, Path, whole_number, words
from ._progress import Number
from ._running import Run
from ._table import ROLES, Table, is_missing, table_of
from ._weights import WEIGHT, NumberType, unscaled, weight_column

# Between two batches, the interpreter handles signals and lets other threads run.
_ROWS_A_BATCH = 1 << 18
# Loading so many takes a millisecond or two.
_BRIEF_ROWS = 10_000
# Even a search through every subset of so few edges ends at once.
_BRIEF_EDGES = 14


@dataclass
class Input:
    instance: _core.Instance
    table: Table | None  # None for a file
    number_type: NumberType
    spell_vertex: Spelling
    spell_color: Spelling
    two_sided: bool

    @property
    def brief(self) -> bool:
        return self.instance.edge_count <= _BRIEF_EDGES

    def number(self, scaled: int) -> Number:
        return unscaled(scaled, self.instance.decimals, self.number_type)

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
        if kind != "color" and self.table.nodes is not None:
            return set(self.table.nodes)
        whole = self.table.whole or self.table
        roles = ("u", "v") if kind == "vertex" else (kind,)
        return {label for role in roles for label in as_list(whole.columns[ROLES.index(role)])}

    def color_ids(self, deleted: Iterable[Hashable] | None) -> list[int] | None:
        if isinstance(deleted, str):
            raise TypeError(f"deleted must be a list of colors, such as [{deleted!r}]")
        return None if deleted is None else [color for ids in self.find("color", list(deleted)) for color in ids]

    def lone_nodes(self) -> list[Hashable]:
        """The nodes of a graph that have no edge, which the engine does not know of."""
        if self.table is None or self.table.nodes is None:
            return []
        ends = zip(*self.table.columns[:2], strict=True)
        met = {node for u, v in ends if self.two_sided or u != v for node in (u, v)}
        return [node for node in self.table.nodes if node not in met]


def _chosen_roles(options: Options) -> dict[str, Any]:
    given: dict[str, Any] = dict(options)
    chosen = {role: given[role] for role in ROLES if role in given and (role == "weight" or given[role] is not None)}
    if (columns := options.get("columns")) is None:
        return chosen
    names = _core.parse_list(columns) if isinstance(columns, str) else list(columns)
    if chosen or len(names) not in (3, 4):
        raise Error("columns names u, v, color and perhaps weight, and stands in place of those arguments")
    return {"weight": None, **dict(zip(ROLES, names, strict=False))}


def _read_file(path: bytes, chosen: dict[str, Any], options: Options, keep_least: bool, run: Run) -> tuple[Input, int]:
    settings: dict[str, Any] = {key: value for key, value in options.items() if value is not None}
    settings.pop("columns", None)
    if chosen:
        if "color" not in chosen or ("u" in chosen) != ("v" in chosen):
            raise Error("for a file, give u, v and color together; a graph file needs only color")
        named = [name for role in ROLES if (name := {"u": "source", "v": "target", **chosen}.get(role)) is not None]
        # The program counts columns from 1.
        settings["columns"] = [str(name + 1 if isinstance(name, int) else name) for name in named]
    for key, spelled in (("delimiter", {"tab": "\t", "space": " "}), ("decimal", {"point": ".", "comma": ","})):
        if key in settings:
            settings[key] = spelled.get(settings[key], settings[key])
    for key in settings.keys() & {"missing", "not_missing"}:
        settings[key] = words(key, settings[key])
    if path != b"-":
        os.stat(path)  # for Python's own FileNotFoundError
    settings["keep_least"] = keep_least
    try:
        instance, incomplete, warnings = run.step(lambda: _core.read(run.call, path, settings), brief=False)
    except Error as error:
        if chosen and "u" not in chosen and "'source'" in str(error):
            raise Error(f"{error}; for a table, give u and v as well as color") from None
        raise
    for message in warnings:
        warn(with_keywords(message))
    number_type = int if instance.decimals <= 0 else float
    return Input(
        instance, None, number_type, spell_as_in_a_file, spell_as_in_a_file, bool(options.get("two_sided"))
    ), incomplete


def _build(table: Table, options: Options, keep_least: bool, run: Run) -> Input:
    ends, spell_vertex = spell_columns(table, range(2))
    colors, spell_color = spell_columns(table, range(2, 3))
    columns = ends + colors
    number_type: NumberType = int
    if len(table.read_columns) > WEIGHT:
        weights, number_type = weight_column(table)
        columns.append(weights)
    builder = _core.Builder(bool(options.get("two_sided")))
    if (decimals := options.get("round")) is not None:
        builder.round_to(whole_number("round", decimals, -_core.max_decimals, _core.max_decimals))
    if keep_least:
        builder.keep_least()
    size = len(table)

    def work() -> _core.Instance:
        for begin in range(0, size, _ROWS_A_BATCH):
            if refused := builder.add(run.call, columns, begin, min(size, begin + _ROWS_A_BATCH)):
                row, cause = refused
                if len(columns) > WEIGHT and is_missing(table.cell(row, WEIGHT)):
                    raise table.lacks(row, WEIGHT)
                raise Error(f"{table.describe(row)}: {cause}")
        return builder.build(run.call)

    instance = run.step(work, brief=size <= _BRIEF_ROWS)
    if rounding := instance.rounding_warning(decimals is not None):
        warn(rounding)
    return Input(instance, table, number_type, spell_vertex, spell_color, bool(options.get("two_sided")))


def load(graph: Graph, options: Options, run: Run, *, keep_least: bool = False, weighed: bool = True) -> Input:
    """Warns of what was dropped or merged. Unless `weighed`, weights are only handed back, and may be anything."""
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    chosen = _chosen_roles(options) if options else {}
    if isinstance(graph, str) or hasattr(type(graph), "__fspath__"):
        if chosen == {"weight": None}:
            raise Error("to leave out the weights of a file, name its u, v and color")
        loaded, incomplete = _read_file(os.fsencode(cast(Path, graph)), chosen, options, keep_least, run)
    else:
        if for_files := options.keys() & FileOptions.__optional_keys__:
            raise TypeError(f"{min(for_files)} is only for a file")
        table = table_of(graph, chosen, bool(options.get("two_sided")), weighed)
        complete = table.complete_rows() if options.get("skip_incomplete") else table
        loaded, incomplete = _build(complete, options, keep_least, run), len(table) - len(complete)
    if loaded.instance.loops:
        warn("dropped " + counted(loaded.instance.loops, "self-loop"))
    if loaded.instance.repeats:
        merged = counted(loaded.instance.repeats, "repeated edge")
        warn(f"merged {merged} (same endpoints and color; the {'least' if keep_least else 'largest'} weight is kept)")
    if incomplete:
        warn("dropped " + counted(incomplete, "incomplete edge"))
    return loaded
