"""Checks a result with code that shares nothing with the solvers."""

import decimal
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple, Unpack

from . import _core
from ._input import load
from ._labels import Spelling
from ._loaded import ChoiceInput, GraphInput, Loaded
from ._messages import shown
from ._options import Graph, GraphClass, Options, Path, file_path, whole_number, with_shared_help
from ._problem import Budgets, Demands, Size
from ._ranges import Budget
from ._results import KappaResult, SolveResult, Verdict
from ._running import Run
from ._weights import exact_text

# Enough digits for any sum of floats.
_EXACT = decimal.Context(prec=1000, rounding=decimal.ROUND_HALF_UP)


class _Wrong(Exception):
    """The claim fails before the engine sees it."""


def _fields(result: object) -> Mapping[str, Any]:
    if isinstance(result, SolveResult):
        name = "matching" if hasattr(result, "matching") else "chosen"
        return {**vars(result), name: getattr(result, name)}
    if isinstance(result, KappaResult):
        return {**vars(result), "class": result.graph_class}
    if isinstance(result, Mapping) and (
        {"matching", "value"} <= result.keys()
        or {"chosen", "value"} <= result.keys()
        or {"deleted", "kappa"} <= result.keys()
    ):
        return result
    raise TypeError(
        "the result must come from solve or kappa, or be a mapping with 'value' and 'matching' or 'chosen', or with "
        f"'deleted' and 'kappa', and not {shown(result)}"
    )


def _number_text(number: Any) -> str:
    if isinstance(number, str):
        return number
    if (exact := exact_text(number)) is None:
        raise TypeError(f"the result has {shown(number)} in place of a number")
    return exact[0]


def _label_text(spell: Spelling, label: Any) -> str:
    if not (text := spell(label)):
        raise _Wrong(f"the input has no label {shown(label)}")
    return text


def _edge_texts(loaded: GraphInput, edge: Any) -> list[str]:
    if isinstance(edge, Mapping):
        edge = edge["u"], edge["v"], edge["color"], edge.get("weight", 1)
    if len(edge) not in (3, 4):
        raise TypeError(f"the result has {shown(edge)} in place of an edge (u, v, color, weight)")
    u, v, color, weight = [*edge, 1][:4]
    ends = [_label_text(loaded.spell_vertex, end) for end in (u, v)]
    return [*ends, _label_text(loaded.spell_color, color), _number_text(weight)]


def _value_text(value: Any, weights: list[str], decimals: int) -> str:
    """A float cannot hold every sum of weights, so the float that is nearest to the sum stands for the sum."""
    if isinstance(value, float):
        total, unit = Decimal(0), Decimal(f"1e{-decimals}")
        try:
            for weight in weights:
                total = _EXACT.add(total, _EXACT.quantize(Decimal(weight), unit))
        except decimal.InvalidOperation:
            return _number_text(value)
        if float(total) == value:
            return str(total)
    return _number_text(value)


class _Witness(NamedTuple):
    """What a result chose: the edges of a graph, or positions in a table."""

    edges: list[list[str]]
    positions: list[int]
    weights: list[str]

    @property
    def size(self) -> int:
        return len(self.edges) + len(self.positions)


def _witness(fields: Mapping[str, Any], loaded: Loaded) -> _Witness:
    if isinstance(loaded, GraphInput):
        if "matching" not in fields:
            raise _Wrong("it lists rows of a table, and without per or at_once the input is a graph")
        edges = [_edge_texts(loaded, edge) for edge in fields["matching"]]
        return _Witness(edges, [], [edge[3] for edge in edges])
    if "matching" in fields:
        raise _Wrong("it lists edges, and the input is a table of choices")
    positions = [whole_number("each of chosen", position) for position in fields["chosen"]]
    return _Witness([], positions, _row_weights(loaded, positions) if isinstance(fields["value"], float) else [])


def _row_weights(table: ChoiceInput, positions: list[int]) -> list[str]:
    edges, wanted = list(range(table.instance.edge_count)), set(positions)
    chosen = [edge for edge, position in zip(edges, table.items(edges), strict=True) if position in wanted]
    return [f"{table.instance.weight(edge)}e{-table.instance.decimals}" for edge in chosen]


def _fault_in_matching(
    fields: Mapping[str, Any], witness: _Witness, loaded: Loaded, problem: _core.Problem, run: Run
) -> str | None:
    if fields["value"] is None:
        if witness.size > 0:
            return "it has edges, but no value"
        if fields.get("status") in ("optimal", "within_gap"):
            return f"the status is {fields['status']}, but it has no value"
        if problem.size is not None or problem.max_size or problem.perfect or problem.has_lower_limits(loaded.instance):
            return None
        return "it has no matching, but without size or perfect even the empty one will do"
    if fields.get("status") == "infeasible":
        return "the status is infeasible, but there is a matching"
    value = _value_text(fields["value"], witness.weights, loaded.instance.decimals)
    bound = fields.get("bound")
    bound = None if bound is None else value if bound == fields["value"] else _number_text(bound)
    arguments = (
        run.call,
        loaded.instance,
        problem,
        witness.edges,
        witness.positions,
        value,
        bound,
        fields.get("status") == "optimal",
    )
    return run.step(lambda: _core.verify_matching(*arguments), brief=loaded.brief)


def _bound_text(fields: Mapping[str, Any]) -> str | None:
    bound, exact = fields.get("bound"), fields.get("_exact_bound")
    if isinstance(bound, float) and isinstance(exact, str) and float(exact) == bound:
        return exact
    return None if bound is None else _number_text(bound)


def _fault_in_proof(
    fields: Mapping[str, Any], witness: _Witness, loaded: Loaded, problem: _core.Problem, path: bytes, run: Run
) -> str | None:
    status, most = fields.get("status", "limit"), fields.get("size_bound")
    if status not in ("optimal", "within_gap", "infeasible", "limit", "feasible"):
        raise _core.Error(f"{shown(status)} is not a status of solve")
    value = None if fields["value"] is None else _value_text(fields["value"], witness.weights, loaded.instance.decimals)
    size_bound = None if most is None else whole_number("size_bound", most)
    claim = "limit" if status == "feasible" else status, value, _bound_text(fields), witness.size, size_bound
    return run.step(lambda: _core.verify_proof(run.call, loaded.instance, problem, path, *claim), brief=False)


def _fault_in_deletion(fields: Mapping[str, Any], loaded: Loaded, graph_class: str, run: Run) -> str | None:
    deleted = [_label_text(loaded.color_text, color) for color in fields["deleted"]]
    status, most, lower_bound = fields.get("status"), fields.get("at_most"), fields.get("lower_bound")
    if most is not None and status in ("yes", "no") and (status == "yes") != (len(deleted) <= most):
        return f"the status is {status} for at most {most}, but the deleted colors number {len(deleted)}"
    forbidden = "\n".join(fields.get("forbidden") or ())
    name = graph_class if forbidden else fields.get("class", graph_class)
    numbers = _number_text(fields["kappa"]), None if lower_bound is None else _number_text(lower_bound)
    arguments = run.call, loaded.instance, name, forbidden, deleted, *numbers, status == "optimal"
    return run.step(lambda: _core.verify_deletion(*arguments), brief=loaded.brief and not forbidden)


@with_shared_help
def verify(
    graph: Graph,
    result: SolveResult | KappaResult | Mapping[str, Any],
    *,
    color_budget: Budget = 1,
    vertex_budget: Budget = 1,
    budgets: Budgets | None = None,
    size: Size | None = None,
    perfect: bool = False,
    minimize: bool = False,
    graph_class: GraphClass = "chordal",
    proof: Path | None = None,
    **options: Unpack[Options],
) -> Verdict:
    """Checks that a matching, a choice of rows or a set of deleted colors is real, and that the figures agree with it.

    Only with `proof` does it confirm that a result is optimal or infeasible. Raises `Stopped` at a limit.

    Args:
        result: From `solve` or `kappa`, or a mapping with the keys of their JSON, such as another solver may give.
            Its `chosen` counts from 0, while the program's counts from 1.
        color_budget, vertex_budget, budgets, size, perfect, minimize: The problem, as it was given to `solve`.
        graph_class: For a set of deleted colors that names no class.
        proof: A certificate that `solve` wrote for this graph, with its edges in the same order.
    """
    with Run("verifying", options) as run:
        fields = _fields(result)
        of_solve = "matching" in fields or "chosen" in fields
        if proof is not None and not of_solve:
            raise _core.Error("proof belongs to a result of solve, and this is one of kappa")
        demands = Demands(color_budget, vertex_budget, budgets, size, perfect, minimize)
        loaded = load(graph, options, run, keep_least=bool(minimize), weighed=of_solve)
        try:
            if of_solve:
                problem, witness = demands.problem(loaded, run), _witness(fields, loaded)
                fault = _fault_in_matching(fields, witness, loaded, problem, run)
                if fault is None and proof is not None:
                    fault = _fault_in_proof(fields, witness, loaded, problem, file_path("proof", proof), run)
            else:
                fault = _fault_in_deletion(fields, loaded, graph_class, run)
        except _Wrong as wrong:
            fault = str(wrong)
        return Verdict(fault is None, fault)
