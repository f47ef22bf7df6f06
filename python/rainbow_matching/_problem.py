"""Budgets and sizes, from keyword arguments to the engine's Problem."""

import os
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

from . import _core
from ._core import Error
from ._input import Input
from ._messages import shown, warn
from ._options import Path, fixed_size, whole_number
from ._running import Run

Budget: TypeAlias = int | Mapping[Any, int]
Budgets: TypeAlias = Path | Mapping[str, Mapping[Any, int]]
Size: TypeAlias = int | Literal["max"]


def _default_of(budgets: Any) -> Any:
    """What a defaultdict gives a label that it lacks, or None."""
    factory = getattr(budgets, "default_factory", None)
    return None if factory is None else factory()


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
        self._exceptions: list[tuple[str, Any]] = []  # a kind, and a budget by label
        self._path: bytes | None = None
        problem.color_budget = self._take("color", color_budget)
        problem.vertex_budget = self._take("vertex", vertex_budget)
        if budgets is None:
            pass
        elif isinstance(budgets, str | os.PathLike):
            self._path = os.fsencode(budgets)
        else:
            if _default_of(budgets) is not None:
                budgets = {"color": _default_of(budgets), "vertex": _default_of(budgets), **budgets}
            if not isinstance(budgets, Mapping) or not all(hasattr(table, "items") for table in budgets.values()):
                raise TypeError("budgets must be a path, or a mapping such as {'color': {'Monday': 3}}")
            # A budget for one side overrules one for both.
            self._exceptions += sorted(budgets.items(), key=lambda entry: entry[0] in ("u", "v"))
        if size is not None:
            if (edges := fixed_size(size)) is None:
                problem.max_size = True
            else:
                problem.size = edges
        problem.perfect = bool(perfect)
        problem.minimize = bool(minimize)

    def _take(self, kind: str, budget: Any) -> int:
        """Returns the budget of the labels that are not named."""
        if not hasattr(budget, "items"):
            return whole_number(f"{kind}_budget", budget)
        self._exceptions.append((kind, dict(budget.items())))
        default = _default_of(budget)
        return 1 if default is None else whole_number(f"{kind}_budget", default)

    def without_labels(self) -> _core.Problem | None:
        """The problem, unless it names labels."""
        return None if self._exceptions or self._path else self._problem

    def problem(self, loaded: Input, run: Run) -> _core.Problem:
        problem = self._problem
        kinds = ("color", "vertex", "u", "v") if loaded.instance.two_sided else ("color", "vertex")
        for kind, table in self._exceptions:
            if kind not in kinds:
                raise Error(f"a kind of budget is 'color' or 'vertex', or with two_sided 'u' or 'v', and not {kind!r}")
            assign = problem.set_color_budget if kind == "color" else problem.set_vertex_budget
            entries = [(f"the budget of {shown(label)}", budget) for label, budget in table.items()]
            places = loaded.find(kind, [label for label, _ in table.items()])
            if (default := _default_of(table)) is not None:
                entries.insert(0, (f"the default budget of {kind!r}", default))
                places.insert(0, loaded.instance.ids(kind))
            for (name, budget), ids in zip(entries, places, strict=True):
                most = whole_number(name, budget)
                for number in ids:
                    assign(number, most)
        if (path := self._path) is not None:
            for message in run.step(lambda: problem.read_budgets(run.call, path, loaded.instance), brief=False):
                warn(message)
        return problem
