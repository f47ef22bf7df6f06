"""Budgets and sizes, from keyword arguments to the engine's Problem."""

import os
from collections.abc import Hashable, Mapping
from typing import Any, Literal, TypeAlias

from . import _core
from ._core import Error
from ._input import Input
from ._messages import shown
from ._options import Path, fixed_size, whole_number

Budget: TypeAlias = int | Mapping[Any, int]
Budgets: TypeAlias = Path | Mapping[str, Mapping[Any, int]]
Size: TypeAlias = int | Literal["max"]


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
            if not isinstance(budgets, Mapping) or not all(hasattr(table, "items") for table in budgets.values()):
                raise TypeError("budgets must be a path, or a mapping such as {'color': {'Monday': 3}}")
            self._exceptions += budgets.items()
        if size is not None:
            if (edges := fixed_size(size)) is None:
                problem.max_size = True
            else:
                problem.size = edges
        problem.perfect = bool(perfect)
        problem.minimize = bool(minimize)

    def _take(self, kind: str, budget: Any) -> int:
        """Returns the budget of the labels that are not named."""
        if hasattr(budget, "items"):
            self._exceptions.append((kind, budget))
            budget = (getattr(budget, "default_factory", None) or (lambda: 1))()
        return whole_number(f"{kind}_budget", budget)

    def problem(self, loaded: Input) -> _core.Problem:
        problem = self._problem
        for kind, table in self._exceptions:
            if kind not in (("color", "vertex", "u", "v") if loaded.two_sided else ("color", "vertex")):
                raise Error(f"a kind of budget is 'color' or 'vertex', or with two_sided 'u' or 'v', and not {kind!r}")
            entries = list(table.items())
            assign = problem.set_color_budget if kind == "color" else problem.set_vertex_budget
            for (label, budget), ids in zip(entries, loaded.find(kind, [label for label, _ in entries]), strict=True):
                most = whole_number(f"the budget of {shown(label)}", budget)
                for number in ids:
                    assign(number, most)
        if self._path is not None:
            problem.read_budgets(self._path, loaded.instance)
        return problem

    def unmet_node(self, loaded: Input) -> str | None:
        """Why no matching is perfect, if a node without an edge is the cause."""
        if not self._problem.perfect:
            return None
        own: dict[Hashable, int] = {}
        for kind, table in self._exceptions:
            own.update(table.items() if kind != "color" else ())
        for node in loaded.lone_nodes():
            if own.get(node, self._problem.vertex_budget) > 0:
                return f"the node {shown(node)} has no edge"
        return None
