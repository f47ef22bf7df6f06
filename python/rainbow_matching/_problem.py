"""Budgets and sizes, from keyword arguments to the engine's Problem."""

import os
from collections.abc import Callable, Hashable, Mapping
from typing import Any, Literal, TypeAlias

from . import _core
from ._core import Error
from ._loaded import ChoiceInput, GraphInput, Loaded
from ._messages import shown, warn
from ._options import Path, Range, fixed_size
from ._ranges import Budget, Ends, default_of, ends_of, is_by_label, usual_ends
from ._running import Run

Budgets: TypeAlias = Path | Mapping[Any, Mapping[Any, Range]]
Size: TypeAlias = int | Literal["max"]


def _assign(assign: Callable[[int, int, int], None], name: str, budget: Any, ids: list[int]) -> None:
    least, most = ends_of(name, budget)
    for number in ids:
        assign(number, least, most)


def _labels(by_label: Any) -> list[Hashable]:
    return [label for label, _ in by_label.items()]


def _assign_by_label(assign: Callable[[int, int, int], None], by_label: Any, places: list[list[int]]) -> None:
    for (label, budget), ids in zip(by_label.items(), places, strict=True):
        _assign(assign, f"the budget of {shown(label)}", budget, ids)


def refuse_limits_by_label(loaded: Loaded, task: str) -> None:
    """For a task that takes no Problem, and so would pass them over."""
    for per in loaded.rules.per if isinstance(loaded, ChoiceInput) and loaded.rules is not None else ():
        if per.by_label is not None:
            raise Error(f"{task} takes one limit for all the labels of {per.key!r}, and not a mapping")


def refuse_all_but_conflicts(loaded: Loaded, task: str, weighed: bool = True) -> None:
    """For a task that knows only which rows conflict, and if `weighed` looks for the heaviest of them."""
    refuse_limits_by_label(loaded, task)
    if loaded.demands is not None and loaded.demands.fixes_edges:
        raise Error(f"{task} knows only conflicts, and cannot honor rows that are fixed")
    if weighed and loaded.demands is not None and loaded.demands.minimize:
        raise Error(f"{task} is about the heaviest choice, and the file asks to minimize")


class Demands:
    """The arguments that say which sets of edges count as matchings."""

    def __init__(
        self,
        color_budget: Budget,
        vertex_budget: Budget,
        budgets: Budgets | None,
        size: Size | None,
        perfect: bool,
        minimize: bool,
    ) -> None:
        self._problem = problem = _core.Problem()
        # Each is a kind, and a budget by label.
        self._own: list[tuple[str, Any]] = []
        self._overruling: list[tuple[Any, Any]] = []
        self._default = default_of(budgets)  # for the kinds that `budgets` does not name
        self._path: bytes | None = None
        problem.color_min, problem.color_budget = self._take("color", color_budget)
        problem.vertex_min, problem.vertex_budget = self._take("vertex", vertex_budget)
        if isinstance(budgets, str | os.PathLike):
            self._path = os.fsencode(budgets)
        elif budgets is not None:
            tables = [*budgets.values(), self._default or {}] if isinstance(budgets, Mapping) else [None]
            if not all(map(is_by_label, tables)):
                raise TypeError("budgets must be a path, or a mapping such as {'color': {'Monday': 3}}")
            self._overruling = list(budgets.items())
        if size is not None:
            if (edges := fixed_size(size)) is None:
                problem.max_size = True
            else:
                problem.size = edges
        problem.perfect = bool(perfect)
        problem.minimize = bool(minimize)

    def _take(self, kind: str, budget: Any) -> Ends:
        """Returns the budget of the labels that are not named."""
        if is_by_label(budget):
            self._own.append((kind, dict(budget.items())))
        return usual_ends(f"{kind}_budget", budget)

    def without_labels(self) -> _core.Problem | None:
        """The problem, unless it names labels."""
        return None if self._own or self._overruling or self._default is not None or self._path else self._problem

    @property
    def is_default(self) -> bool:
        if (problem := self.without_labels()) is None or problem.size is not None:
            return False
        budgets = problem.color_min, problem.color_budget, problem.vertex_min, problem.vertex_budget
        return budgets == (0, 1, 0, 1) and not (problem.max_size or problem.perfect or problem.minimize)

    def _set_budgets(self, graph: GraphInput) -> None:
        kinds = ("color", "vertex", "u", "v") if graph.instance.two_sided else ("color", "vertex")
        overruling = dict(self._overruling)
        if self._default is not None:
            overruling = {"color": self._default, "vertex": self._default, **overruling}
        # A budget for one side overrules one for both.
        for kind, by_label in self._own + sorted(overruling.items(), key=lambda entry: entry[0] in ("u", "v")):
            if kind not in kinds:
                raise Error(f"a kind of budget is 'color' or 'vertex', or with two_sided 'u' or 'v', and not {kind!r}")
            assign = self._problem.set_color_budget if kind == "color" else self._problem.set_vertex_budget
            if (default := default_of(by_label)) is not None:
                _assign(assign, f"the default budget of {kind!r}", default, graph.instance.ids(kind))
            _assign_by_label(assign, by_label, graph.find(kind, _labels(by_label)))

    def _set_limits(self, table: ChoiceInput) -> None:
        if self._own:
            raise Error(f"{self._own[0][0]}_budget belongs to a graph; a table has its limits from per and budgets")
        assign, rules = self._problem.set_limit_budget, [] if table.rules is None else table.rules.per
        for per in rules:
            if per.by_label is not None:
                places = table.find_limits(per.key, _labels(per.by_label))
                _assign_by_label(assign, per.by_label, [ids[:1] for ids in places])
        defaults = [] if self._default is None else [(per.key, self._default) for per in rules]
        for key, by_label in defaults + self._overruling:
            if (default := default_of(by_label)) is not None:
                ids = _core.limits_of_kind(table.instance, table.kind(key)[0])
                _assign(assign, f"the default budget of {key!r}", default, ids)
            _assign_by_label(assign, by_label, table.find_limits(key, _labels(by_label)))

    def problem(self, loaded: Loaded, run: Run) -> _core.Problem:
        problem = self._problem
        if loaded.demands is not None:
            problem.add_demands_of_input(loaded.demands)
        if isinstance(loaded, ChoiceInput):
            self._set_limits(loaded)
        elif self.without_labels() is None:
            self._set_budgets(loaded)
        if (path := self._path) is not None:
            for message in run.step(lambda: problem.read_budgets(run.call, path, loaded.instance), brief=False):
                warn(message)
        return problem
