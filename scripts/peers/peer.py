"""Solves an instance with a general solver and prints the task's JSON, so that a sweep can run it."""

import argparse
import json
from pathlib import Path

from model import matching_model, obstruction_model, read_edges, vertex_cover_model
from solvers import SOLVERS


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=SOLVERS)
    parser.add_argument("model", choices=("matching", "cover", "obstructions"))
    parser.add_argument("instance", type=Path)
    parser.add_argument("--columns", default="")
    parser.add_argument("--class", dest="graph_class", default="chordal")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--rainbow", default=str(Path(__file__).resolve().parents[2] / "build" / "rainbow"))
    options = parser.parse_args()

    edges = read_edges(options.instance, options.columns)
    if options.model == "obstructions":
        model = obstruction_model(options.rainbow, options.instance, options.columns, options.graph_class)
    else:
        model = matching_model(edges) if options.model == "matching" else vertex_cover_model(edges)
    answer = SOLVERS[options.solver](model, options.threads, options.time_limit)

    result: dict[str, object] = {"status": "optimal" if answer.optimal else "limit"}
    result["stats"] = {"seconds": {"solver": answer.seconds}}
    if answer.chosen is not None and model.packing:
        listed = list(edges.items())
        chosen = [listed[i] for i in answer.chosen if model.weights[i] > 0]
        result["matching"] = [{"u": u, "v": v, "color": color, "weight": weight} for (u, v, color), weight in chosen]
        result["value"] = sum(weight for _, weight in chosen)
    elif answer.chosen is not None and answer.optimal:
        # A cover of the listed obstructions may miss others. The peer proves the size, and rainbow's set attains it.
        result["kappa"] = len(answer.chosen)
        result["deleted"] = model.sufficient or [model.colors[i] for i in answer.chosen]
    print(json.dumps(result))
    return 0 if answer.optimal else 3


if __name__ == "__main__":
    raise SystemExit(main())
