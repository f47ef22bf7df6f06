"""An instance in another program's format."""

from typing import Literal, Unpack

from . import _core
from ._core import Error
from ._input import load
from ._options import Graph, Options, with_shared_help, word
from ._problem import Budgets, Demands, Size, refuse_all_but_conflicts
from ._ranges import Budget
from ._running import Run


@with_shared_help
def export(
    graph: Graph,
    *,
    to: Literal["lp", "metis", "dimacs"] = "lp",
    color_budget: Budget = 1,
    vertex_budget: Budget = 1,
    budgets: Budgets | None = None,
    size: Size | None = None,
    perfect: bool = False,
    minimize: bool = False,
    **options: Unpack[Options],
) -> str:
    """Returns the text that `rainbow export` writes. Raises `Stopped` at a limit.

    Args:
        to: "lp" is the 0-1 program in CPLEX's format, and "metis" and "dimacs" are the conflict graph.
        color_budget, vertex_budget, budgets, size, perfect, minimize: For "lp": the problem, as `solve` takes it.
    """
    with Run("exporting", options) as run:
        if word("to", to) not in ("lp", "metis", "dimacs"):
            raise Error(f"to must be one of lp, metis, dimacs, and not {to!r}")
        demands = Demands(color_budget, vertex_budget, budgets, size, perfect, minimize)
        if to != "lp" and not demands.is_default:
            raise Error(f"budgets, sizes and costs belong to to='lp'; {to!r} knows only conflicts")
        loaded = load(graph, options, run, keep_least=bool(minimize))
        if to != "lp":
            refuse_all_but_conflicts(loaded, f"to={to!r}")
        problem = demands.problem(loaded, run)
        return run.step(lambda: _core.export(run.call, loaded.instance, problem, to), brief=loaded.brief)
