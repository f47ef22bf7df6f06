"""Solves an instance with a general solver and prints the task's JSON, so that a sweep can run it."""

import argparse
import json
import math
from dataclasses import replace
from pathlib import Path

from model import Answer, Problem, matching_model, obstruction_model, read_budgets, read_edges, vertex_cover_model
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
    # These take their values as a sweep's placeholders give them.
    parser.add_argument("--color-budget", type=int, default=1)
    parser.add_argument("--vertex-budget", type=int, default=1)
    parser.add_argument("--budgets", default="")
    parser.add_argument("--size", default="", help="a number, or max")
    parser.add_argument("--perfect", choices=("true", "false"), default="false")
    parser.add_argument("--minimize", choices=("true", "false"), default="false")
    options = parser.parse_args()

    problem = Problem(
        options.color_budget,
        options.vertex_budget,
        read_budgets(Path(options.budgets)) if options.budgets else {},
        int(options.size) if options.size not in ("", "max") else None,
        options.perfect == "true",
        options.minimize == "true",
    )
    edges = read_edges(options.instance, options.columns, problem.minimize)
    solver = SOLVERS[options.solver]
    sizing = Answer(True, None, 0)
    if options.size == "max":
        most_edges = matching_model(dict.fromkeys(edges, 1), replace(problem, minimize=False))
        sizing = solver(most_edges, options.threads, options.time_limit)
        problem = replace(problem, size=len(sizing.chosen or []))
    if options.model == "obstructions":
        model = obstruction_model(options.rainbow, options.instance, options.columns, options.graph_class)
    else:
        model = matching_model(edges, problem) if options.model == "matching" else vertex_cover_model(edges)
    answer = (
        solver(model, options.threads, options.time_limit - sizing.seconds)
        if sizing.proved
        else replace(sizing, seconds=0)
    )

    status = "limit" if not answer.proved else "infeasible" if answer.chosen is None else "optimal"
    result: dict[str, object] = {"status": status, "stats": {"seconds": {"solver": sizing.seconds + answer.seconds}}}
    if answer.chosen is not None and options.model == "matching":
        listed = list(edges.items())
        chosen = [listed[i] for i in answer.chosen]
        result["matching"] = [{"u": u, "v": v, "color": color, "weight": weight} for (u, v, color), weight in chosen]
        result["value"] = sum(weight for _, weight in chosen)
        if not answer.proved and answer.bound is not None and abs(answer.bound) < 2**62:
            result["bound"] = math.floor(answer.bound + 1e-6) if model.maximize else math.ceil(answer.bound - 1e-6)
    elif answer.chosen is not None and answer.proved:
        # A cover of the listed obstructions may miss others. The peer proves the size, and rainbow's set attains it.
        result["kappa"] = len(answer.chosen)
        result["deleted"] = model.sufficient or [model.colors[i] for i in answer.chosen]
    print(json.dumps(result))
    return 0 if answer.proved else 3


if __name__ == "__main__":
    raise SystemExit(main())
