#!/usr/bin/env python3
"""Measures the figures that need no other solver, and prints them as Markdown. It takes about three minutes."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RAINBOW = str(Path(__file__).resolve().parents[1] / "build" / "rainbow")
REPETITIONS = 3
ABLATION_LIMIT = 3.0

PARALLEL_PARTS = {
    "DP": ("blocks --blocks 3000 --b 18", "kappa --method dp"),
    "Block folding": ("blocks --blocks 6000 --b 20 --max-weight 100", "solve"),
    "φ-branching": ("planted --k 8 --edges 400", "solve --method branch --no-prune"),
    "Hitting set": ("cover --vertices 180 --edges 1600", "kappa --method hitting-set"),
    "Search": ("uniform --edges 650", "solve --method search"),
}
ABLATIONS = {
    "solve": (
        "reductions bitset near-chordal local-search diving parity fixing cuts simplex",
        [
            "uniform --edges 450",
            "uniform --edges 450 --max-weight 100",
            "path --edges 200",
            "latin --order 12",
            "latin --order 40 --kind random",
            "assignment --order 20 --max-weight 1000",
            "power-law --edges 20000 --max-weight 1000000",
            "uniform --edges 3000 --vertices 3000 --colors 60 --max-weight 1000000000",
            "planted --k 2 --edges 100000 --class bipartite --max-weight 100",
            "planted --k 20 --edges 20000 --max-weight 100",
            "blocks --blocks 300 --b 12 --max-weight 100",
        ],
    ),
    "kappa": (
        "seeding local-search reductions lagrangian bitset cycle-rank",
        [
            "uniform --edges 150",
            "cover --vertices 120 --edges 700",
            "cover --vertices 200 --edges 450",
            "path --edges 130",
            "planted --k 40 --edges 3000",
            "power-law --edges 500",
        ],
    ),
}


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    output: str

    def json(self) -> Any:
        return json.loads(self.output)


def run(*command: str) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 3):
        raise SystemExit(f"{' '.join(command)} exited with {process.returncode}")
    return Run(time.perf_counter() - start, 1024 * usage.ru_maxrss, output)


def generate(folder: Path, recipe: str) -> str:
    path = str(folder / (recipe.replace(" ", "") + ".csv"))
    run(RAINBOW, "generate", *recipe.split(), "--seed", "101", "-o", path)
    return path


def interleaved(*commands: list[str]) -> list[Run]:
    """The run of median time for each command."""
    rounds = [[run(*command) for command in commands] for _ in range(REPETITIONS)]
    return [sorted(runs, key=lambda one: one.seconds)[REPETITIONS // 2] for runs in zip(*rounds, strict=True)]


def model_cells(command: list[str]) -> str:
    seconds = run(*command, "--json", "--critical-path").json()["stats"]["seconds"]
    work, path = seconds["work"], seconds["critical_path"]
    speed_ups = [work / ((work - path) / cores + path) for cores in (16, 64)]
    return f"{work:.2f} | {path:.3f} | {speed_ups[0]:.1f}x | {speed_ups[1]:.1f}x"


def threads(folder: Path) -> None:
    print("| Part | One thread, s | Two, s | Speed-up | Work, s | Critical path, s | Model, 16 cores | Model, 64 |")
    print("|---|---|---|---|---|---|---|---|")
    for part, (recipe, task) in PARALLEL_PARTS.items():
        command = [RAINBOW, *task.split(), generate(folder, recipe)]
        one, two = interleaved([*command, "--threads", "1"], [*command, "--threads", "2"])
        measured = f"{one.seconds:.2f} | {two.seconds:.2f} | {one.seconds / two.seconds:.2f}x"
        print(f"| {part} | {measured} | {model_cells(command)} |", flush=True)


def large(folder: Path) -> None:
    small = generate(folder, "blocks --blocks 41667 --b 8")
    start = time.perf_counter()
    big = generate(folder, "blocks --blocks 416667 --b 8")
    generating = time.perf_counter() - start
    solve, inspect, words, tenth = interleaved(
        [RAINBOW, "solve", big], [RAINBOW, "inspect", big, "--json"], ["wc", "-w", big], [RAINBOW, "solve", small]
    )
    reading = inspect.json()["stats"]["seconds"]["reading"]
    print("| A block tree of 10 million edges, b = 8 | Seconds | Against | Seconds | Ratio |\n|---|---|---|---|---|")
    for name, seconds, other, other_seconds in (
        ("`solve`", solve.seconds, "`inspect`", inspect.seconds),
        ("`solve`", solve.seconds, "`solve` of 1 million", tenth.seconds),
        ("Reading", reading, "`wc -w`", words.seconds),
        ("`generate`", generating, "Reading", reading),
    ):
        print(f"| {name} | {seconds:.2f} | {other} | {other_seconds:.2f} | {seconds / other_seconds:.1f}x |")
    print(f"\n`solve` peaks at {solve.peak_bytes / 1e7:.0f} bytes an edge.\n")
    print("| On that tree | Work, s | Critical path, s | Model, 16 cores | Model, 64 |\n|---|---|---|---|---|")
    print(f"| `kappa` | {model_cells([RAINBOW, 'kappa', big])} |", flush=True)


def techniques(folder: Path) -> None:
    print("| Task | Without | Mean slowdown | Greatest | On |\n|---|---|---|---|---|")
    for task, (names, recipes) in ABLATIONS.items():
        limits = ["--threads", "1", "--time-limit", str(ABLATION_LIMIT)]
        commands = [[RAINBOW, task, generate(folder, recipe), *limits] for recipe in recipes]
        usual = [median.seconds for median in interleaved(*commands)]
        for name in names.split():
            times = [run(*command, "--without", name).seconds for command in commands]
            ratios = [without / normal for without, normal in zip(times, usual, strict=True)]
            worst = ratios.index(max(ratios))
            greatest = f"{'≥ ' if times[worst] >= ABLATION_LIMIT else ''}{ratios[worst]:.1f}x"
            mean = statistics.geometric_mean(ratios)
            print(f"| `{task}` | `{name}` | {mean:.2f}x | {greatest} | `{recipes[worst]}` |", flush=True)


def main() -> None:
    sections = {"threads": threads, "large": large, "techniques": techniques}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=sections)
    only = parser.parse_args().only
    print("# The engine\n\nWritten by `scripts/measure.py`. [Performance](../performance.md) gives the method.\n")
    with tempfile.TemporaryDirectory() as folder:
        for name, section in sections.items():
            if only in (None, name):
                print(f"## {name.capitalize()}\n")
                section(Path(folder))
                print()


if __name__ == "__main__":
    main()
