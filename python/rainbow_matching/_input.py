"""Loads the caller's graph into the engine, and turns the engine's ids back into the caller's objects."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, cast

from . import _core
from ._core import Error
from ._edges import Selection, as_list
from ._labels import Spelling, spell_as_in_a_file, spell_columns
from ._messages import counted, shown, warn
from ._options import FileOptions, Graph, Options, Path, whole_number, words
from ._progress import Number
from ._running import Run
from ._sifting import sifted_table
from ._sources import Reading, table_of
from ._table import ROLES, Table, is_missing
from ._weights import WEIGHT, NumberType, unscaled, weight_column

# Loading so many takes a millisecond or two.
_BRIEF_ROWS = 10_000
# Even a search through every subset of so few edges ends at once.
_BRIEF_EDGES = 14


@dataclass
class Input:
    instance: _core.Instance
    table: Table | None  # None for a file
    number_type: NumberType | None  # None for a file, which has int or float by its decimals
    spell_vertex: Spelling
    spell_color: Spelling

    @property
    def brief(self) -> bool:
        return self.instance.edge_count <= _BRIEF_EDGES

    def number(self, scaled: int) -> Number:
        decimals = self.instance.decimals
        return unscaled(scaled, decimals, self.number_type or (int if decimals <= 0 else float))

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
        whole = self.table.whole or self.table
        roles = ("u", "v") if kind == "vertex" or (kind != "color" and whole.is_graph) else (kind,)
        known = {label for role in roles for label in as_list(whole.columns[ROLES.index(role)])}
        return known if kind == "color" else known.union(*whole.vertices)

    def color_ids(self, deleted: Iterable[Hashable] | None) -> list[int] | None:
        if isinstance(deleted, str):
            raise TypeError(f"deleted must be a list of colors, such as [{deleted!r}]")
        return None if deleted is None else [color for ids in self.find("color", list(deleted)) for color in ids]


def _reading(options: Options) -> Reading:
    given: dict[str, Any] = dict(options)
    uncolored = bool(given.get("uncolored")) or given.get("color", "") is None
    chosen = {role: given[role] for role in ROLES if role in given and (role == "weight" or given[role] is not None)}
    reading = Reading(chosen, uncolored, bool(given.get("two_sided")), given.get("format"))
    if uncolored and "color" in chosen:
        raise Error("uncolored says that there are no colors, and color names some")
    if (columns := options.get("columns")) is None:
        return reading
    names = _core.parse_list(columns) if isinstance(columns, str) else list(columns)
    if chosen or len(names) - len(reading.needed) not in (0, 1):
        raise Error(f"columns is {reading.shape}, and stands in place of those arguments")
    return reading._replace(chosen={"weight": None, **dict(zip(reading.roles, names, strict=False))})


def _read_file(path: bytes, reading: Reading, options: Options, keep_least: bool, run: Run) -> tuple[Input, int]:
    settings: dict[str, Any] = {key: value for key, value in options.items() if value is not None}
    settings.pop("columns", None)
    settings["uncolored"] = reading.uncolored
    if chosen := reading.chosen:
        if ("color" not in chosen and not reading.uncolored) or ("u" in chosen) != ("v" in chosen):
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
        warn(message)
    return Input(instance, None, None, spell_as_in_a_file, spell_as_in_a_file), incomplete


def _build(table: Table, options: Options, keep_least: bool, run: Run) -> Input:
    two_sided = table.two_sided or bool(options.get("two_sided"))
    sides = [side for side, labels in enumerate(table.vertices) if labels]
    (u, v, *vertices), spell_vertex = spell_columns(table, range(2), [table.vertices[side] for side in sides])
    [colors], spell_color = spell_columns(table, range(2, 3))
    weights, number_type = weight_column(table) if len(table.read_columns) > WEIGHT else (None, int)
    if keep_least and weights is None and len(table) > 0:
        warn("no weights were read, so every cost is 1")
    builder = _core.Builder(two_sided)
    if (decimals := options.get("round")) is not None:
        builder.round_to(whole_number("round", decimals, -_core.max_decimals, _core.max_decimals))
    if keep_least:
        builder.keep_least()

    def work() -> _core.Instance:
        if refused := builder.add(run.call, u, v, colors, weights):
            row, cause = refused
            if weights is not None and is_missing(table.cell(row, WEIGHT)):
                raise table.lacks(row, WEIGHT)
            raise Error(f"{table.describe(row)}: {cause}")
        for side, labels in zip(sides, vertices, strict=True):
            builder.add_vertices(labels, side == 1)
        return builder.build(run.call)

    instance = run.step(work, brief=len(table) + sum(map(len, table.vertices)) <= _BRIEF_ROWS)
    if rounding := instance.rounding_warning(decimals is not None):
        warn(rounding)
    return Input(instance, table, number_type, spell_vertex, spell_color)


def load(
    graph: Graph,
    options: Options,
    run: Run,
    *,
    keep_least: bool = False,
    weighed: bool = True,
    only_for: _core.Problem | None = None,
) -> Input:
    """Warns of what was dropped or merged. Unless `weighed`, weights are only handed back, and may be anything.

    With `only_for`, edges may be left out as long as a best matching for that problem stays.
    """
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    reading = _reading(options)
    if isinstance(graph, str) or hasattr(type(graph), "__fspath__"):
        if reading.chosen == {"weight": None}:
            raise Error("to leave out the weights of a file, name its u, v and color")
        loaded, incomplete = _read_file(os.fsencode(cast(Path, graph)), reading, options, keep_least, run)
    else:
        if for_files := options.keys() & FileOptions.__optional_keys__:
            raise TypeError(f"{min(for_files)} is only for a file")
        table = None
        if only_for is not None and reading.format == "matrix" and not reading.chosen and options.get("round") is None:
            table = sifted_table(graph, only_for, run)
        table = table or table_of(graph, reading, weighed)
        complete = table.complete_rows() if options.get("skip_incomplete") else table
        loaded, incomplete = _build(complete, options, keep_least, run), len(table) - len(complete)
    if loaded.instance.loops:
        is_graph = loaded.table is not None and loaded.table.is_graph
        otherwise = "" if is_graph else "; if u and v name different things, give two_sided=True"
        warn("dropped " + counted(loaded.instance.loops, "self-loop") + otherwise)
    if loaded.instance.forbidden:
        warn(f"dropped {counted(loaded.instance.forbidden, 'edge')} that an infinite weight forbids")
    if loaded.instance.repeats:
        merged = counted(loaded.instance.repeats, "repeated edge")
        warn(f"merged {merged} (same endpoints and color; the {'least' if keep_least else 'largest'} weight is kept)")
    if incomplete:
        warn("dropped " + counted(incomplete, "incomplete edge"))
    return loaded
