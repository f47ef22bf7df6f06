"""Loads the caller's graph or table of choices into the engine."""

import os
from typing import Any, cast

from . import _core
from ._choices import build_choices
from ._core import Error
from ._fixed import fixed_edges
from ._labels import spell_as_in_a_file, spell_columns
from ._loaded import ChoiceInput, GraphInput, Loaded
from ._messages import counted, warn
from ._options import FileOptions, Graph, Options, Path, decimals_asked_for, words
from ._records import records_of
from ._rules import Rules, column_in_file, file_settings, rules_of
from ._running import Run
from ._sifting import sifted_table
from ._sources import Reading, table_of
from ._table import ROLES, Table, is_missing
from ._weights import WEIGHT, weight_column

# Loading so many takes a millisecond or two.
_BRIEF_ROWS = 10_000
_SHARED_BY_FILES = {*FileOptions.__optional_keys__, "format", "two_sided", "skip_incomplete", "round"}
_MODELS = ("mps", "lp", "dlx", "hgr", "cats", "orlib")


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


def _graph_settings(reading: Reading) -> dict[str, Any]:
    settings: dict[str, Any] = {"uncolored": reading.uncolored}
    if (chosen := reading.chosen) == {"weight": None}:
        raise Error("to leave out the weights of a file, name its u, v and color")
    if chosen:
        if ("color" not in chosen and not reading.uncolored) or ("u" in chosen) != ("v" in chosen):
            raise Error("for a file, give u, v and color together; a graph file needs only color")
        named = [name for role in ROLES if (name := {"u": "source", "v": "target", **chosen}.get(role)) is not None]
        settings["columns"] = list(map(column_in_file, named))
    return settings


def _read_file(
    path: bytes, rules: Rules | None, options: Options, keep_least: bool, keep_rows: bool, run: Run
) -> Loaded:
    settings: dict[str, Any] = {
        key: value for key, value in options.items() if value is not None and key in _SHARED_BY_FILES
    }
    chosen = _reading(options).chosen if rules is None else {}
    settings |= _graph_settings(_reading(options)) if rules is None else file_settings(rules)
    if (fixed := options.get("fixed")) is not None:
        settings["fixed"] = column_in_file(fixed)
    for key, spelled in (("delimiter", {"tab": "\t", "space": " "}), ("decimal", {"point": ".", "comma": ","})):
        if key in settings:
            settings[key] = spelled.get(settings[key], settings[key])
    for key in settings.keys() & {"missing", "not_missing"}:
        settings[key] = words(key, settings[key])
    if path != b"-":
        os.stat(path)  # for Python's own FileNotFoundError
    settings |= {"keep_least": keep_least, "keep_rows": keep_rows}
    try:
        instance, demands, lines, incomplete, warnings = run.step(
            lambda: _core.read(run.call, path, settings), brief=False
        )
    except Error as error:
        if chosen and "u" not in chosen and "'source'" in str(error):
            raise Error(f"{error}; for a table, give u and v as well as color, or per for a table of choices") from None
        raise
    for message in warnings:
        warn(message)
    shared = {"demands": demands, "incomplete": incomplete, "lines": lines, "decimal": settings.get("decimal", ".")}
    if instance.is_table:
        return ChoiceInput(instance, None, rules=rules, **shared)
    if keep_rows and len(lines) == 0 and instance.edge_count > 0:
        raise Error("keep_rows needs a file with a row for each edge")
    return GraphInput(instance, None, spell_vertex=spell_as_in_a_file, spell_color=spell_as_in_a_file, **shared)


def _build(table: Table, options: Options, keep_least: bool, run: Run) -> GraphInput:
    two_sided = table.two_sided or bool(options.get("two_sided"))
    sides = [side for side, labels in enumerate(table.vertices) if labels]
    (u, v, *vertices), spell_vertex = spell_columns(table, range(2), [table.vertices[side] for side in sides])
    [colors], spell_color = spell_columns(table, range(2, 3))
    weights, number_type = weight_column(table) if len(table.read_columns) > WEIGHT else (None, int)
    if keep_least and weights is None and len(table) > 0:
        warn("no weights were read, so every cost is 1")
    builder = _core.Builder(two_sided)
    if (decimals := decimals_asked_for(options)) is not None:
        builder.round_to(decimals)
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
    return GraphInput(instance, number_type, table=table, spell_vertex=spell_vertex, spell_color=spell_color)


def _load_graph(
    graph: Graph,
    options: Options,
    run: Run,
    keep_least: bool,
    weighed: bool,
    keep_rows: bool,
    only_for: _core.Problem | None,
) -> GraphInput:
    reading, fixed = _reading(options), options.get("fixed")
    records = table = None
    if fixed is not None or keep_rows:
        if reading.format in ("matrix", "latin"):
            argument = "keep_rows" if keep_rows else "fixed"
            raise Error(f"{argument} needs a row for each edge, and with format={reading.format!r} each cell is one")
        if isinstance(fixed, int) and fixed == len(reading.needed):  # where the weight would be
            reading = reading._replace(chosen={"weight": None, **reading.chosen})
        records = records_of(graph)
        graph = records.source
    if only_for is not None and reading.format == "matrix" and not reading.chosen and options.get("round") is None:
        table = sifted_table(graph, only_for, run)
    table = table or table_of(graph, reading, weighed)
    complete = table.complete_rows() if options.get("skip_incomplete") else table
    loaded = _build(complete, options, keep_least, run)
    loaded.incomplete, loaded.records = len(table) - len(complete), records
    if records is not None and fixed is not None:
        loaded.demands = fixed_edges(records, fixed, complete, loaded.instance)
    return loaded


def _is_model(path: bytes, options: Options) -> bool:
    extension = os.fsdecode(path).lower().removesuffix(".gz").rpartition(".")[2]
    return (extension if options.get("format") in (None, "auto") else options["format"]) in _MODELS


def load(
    graph: Graph,
    options: Options,
    run: Run,
    *,
    keep_least: bool = False,
    weighed: bool = True,
    keep_rows: bool | None = False,
    only_for: _core.Problem | None = None,
) -> Loaded:
    """Warns of what was dropped or merged. Unless `weighed`, weights are only handed back, and may be anything.

    With `only_for`, edges may be left out as long as a best matching for that problem stays. With `keep_rows`
    the whole rows are kept; None says so only of a table of choices.
    """
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    rules = rules_of(options)
    if isinstance(graph, str) or hasattr(type(graph), "__fspath__"):
        path = os.fsencode(cast(Path, graph))
        if keep_rows is None:
            keep_rows = rules is not None or _is_model(path, options)
        loaded = _read_file(path, rules, options, keep_least, keep_rows, run)
    elif for_files := options.keys() & FileOptions.__optional_keys__:
        raise TypeError(f"{min(for_files)} is only for a file")
    elif rules is not None:
        loaded = build_choices(records_of(graph), rules, options, keep_least, weighed, run)
    else:
        loaded = _load_graph(graph, options, run, keep_least, weighed, bool(keep_rows), only_for)
    item = "edge" if isinstance(loaded, GraphInput) else "row"
    if loaded.instance.loops:
        is_graph = isinstance(loaded, GraphInput) and loaded.table is not None and loaded.table.is_graph
        otherwise = "" if is_graph else "; if u and v name different things, give two_sided=True"
        warn("dropped " + counted(loaded.instance.loops, "self-loop") + otherwise)
    if loaded.instance.forbidden:
        warn(f"dropped {counted(loaded.instance.forbidden, item)} that an infinite weight forbids")
    if loaded.instance.repeats:
        merged = counted(loaded.instance.repeats, "repeated edge")
        warn(f"merged {merged} (same endpoints and color; the {'least' if keep_least else 'largest'} weight is kept)")
    if loaded.incomplete:
        warn("dropped " + counted(loaded.incomplete, f"incomplete {item}"))
    return loaded
