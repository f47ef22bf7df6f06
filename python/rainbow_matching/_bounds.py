"""Relaxations, and the level at which they are exact."""

import os
from collections.abc import Hashable, Iterable
from typing import Literal, Unpack

from . import _core
from ._core import Error
from ._input import load
from ._options import Graph, Options, real_number, whole_number, with_shared_help, word, words
from ._problem import Budgets, Demands, refuse_all_but_conflicts
from ._program import PROGRAM
from ._ranges import Budget
from ._results import BoundResult, Guarantee, RankResult
from ._running import Run

# Semidefinite programs run in the program, which is started afresh, so this process is never forked.
_WORKER = os.fsencode(PROGRAM)
_LEAST_SHOWN_VALUE = 1e-7


@with_shared_help
def bound(
    graph: Graph,
    *,
    relaxation: Literal["lp", "clique", "theta", "lasserre"] = "lp",
    color_budget: Budget = 1,
    vertex_budget: Budget = 1,
    budgets: Budgets | None = None,
    size: int | None = None,
    perfect: bool = False,
    minimize: bool = False,
    level: int | None = None,
    literal: bool = False,
    gap: bool = True,
    method: Literal["auto", "first-order", "csdp"] = "auto",
    accuracy: float = 1e-5,
    without: Iterable[str] = (),
    **options: Unpack[Options],
) -> BoundResult:
    """Solves a linear or semidefinite relaxation, whose value no matching exceeds.

    Args:
        relaxation: "lp" has a constraint for each vertex and color, and "clique" all clique inequalities. "theta" is
            the moment matrix alone, and "lasserre" the paper's Definition 2.
        color_budget, vertex_budget, budgets, size, perfect, minimize: The problem, as `solve` takes it. Only "lp" takes
            any but the default, fixed rows, or a table with a limit other than 1.
        level: For "theta" and "lasserre"; 1 by default.
        literal: For "lasserre": the definition as it is written, without reductions.
        gap: Also look briefly for the optimum, to compare with.
        method, accuracy: For "theta" and "lasserre": how to solve, and to what relative accuracy.
        without: Techniques to switch off, for measuring them.
    """
    with Run("bounding", options) as run:
        has_levels = word("relaxation", relaxation) in ("theta", "lasserre")
        if level is not None and not has_levels:
            raise Error("level needs the relaxation 'theta' or 'lasserre'")
        rounds = 1 if level is None else whole_number("level", level, 1, 1_000_000)
        solving = word("method", method), real_number("accuracy", accuracy), words("without", without)
        demands = Demands(color_budget, vertex_budget, budgets, size, perfect, minimize)
        loaded = load(graph, options, run, keep_least=bool(minimize))
        problem = demands.problem(loaded, run)
        if not (problem.minimize or perfect or size is not None or problem.has_lower_limits(loaded.instance)):
            loaded.instance.scale_for_gains()

        def work() -> BoundResult:
            program = relaxation, rounds, bool(literal)
            found = _core.bound(run.call, loaded.instance, problem, *program, *solving, bool(gap), _WORKER)
            point, solved = found["point"], found["status"] == "optimal"
            support = [edge for edge, x in enumerate(point) if x > _LEAST_SHOWN_VALUE]
            support.sort(key=lambda edge: -round(point[edge], 6))
            result = BoundResult(
                found["status"],
                relaxation,
                rounds if has_levels else None,
                found["value"] if solved else None,
                None if found["status"] == "infeasible" else found["bound"],
                found["accuracy"] if solved else None,
                list(zip(loaded.items(support), (point[edge] for edge in support), strict=True)),
                found["stats"],
            )
            if "gap" in found:
                proved, weight, decimals, ratio = found["gap"]
                if proved:
                    result.optimum, result.gap = loaded.number(weight, decimals), ratio
                else:
                    result.best_matching, result.gap_at_most = loaded.number(weight, decimals), ratio
            return result

        run.in_units = loaded.number
        result = run.step(work, brief=loaded.brief and not has_levels)
        run.report(result.optimum, result.bound)
        return result


@with_shared_help
def rank(
    graph: Graph,
    *,
    relaxation: Literal["lasserre", "theta"] = "lasserre",
    deleted: Iterable[Hashable] | None = None,
    assume_h_perfect: bool = False,
    trials: int = 0,
    seed: int = 1,
    **options: Unpack[Options],
) -> RankResult:
    """Compares the level of Lasserre's hierarchy that κ guarantees to be exact with the level measured.

    Args:
        relaxation: Whose levels to measure.
        deleted: The colors to delete; by default the best are found.
        assume_h_perfect: Take a rest that is too large to test as h-perfect. The result is then conditional.
        trials, seed: Also measure so many random weightings.
    """
    with Run("ranking", options) as run:
        sampling = whole_number("trials", trials, 0, 1_000_000), whole_number("seed", seed, 0, 2**64 - 1)
        loaded = load(graph, options, run)
        loaded.instance.scale_for_gains()
        refuse_all_but_conflicts(loaded, "rank")
        colors, kind = loaded.color_ids(deleted), word("relaxation", relaxation)

        def work() -> RankResult:
            found = _core.rank(run.call, loaded.instance, colors, bool(assume_h_perfect), *sampling, kind, _WORKER)
            found["guarantees"] = [
                Guarantee(**{**fields, "deleted": loaded.colors(fields["deleted"])}) for fields in found["guarantees"]
            ]
            return RankResult(**found)

        result = run.step(work, brief=False)
        run.report(None, None)
        return result
