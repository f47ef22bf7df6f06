"""Loads rows in memory as a table of choices."""

from collections.abc import Hashable
from typing import Any

from . import _cells, _core
from ._core import Error
from ._labels import Spelling
from ._loaded import ChoiceInput
from ._messages import warn
from ._options import Options, decimals_asked_for
from ._pools import spell_pool, warn_of_unsplit_lists
from ._records import Records
from ._rules import Rules, key_name, pools_of
from ._running import Run
from ._weights import NumberType

# A row may list any number of labels, so only a small table is sure to load at once.
_BRIEF_ROWS = 200


def _combined(spellings: list[Spelling]) -> Spelling:
    """Spells a tuple with a label from each pool. Text is taken as those labels joined by commas."""

    def spell(label: Any) -> str | None:
        if not isinstance(label, tuple) or len(label) != len(spellings):
            return label if isinstance(label, str) else None
        texts = [text for own, part in zip(spellings, label, strict=True) if (text := own(part))]
        return ",".join(texts) if len(texts) == len(spellings) else None

    return spellings[0] if len(spellings) == 1 else spell


class _Layout:
    """The columns that the engine gets. One of the caller's comes once for each way in which it is read."""

    def __init__(self, records: Records, split: list[Hashable]) -> None:
        self.shape = _core.Shape()
        self.names: list[str] = []
        self.columns: list[_core.Column] = []
        self._records, self._split = records, split
        self._pools: dict[tuple[Hashable, ...], tuple[list[int], Spelling]] = {}
        self._times: dict[Hashable, int] = {}

    def add(self, name: Hashable, column: _core.Column) -> int:
        self.names.append(str(name))
        self.columns.append(column)
        return len(self.columns) - 1

    def pool(self, names: tuple[Hashable, ...], argument: str) -> tuple[list[int], Spelling]:
        if names not in self._pools:
            columns = [self._records.column(name, argument) for name in names]
            taken, spelling = spell_pool(self._records, names, columns, self._split)
            numbers: list[int] = []
            for name, cells, (column, has_lists) in zip(names, columns, taken, strict=True):
                numbers.append(self.add(name, column))
                if has_lists:
                    self.shape.add_split(numbers[-1])
                if name not in self._split and argument != "color":
                    warn_of_unsplit_lists(name, cells)
            self._pools[names] = numbers, spelling
        return self._pools[names]

    def key(self, key: Hashable, argument: str) -> tuple[str, list[list[int]], Spelling]:
        """Its name, its pools, and the text of a label."""
        names = self._records.frame.names
        pools = [self.pool(pool, argument) for pool in pools_of(key, names)]
        return key_name(key, names), [numbers for numbers, _ in pools], _combined([spell for _, spell in pools])

    def times(self, name: Hashable) -> int:
        if name not in self._times:
            self._times[name] = self.add(name, _cells.times(self._records, name))
        return self._times[name]


def build_choices(
    records: Records, rules: Rules, options: Options, costs: bool, weighed: bool, run: Run
) -> ChoiceInput:
    layout = _Layout(records, rules.split)
    shape = layout.shape
    spellings: dict[str, Spelling] = {}
    for name in rules.split:
        if name not in records.frame.names:
            records.column(name, "split")  # which lists the columns
    for per in rules.per:
        kind, pools, spelling = layout.key(per.key, "per")
        shape.add_per(kind, pools, *per.ends)
        spellings[kind] = spelling
    for rule in rules.at_once:
        kind, pools = ("", []) if rule.key is None else layout.key(rule.key, "at_once")[:2]
        shape.add_at_once(kind, pools, rule.most, layout.times(rule.start), layout.times(rule.end))
    if rules.color is not None:
        [shape.color], spellings[str(rules.color)] = layout.pool((rules.color,), "color")
    number_type: NumberType = int
    if rules.weight is not None and weighed:
        weights, number_type = _cells.weights(records, rules.weight)
        shape.weight = layout.add(rules.weight, weights)
    elif costs and records.size > 0:
        warn("without weight, every cost is 1")
    if rules.fixed is not None:
        marks = ["" if mark is None else str(mark) for mark in _cells.fixed_marks(records, rules.fixed)]
        shape.fixed = layout.add(rules.fixed, _core.Column(marks, True))
    shape.costs, shape.skip_incomplete = costs, bool(options.get("skip_incomplete"))
    shape.round = decimals_asked_for(options)

    arguments = run.call, shape, layout.names, layout.columns, records.size
    built = run.step(lambda: _core.build_table(*arguments), brief=records.size <= _BRIEF_ROWS)
    if len(built) == 2:
        raise Error(f"{records.describe(built[0])}: {built[1]}")
    instance, demands, incomplete = built
    if rounding := instance.rounding_warning(shape.round is not None):
        warn(rounding)
    return ChoiceInput(
        instance, number_type, demands=demands, incomplete=incomplete, records=records, rules=rules, spellings=spellings
    )
