#!/usr/bin/env python3
"""Measures kappa on PACE graphs, at a time limit and without each technique, and prints Markdown. It needs ../shared.

If VERTEX_COVER_SOLVER names a program that reads a PACE graph from standard input, it is timed beside ours.
"""

import json
import os
import statistics
from pathlib import Path

from measure import RAINBOW, ablate, generate, interleaved, print_sections, run

SHARED = Path(__file__).resolve().parents[2] / "shared"
STOP_SECONDS = 5
TIMELINES = (
    "timeline --slots 100000 --r 1",
    "timeline --slots 100000 --r 1 --present 4",
    "timeline --slots 33333 --r 3",
    "timeline --slots 33333 --r 3 --present 16",
    "timeline --slots 3333 --r 30 --present 16",
    "timeline --slots 3333 --r 30 --present 100",
)
TECHNIQUES = "seeding local-search reductions lagrangian bitset cycle-rank regrowth groups cores"
ABLATED = [
    "uniform --edges 150",
    "cover --vertices 150 --edges 800",
    "cover --vertices 400 --edges 1000",
    "path --edges 300",
    "planted --k 40 --edges 3000",
    "power-law --edges 500",
    "timeline --slots 150 --r 6",
]


def covers(folder: Path) -> None:
    other = os.environ.get("VERTEX_COVER_SOLVER")
    print("| Graph | κ | One thread, s | Two, s | Speed-up | The other solver, s | Ours to it |")
    print("|---|---|---|---|---|---|---|")
    ratios = []
    for graph in sorted((SHARED / "cases" / "graphs").glob("*.gr")):
        path = str(folder / f"{graph.stem}.csv")
        run(RAINBOW, "generate", "cover", "--graph", str(graph), "--seed", "101", "-o", path)
        commands = [[RAINBOW, "kappa", path, "--json", "--threads", threads] for threads in "12"]
        if other:
            commands.append(["sh", "-c", 'exec "$0" <"$1"', other, str(graph)])
        one, two, *theirs = interleaved(*commands)
        kappa = one.json()["kappa"]
        against = " |"
        if theirs:
            # Its first line that is no comment is "s vc VERTICES SIZE".
            size = next(int(line.split()[3]) for line in theirs[0].output.splitlines() if line.startswith("s "))
            if size != kappa:
                raise SystemExit(f"{graph.name}: kappa is {kappa}, but {other} says {size}")
            ratios.append(one.seconds / theirs[0].seconds)
            against = f"{theirs[0].seconds:.2f} | {ratios[-1]:.2f}x"
        times = f"{one.seconds:.2f} | {two.seconds:.2f} | {one.seconds / two.seconds:.2f}x"
        print(f"| `{graph.stem}` | {kappa} | {times} | {against} |", flush=True)
    if ratios:
        print(f"\nOn one thread we take {statistics.geometric_mean(ratios):.2f} times its time, as a geometric mean.")


def real_files() -> dict[str, list[str]]:
    """By name, once for each way to read the colors, since weights do not matter."""
    files: dict[tuple[str, ...], tuple[str, list[str]]] = {}
    for group in ("real", "graph-files"):
        for line in (SHARED / "corpus" / f"{group}.jsonl").read_text(encoding="utf-8").splitlines():
            case = json.loads(line)
            key = (case["file"], *case["args"][1].split(",")[:3])
            files.setdefault(key, (case["name"], [str(SHARED / "corpus" / case["file"]), *case["args"]]))
    return dict(files.values())


def stopped(folder: Path) -> None:
    inputs = real_files()
    inputs["path-300"] = [str(SHARED / "corpus" / "made" / "path-300.csv")]
    inputs["own-colors"] = [str(SHARED / "cases" / "shapes" / "plain-matching-unit.csv.gz")]
    inputs |= {recipe: [generate(folder, recipe)] for recipe in TIMELINES}
    print(f"| Instance | Chordal κ within {STOP_SECONDS} s on one thread | Best set to lower bound | Seconds |")
    print("|---|---|---|---|")
    for name, arguments in inputs.items():
        one = run(RAINBOW, "kappa", *arguments, "--json", "--threads", "1", "--time-limit", str(STOP_SECONDS))
        bound, kappa = one.json()["lower_bound"], one.json()["kappa"]
        answer = f"{kappa} | proved" if bound == kappa else f"{bound} to {kappa} | {kappa / bound:.2f}x"
        print(f"| `{name}` | {answer} | {one.seconds:.2f} |", flush=True)


def techniques(folder: Path) -> None:
    ablate(folder, "kappa", TECHNIQUES, ABLATED)


def main() -> None:
    print_sections("κ alone", "measure_kappa.py", __doc__, [covers, stopped, techniques])


if __name__ == "__main__":
    main()
