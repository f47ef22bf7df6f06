"""Measures textbook jobs beside the solver that suits each, in turns and on one thread, and prints Markdown."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from model import Edge, Problem, read_edges
from specialists import Specialist, flow_specialists, gadget_specialists, sat_specialists, scipy_assignment, timed

HERE = Path(__file__).resolve().parent
BUILD = HERE.parents[1] / "build"
FIRST_SEED = 301  # Tuning uses those below 100.
REPETITIONS = 3
LIMIT = 20
GENERAL_SOLVERS = ("highs", "scip", "cp-sat")
COSTS = ("random", "distance", "squared-distance", "product")
ASSIGNING = Problem(perfect=True, minimize=True)


class Job(NamedTuple):
    title: str
    recipe: str
    problem: Problem
    most_edges_first: bool = False

    def options(self) -> dict[str, Any]:
        given = {key.replace("_", "-"): value for key, value in asdict(self.problem).items() if value}
        return {**given, "size": "max"} if self.most_edges_first else given


FLOWS = [
    *(Job(f"700x700, {costs} costs", f"matrix --rows 700 --costs {costs} --range 9000", ASSIGNING) for costs in COSTS),
    *(
        Job(f"2500x150, {costs} costs", f"matrix --rows 2500 --columns 150 --costs {costs} --range 9000", tall)
        for costs in COSTS
        for tall in [Problem(size=150, minimize=True)]
    ),
    Job("Transport", "two-sided --side 6000 --degree 20 --max-weight 5000", Problem(vertex_budget=4)),
    Job("Reviewers", "two-sided --side 2500 --degree 50 --groups 30 --max-weight 900", Problem(1, 3, size=7500)),
]
B_MATCHINGS = [
    Job(
        f"{n} points, budget {b}", f"plane --points {n} --degree 30 --longest 1000", Problem(1, b, {}, None, True, True)
    )
    for n, b in ((1500, 2), (5000, 2), (3000, 3))
]
SEARCHES = [
    Job("Three colors", "two-sided --side 12000 --degree 3 --colors 3 --max-weight 100", Problem(2400)),
    Job("Quotas", "two-sided --side 4500 --degree 8 --colors 6 --bonus 100 --max-weight 1000", Problem(637)),
    Job("Wavelengths", "plane --points 3000 --colors 30 --max-weight 1000", Problem(42)),
    Job("Longest path", "path --edges 190 --max-weight 100", Problem(), most_edges_first=True),
]
UNPROVED = [
    Job(
        "Fixtures",
        "uniform --edges 6300 --vertices 420 --colors 100 --max-weight 1000",
        Problem(7, 3, {}, None, True, True),
    ),
    Job("Tracks", "tracks --targets 420", Problem()),
]


def output_of(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if done.returncode not in (0, 3):
        raise SystemExit(f"{command} exited with {done.returncode}: {done.stderr}")
    return done.stdout


def generate(job: Job, seed: int, folder: Path) -> Path:
    path = folder / "job.csv"
    output_of(BUILD / "rainbow", "generate", *job.recipe.split(), "--seed", seed, "-o", path)
    return path


def solve(solver: str, job: Job, path: Path, limit: float = LIMIT) -> Any:
    """The JSON of a run, with the `seconds` after reading. A run that is stopped counts as its limit."""
    is_ours = solver == "rainbow"
    options = [
        f"--{key}" if value is True and is_ours else f"--{key}={str(value).lower()}"
        for key, value in job.options().items()
    ]
    program = (
        [BUILD / "rainbow", "solve", "--json"] if is_ours else [sys.executable, HERE / "peer.py", solver, "matching"]
    )
    result = json.loads(output_of(*program, path, *options, "--threads=1", f"--time-limit={limit}"))
    seconds = result["stats"]["seconds"]["solve" if is_ours else "solver"]
    return {**result, "seconds": seconds if result["status"] == "optimal" else limit}


def in_turns(solvers: dict[str, Specialist], repetitions: int) -> dict[str, float]:
    """The median seconds of each. Their values must agree."""
    rounds = [{name: solver() for name, solver in solvers.items()} for _ in range(repetitions)]
    if len({value for runs in rounds for value, _ in runs.values()}) > 1:
        raise SystemExit(f"the values differ: {rounds}")
    return {name: statistics.median(runs[name][1] for runs in rounds) for name in solvers}


Suiting = Callable[[dict[Edge, int], Problem], dict[str, Specialist]]


def beside_specialists(job: Job, path: Path, suiting: Suiting, repetitions: int) -> dict[str, float]:
    def ours() -> tuple[int, float]:
        result = solve("rainbow", job, path, 10 * LIMIT)
        return result["value"], result["seconds"]

    return in_turns({"rainbow": ours, **suiting(read_edges(path, "", job.problem.minimize), job.problem)}, repetitions)


def print_ratios(rows: list[tuple[str, dict[str, float]]]) -> None:
    print("| Job | Ours, s | Best peer | Its s | Ratio |\n|---|---|---|---|---|")
    ratios = []
    for title, seconds in rows:
        ours = seconds.pop("rainbow")
        best = min(seconds, key=seconds.__getitem__)
        ratios.append(seconds[best] / ours)
        cells = [f"{time:.3g}" if time != LIMIT else f"over {LIMIT}" for time in (ours, seconds[best])]
        print(
            f"| {title} | {cells[0]} | {best if seconds[best] != LIMIT else 'none'} | {cells[1]} | {ratios[-1]:.2f}x |"
        )
    print(f"| Geometric mean | | | | {statistics.geometric_mean(ratios):.2f}x |", flush=True)


def polynomial(jobs: list[Job], suiting: Suiting, folder: Path) -> None:
    print_ratios(
        [(job.title, beside_specialists(job, generate(job, FIRST_SEED, folder), suiting, REPETITIONS)) for job in jobs]
    )


def arrays(_folder: Path) -> None:
    sys.path.insert(0, str(BUILD / "python"))
    import rainbow_matching as rm

    def ours(costs: Any) -> tuple[int, float]:
        result, seconds = timed(lambda: rm.solve(costs, format="matrix", perfect=True, minimize=True, threads=1))
        return result.value, seconds

    draw = np.random.default_rng(FIRST_SEED)
    rows = []
    for order in (200, 700, 2000):
        a, b = draw.random((2, order, 1)), draw.random((2, 1, order))
        squared = ((a - b) ** 2).sum(axis=0)
        for name, shares in zip(COSTS, (draw.random((order, order)), squared**0.5, squared, a[0] * b[0]), strict=True):
            costs = (1e6 * shares).astype("int64")
            solvers: dict[str, Specialist] = {
                "rainbow": partial(ours, costs),
                "SciPy": partial(scipy_assignment, costs),
            }
            rows.append((f"Order {order}, {name} costs", in_turns(solvers, 9 if order < 1000 else 1)))
    print_ratios(rows)


def completions(folder: Path) -> None:
    rows = []
    for order in (30, 33, 35):
        job = Job(
            f"Order {order}, 20 seeds",
            f"completion --order {order} --holes {1.6 * order**-0.45:.3f}",
            Problem(perfect=True),
        )
        runs = [beside_specialists(job, generate(job, FIRST_SEED + i, folder), sat_specialists, 1) for i in range(20)]
        rows.append((job.title, {name: statistics.geometric_mean(run[name] for run in runs) for name in runs[0]}))
    print_ratios(rows)


def searches(folder: Path) -> None:
    rows = []
    for job in SEARCHES:
        for seed in (FIRST_SEED, FIRST_SEED + 1):
            path = generate(job, seed, folder)
            results = {solver: solve(solver, job, path) for solver in ("rainbow", *GENERAL_SOLVERS)}
            if len({result["value"] for result in results.values() if result["status"] == "optimal"}) > 1:
                raise SystemExit(f"the values for {job.title} at seed {seed} differ")
            rows.append(
                (f"{job.title}, seed {seed}", {solver: result["seconds"] for solver, result in results.items()})
            )
    print_ratios(rows)


def gaps(folder: Path) -> None:
    print("| Job | Solver | Seconds | Value | Bound | Gap |\n|---|---|---|---|---|---|")
    for job in UNPROVED:
        path = generate(job, FIRST_SEED, folder)
        for solver in ("rainbow", *GENERAL_SOLVERS):
            result = solve(solver, job, path, 5 if solver == "rainbow" else 60)
            value, bound = result.get("value"), result.get("bound", result.get("value"))
            gap = "none | | " if value is None else f"{value} | {bound} | {abs(bound - value) / value:.2%}"
            print(f"| {job.title} | {solver} | {result['seconds']:.0f} | {gap} |", flush=True)


SECTIONS: dict[str, tuple[str, Callable[[Path], None]]] = {
    "flows": ("Assignments and flows", partial(polynomial, FLOWS, flow_specialists)),
    "arrays": ("An array in Python, the whole call", arrays),
    "b-matchings": ("Perfect b-matchings of least length", partial(polynomial, B_MATCHINGS, gadget_specialists)),
    "completions": ("Completing a Latin square", completions),
    "searches": ("A matching with a few budgets or a size", searches),
    "gaps": ("Gaps at a time limit", gaps),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=SECTIONS, nargs="+", default=list(SECTIONS))
    options = parser.parse_args()
    print("# Textbook jobs\n\nWritten by `scripts/peers/jobs.py`. [Performance](../performance.md) gives the method.")
    with tempfile.TemporaryDirectory() as folder:
        for title, section in map(SECTIONS.__getitem__, options.only):
            print(f"\n## {title}\n")
            section(Path(folder))


if __name__ == "__main__":
    main()
