"""The color deletion number, and the structure of a graph."""

import os
from collections.abc import Iterable
from typing import Any, Literal, Unpack

from . import _core
from ._core import Error
from ._input import load
from ._messages import shown
from ._options import Graph, GraphClass, Options, Path, whole_number, with_shared_help, word, words
from ._problem import refuse_all_but_conflicts, refuse_limits_by_label
from ._results import InspectResult, KappaResult, Membership
from ._running import Run
from ._table import is_instance


def _graph6(graph: Any) -> str:
    if is_instance(graph, "networkx", "Graph"):
        import networkx

        graph = networkx.to_graph6_bytes(graph, header=False)
    if not isinstance(graph, str | bytes):
        raise TypeError(f"forbid must be a path, or a list of NetworkX graphs or of graph6, and not of {shown(graph)}")
    return (graph if isinstance(graph, str) else graph.decode()).strip()


def _forbidden(forbid: Path | Iterable[Any], run: Run) -> list[str]:
    if isinstance(forbid, str | os.PathLike):
        path = os.fsencode(forbid)
        graphs = run.step(lambda: _core.read_graph6(run.call, path), brief=False)
    else:
        graphs = [_graph6(graph) for graph in ([forbid] if is_instance(forbid, "networkx", "Graph") else forbid)]
    if not graphs:
        raise Error("there is no graph to forbid")
    return graphs


@with_shared_help
def kappa(
    graph: Graph,
    *,
    graph_class: GraphClass | None = None,
    forbid: Path | Iterable[Any] | None = None,
    method: Literal["auto", "dp", "hitting-set"] = "auto",
    at_most: int | None = None,
    prune: bool = True,
    obstructions: bool = False,
    without: Iterable[str] = (),
    **options: Unpack[Options],
) -> KappaResult:
    """Finds the fewest colors whose deletion puts the conflict graph in a class.

    The conflict graph joins two edges when they share an endpoint or a color.

    Args:
        graph_class: The class; "chordal" by default.
        forbid: In place of a class, the induced subgraphs of up to 8 vertices that must not be left: the path of a
            graph6 file, or a list of NetworkX graphs or of graph6 texts.
        method: How to solve; the number does not depend on it.
        at_most: Only decide whether so many colors are enough.
        prune: False runs the paper's plain enumeration or branching.
        obstructions: Also return the sets of colors that the search found it must hit.
        without: Techniques to switch off, for measuring them.
    """
    with Run("deleting colors", options) as run:
        if graph_class is not None and forbid is not None:
            raise Error("graph_class and forbid both name the class to reach; give one of them")
        forbidden = [] if forbid is None else _forbidden(forbid, run)
        name = "chordal" if graph_class is None else word("graph_class", graph_class)
        most = None if at_most is None else whole_number("at_most", at_most)
        arguments = name, "\n".join(forbidden), word("method", method), most, bool(prune), bool(obstructions)
        techniques = words("without", without)
        loaded = load(graph, options, run, weighed=False)
        refuse_all_but_conflicts(loaded, "kappa", weighed=False)

        def work() -> KappaResult:
            found = _core.kappa(run.call, loaded.instance, *arguments, techniques)
            return KappaResult(
                found["status"],
                len(found["deleted"]),
                found["lower_bound"],
                loaded.colors(found["deleted"]),
                found["method"],
                "forbidden" if forbidden else name,
                found["stats"],
                forbidden,
                most,
                [loaded.colors(colors) for colors in found["obstructions"]] if obstructions else None,
            )

        result = run.step(work, brief=loaded.brief and prune and not forbidden)
        run.report(result.kappa, result.lower_bound)
        return result


@with_shared_help
def inspect(graph: Graph, **options: Unpack[Options]) -> InspectResult:
    """Finds the size of a graph, the blocks of its colors, and the classes that its conflict graph is in.

    The test for "perfect" may take exponential time. Without a `time_limit` it gets three seconds.
    """
    with Run("inspecting", options) as run:
        loaded = load(graph, options, run, weighed=False)
        refuse_limits_by_label(loaded, "inspect")
        instance = loaded.instance

        def membership(answer: tuple[str, list[int]] | None) -> Membership:
            if answer is None or not answer[1]:
                return Membership(None if answer is None else True)
            return Membership(False, answer[0], loaded.items(answer[1]))

        def work() -> InspectResult:
            found = _core.inspect(run.call, instance)
            found["classes"] = {name: membership(answer) for name, answer in found["classes"].items()}
            found["limits"] = instance.limit_count if instance.is_table else None
            return InspectResult(
                vertices=instance.vertex_count, edges=instance.edge_count, colors=instance.color_count, **found
            )

        result = run.step(work, brief=loaded.brief)
        run.report(None, None)
        return result
