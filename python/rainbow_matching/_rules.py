"""The arguments that make a table of choices: `per`, `at_once`, `during` and `split`."""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _core
from ._core import Error
from ._messages import shown
from ._options import Options
from ._ranges import Ends, ends_of, is_by_label, usual_ends


class Per(NamedTuple):
    key: Hashable
    ends: Ends
    by_label: Any  # a mapping or a Series that overrules them, or None


class AtOnce(NamedTuple):
    key: Hashable  # None if all rows count together
    most: int
    start: Hashable
    end: Hashable


@dataclass
class Rules:
    per: list[Per]
    at_once: list[AtOnce]
    split: list[Hashable]
    color: Hashable
    weight: Hashable
    fixed: Hashable


def pools_of(key: Hashable, names: Collection[Hashable] = ()) -> list[tuple[Hashable, ...]]:
    """The columns of a key, pool by pool. A column's own name may be a tuple, or hold the marks that join columns."""

    def parts(whole: Hashable, mark: str) -> list[Hashable]:
        if whole in names or not isinstance(whole, str | tuple):
            return [whole]
        return list(whole) if isinstance(whole, tuple) else [part.strip() for part in whole.split(mark)]

    return [tuple(parts(pool, "+")) for pool in parts(key, ",")]


def key_name(key: Hashable, names: Collection[Hashable] = ()) -> str:
    """As the program spells it, such as "home+away,round"."""
    return ",".join("+".join(map(str, pool)) for pool in pools_of(key, names))


def column_in_file(column: Hashable) -> str:
    """The program counts columns from 1."""
    return str(column + 1 if isinstance(column, int) else column)


def key_in_file(key: Hashable) -> str:
    if isinstance(key, str):
        return key
    return ",".join("+".join(map(column_in_file, pool)) for pool in pools_of(key))


def _entries(name: str, given: Any, example: str) -> list[tuple[Hashable, Any]]:
    """Keys and their limits, from a mapping or from the program's texts."""
    if isinstance(given, Mapping):
        return list(given.items())
    texts = [given] if isinstance(given, str) else given
    if not isinstance(texts, list | tuple) or not all(isinstance(text, str) for text in texts):
        raise TypeError(f"{name} must be {example}, and not {shown(given)}")
    return [(key or None, limit) for key, _, limit in (text.rpartition("=") for text in texts)]


def _per(given: Any) -> list[Per]:
    example = "a mapping from columns to ranges, such as {'paper': 3, 'reviewer': (2, 8)}"
    entries = _entries("per", given, example)
    if any(key is None or key in ((), "") for key, _ in entries):
        raise Error(f"per must be {example}, and not {shown(given)}")
    return [Per(key, usual_ends(f"per[{key!r}]", own), own if is_by_label(own) else None) for key, own in entries]


def _periods(during: Any) -> list[Any]:
    has_several = isinstance(during, list) and all(isinstance(period, tuple | list) for period in during)
    periods = [_core.parse_list(own) if isinstance(own, str) else own for own in (during if has_several else [during])]
    if not periods or not all(isinstance(period, tuple | list) and len(period) == 2 for period in periods):
        raise Error(f"during must be two columns, such as ('start', 'end'), and not {shown(during)}")
    return periods


def _at_once(given: Any, during: Any) -> list[AtOnce]:
    if given is None:
        return []
    if during is None:
        raise Error("at_once needs the columns of the times, such as during=('start', 'end')")
    example = "a number, or a mapping such as {'driver': 1}"
    entries = _entries("at_once", given, example) if isinstance(given, Collection) else [(None, given)]
    periods = _periods(during)
    if len(periods) not in (1, len(entries)):
        raise Error("during is one pair of columns, or a list with one for each entry of at_once")
    rules = []
    for number, (key, limit) in enumerate(entries):
        name = "at_once" if key is None else f"at_once[{key!r}]"
        least, most = ends_of(name, limit)
        if least > 0 or most == _core.unlimited:
            raise Error(f"{name} takes only an upper limit, and not {shown(limit)}")
        rules.append(AtOnce(None if key == () else key, most, *periods[number % len(periods)]))
    return rules


def rules_of(options: Options) -> Rules | None:
    """None for a graph, even one whose `color` is named."""
    per, at_once, during, split = (options.get(name) for name in ("per", "at_once", "during", "split"))
    if during is not None and at_once is None:
        raise Error("during needs at_once, such as at_once=1 or at_once={'driver': 1}")
    if per is None and at_once is None:
        if split is not None:
            raise Error("split needs per or at_once")
        return None
    for name in ("u", "v", "columns", "two_sided", "uncolored"):
        if (value := options.get(name)) is not None and value is not False:
            raise Error(f"{name} belongs to a graph, and with per or at_once each row is a choice")
    if options.get("format") not in (None, "auto", "table"):
        raise Error(f"per and at_once need a table, and not format={options['format']!r}")
    columns: list[Any] = [] if split is None else list(split) if isinstance(split, list | tuple | set) else [split]
    rules = Rules(
        [] if per is None else _per(per),
        _at_once(at_once, during),
        columns,
        options.get("color"),
        options.get("weight"),
        options.get("fixed"),
    )
    if not rules.per and not rules.at_once and rules.color is None:
        raise Error("per and at_once are empty, so nothing limits the rows")
    return rules


def file_settings(rules: Rules) -> dict[str, Any]:
    """The rules as the engine's reader takes them."""

    def quoted(column: Hashable) -> str:
        text = column_in_file(column)
        return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text

    named = {"color": rules.color, "weight": rules.weight}
    return {
        "per": [f"{key_in_file(key)}={least}..{most}" for key, (least, most), _ in rules.per],
        "at_once": [
            ("" if rule.key is None else key_in_file(rule.key) + "=") + str(rule.most) for rule in rules.at_once
        ],
        "during": [f"{quoted(rule.start)},{quoted(rule.end)}" for rule in rules.at_once],
        "split": list(map(column_in_file, rules.split)),
        **{role: column_in_file(column) for role, column in named.items() if column is not None},
    }
