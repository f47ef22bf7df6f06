"""The best matching, and the number of matchings."""

import os
from collections.abc import Hashable, Iterable
from decimal import Decimal
from typing import Literal, Unpack

from . import _core
from ._core import Error
from ._edges import Selection
from ._input import load
from ._loaded import ChoiceInput, Loaded
from ._messages import warn
from ._options import (
    Graph,
    GraphClass,
    Options,
    Path,
    file_path,
    real_number,
    with_shared_help,
    word,
    words,
)
from ._problem import Budgets, Demands, Size
from ._ranges import Budget
from ._results import CountResult, Listing, SolveResult
from ._rows import Rows
from ._running import Run


def _proof_path(proof: Path, *inputs: object) -> bytes:
    path = file_path("proof", proof)
    for source in inputs:
        if isinstance(source, str | os.PathLike) and os.path.exists(path) and os.path.samefile(path, source):
            raise Error(f"cannot write {proof}: it is the input")
    return path


def _chosen(loaded: Loaded, packed: bytes, keep_rows: bool) -> tuple[Selection | list[int], Rows | None]:
    if isinstance(loaded, ChoiceInput):
        return loaded.chosen_rows(packed)
    return loaded.select_packed(packed), loaded.whole_rows(packed) if keep_rows else None


@with_shared_help
def solve(
    graph: Graph,
    *,
    color_budget: Budget = 1,
    vertex_budget: Budget = 1,
    budgets: Budgets | None = None,
    size: Size | None = None,
    perfect: bool = False,
    minimize: bool = False,
    gap: float = 0.0,
    proof: Path | None = None,
    keep_rows: bool = False,
    method: Literal["auto", "branch", "blocks", "search"] = "auto",
    graph_class: GraphClass | None = None,
    deleted: Iterable[Hashable] | None = None,
    prune: bool = True,
    without: Iterable[str] = (),
    **options: Unpack[Options],
) -> SolveResult:
    """Finds the heaviest set of edges that share no endpoint and no color, or the best rows of a table.

    Args:
        color_budget, vertex_budget: How many chosen edges may have one color, or meet one vertex. A pair is the least
            and the most. A mapping or a Series gives that by label, and at most 1 for the labels that it lacks.
        budgets: Overrules those: the path of a table `kind,label,budget`, or a mapping such as
            `{"color": {"Monday": 3}}`. The kinds are "color" and "vertex", and with `two_sided` also "u" and "v".
            For a table they are the keys of `per`.
        size: Exactly so many edges; or "max" for as many as possible, and of those the best weight.
        perfect: Every vertex is used exactly to its budget.
        minimize: Weights are costs. It needs `size`, `perfect` or a lower limit.
        gap: Stop once the value is proved to be within this fraction of the optimum.
        proof: Where to write a VIPR certificate of the result, which `verify` or another checker can confirm. The
            result then claims no more than that shows, and the search gets half of a time limit.
        keep_rows: For a graph: have the result's `rows` and `to_frame()` give all the columns, as they do for a table.
        method: How to solve; the value does not depend on it.
        graph_class, deleted, prune: For "branch": the class that the deleted colors leave, those colors, and whether
            to improve on the paper's plain enumeration.
        without: Techniques to switch off, for measuring them.
    """
    with Run("solving", options) as run:
        demands = Demands(color_budget, vertex_budget, budgets, size, perfect, minimize)
        switched_off = words("without", without)
        needs_every_edge = proof is not None or deleted is not None or switched_off
        only_for = None if needs_every_edge else demands.without_labels()
        loaded = load(
            graph, options, run, keep_least=bool(minimize), keep_rows=True if keep_rows else None, only_for=only_for
        )
        problem = demands.problem(loaded, run)
        arguments = (
            problem,
            word("method", method),
            None if graph_class is None else word("graph_class", graph_class),
            loaded.color_ids(deleted),
            bool(prune),
            real_number("gap", gap),
            switched_off,
            None if proof is None else _proof_path(proof, graph, budgets),
        )
        unwritten: list[Path] = []

        def work() -> SolveResult:
            found = _core.solve(run.call, loaded.instance, *arguments)
            if proof is not None and not found["proof_written"]:
                unwritten.append(proof)
            rounding_error = loaded.instance.rounding_error(problem)
            chosen, rows = _chosen(loaded, found["matching"], keep_rows)
            return SolveResult(
                found["status"],
                None if found["value"] is None else loaded.number(found["value"]),
                None if found["bound"] is None else loaded.number(found["bound"]),
                chosen,
                found["method"],
                found["stats"],
                loaded.colors(found["deleted"]),
                found["reason"] or None,
                found["size_bound"],
                None if rounding_error is None else Decimal(rounding_error),
                None if found["bound"] is None else f"{found['bound']}e{-loaded.instance.decimals}",
                rows,
            )

        run.in_units = loaded.number
        result = run.step(work, brief=loaded.brief and proof is None)
        if unwritten:
            warn(f"{proof} was not written, for lack of memory")
        run.report(result.value, result.bound)
        return result


@with_shared_help
def count(
    graph: Graph,
    *,
    color_budget: Budget = 1,
    vertex_budget: Budget = 1,
    budgets: Budgets | None = None,
    size: Size | None = None,
    perfect: bool = False,
    list: bool = False,
    without: Iterable[str] = (),
    **options: Unpack[Options],
) -> CountResult:
    """Counts the rainbow matchings of one size, or the choices from a table. Weights are ignored.

    Args:
        color_budget, vertex_budget, budgets: As for `solve`.
        size: A number of edges, or "max" for the largest matchings. Without it, a graph has "max", and a table counts
            its choices of every size.
        perfect: Count those that use every vertex.
        list: Also return them all, as `matchings`. They must fit in memory.
        without: Techniques to switch off, for measuring them.
    """
    with Run("counting", options) as run:
        demands = Demands(color_budget, vertex_budget, budgets, size, perfect, False)
        switched_off = words("without", without)
        loaded = load(graph, options, run, weighed=False)
        arguments = demands.problem(loaded, run), bool(list), switched_off

        def work() -> CountResult:
            found = _core.count(run.call, loaded.instance, *arguments)
            number = int(Decimal(found["count"]))  # int() refuses text of more than 4300 digits
            select, item = (loaded.items, "row") if isinstance(loaded, ChoiceInput) else (loaded.select, "edge")
            listing = Listing(select(found["edges"]), found["positions"], found["sizes"]) if list else None
            return CountResult(
                found["status"], found["size"], number, found["stats"], found["size_bound"], listing, item
            )

        result = run.step(work, brief=loaded.brief)
        run.report(None, None)
        return result
