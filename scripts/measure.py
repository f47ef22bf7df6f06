#!/usr/bin/env python3
"""Measures the figures that need no other solver, and prints them as Markdown. It takes about five minutes."""

import argparse
import csv
import json
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RAINBOW = str(Path(__file__).resolve().parents[1] / "build" / "rainbow")
REPETITIONS = 3
FIRST_SEED = 101  # tuning uses those below 100
ABLATION_LIMIT = 3.0

PARALLEL_PARTS = {
    "DP": ("blocks --blocks 3000 --b 18", "kappa --method dp"),
    "Block folding": ("blocks --blocks 6000 --b 20 --max-weight 100", "solve"),
    "φ-branching": ("planted --k 8 --edges 400", "solve --method branch --no-prune"),
    "Hitting set": ("cover --vertices 200 --edges 1300", "kappa --method hitting-set"),
    "Search": ("uniform --edges 650", "solve --method search"),
    "Tables": ("timeline --slots 3000 --present 22 --r 12 --max-weight 100", "solve"),
}
TEN_TIMES = {
    "Timeline": ("timeline --slots 20000", "timeline --slots 200000"),
    "Strip": ("strip --length 6000", "strip --length 60000"),
    "Map cells": ("plane --points 4000 --degree 6 --cells 1600", "plane --points 40000 --degree 6 --cells 16000"),
}
# Each with a constant that is small, but already enough to put the size of the matching first.
REWEIGHED = {
    "uniform --edges 300 --max-weight 10": 1000,
    "latin --order 12 --max-weight 10": 1000,
    "assignment --order 26 --max-weight 101": 0,
    "plane --points 4000 --pairs 200 --max-weight 10": 1000,
    "strip --length 2000 --max-weight 10": 1000,
}
HARD_PARTS = ("uniform --edges 4000 --max-weight 100", "uniform --edges 6000 --max-weight 100")
HARD_SECONDS = 4.0
HARD_SEEDS = range(FIRST_SEED, FIRST_SEED + 5)
TECHNIQUES = (
    "reductions bitset plain-matching tables offsets local-search parity fixing regions cuts diving neighborhoods"
)
ABLATED = [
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
    "plane --points 4000 --pairs 1000 --max-weight 1000",
    "plane --points 20000 --cells 10000 --max-weight 100",
    "strip --length 2000 --max-weight 100",
    "assignment --order 24 --min-weight 2900 --max-weight 3000",
]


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


def generate(folder: Path, recipe: str, seed: int = FIRST_SEED) -> str:
    path = str(folder / (recipe.replace(" ", "") + ".csv"))
    run(RAINBOW, "generate", *recipe.split(), "--seed", str(seed), "-o", path)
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


def rewritten(target: Path, sources: list[str], factor: int = 1, offset: int = 0) -> str:
    """The instances side by side, with each weight w turned into factor * w + offset."""
    with target.open("w", newline="", encoding="utf-8") as out:
        writer = csv.writer(out)
        writer.writerow(("u", "v", "color", "weight"))
        for number, source in enumerate(sources):
            for *labels, weight in csv.reader(Path(source).read_text(encoding="utf-8").splitlines()[1:]):
                writer.writerow((*(f"p{number}-{label}" for label in labels), factor * int(weight) + offset))
    return str(target)


def solve_alone(path: str, *options: str) -> list[str]:
    return [RAINBOW, "solve", path, "--threads", "1", *options]


def sizes(folder: Path) -> None:
    print("| Shape | Small, s | Ten times the size, s | Ratio |\n|---|---|---|---|")
    for shape, recipes in TEN_TIMES.items():
        small, big = interleaved(*(solve_alone(generate(folder, f"{recipe} --max-weight 100")) for recipe in recipes))
        times = f"{small.seconds:.3f} | {big.seconds:.3f} | {big.seconds / small.seconds:.1f}x"
        print(f"| {shape}, `{recipes[0]}` | {times} |", flush=True)


def weights(folder: Path) -> None:
    print("| Instance | Seconds | Times 1,000,000,007 | A small constant | With it, s | With 10^12 instead |")
    print("|---|---|---|---|---|---|")
    for recipe, constant in REWEIGHED.items():
        source = [generate(folder, recipe)]
        changes = ((1, 0), (1_000_000_007, 0), (1, constant), (1, 10**12))
        paths = [rewritten(folder / f"reweighed-{i}.csv", source, *change) for i, change in enumerate(changes)]
        plain, scaled, small, huge = (one.seconds for one in interleaved(*map(solve_alone, paths)))
        print(f"| `{recipe}` | {plain:.3f} | {scaled / plain:.2f}x | {constant} | {small:.3f} | {huge / small:.2f}x |")


def parts(folder: Path) -> None:
    def gap(path: str, seconds: float) -> int:
        result = run(*solve_alone(path, "--json", "--time-limit", str(seconds))).json()
        return int(result["bound"] - result["value"])

    gaps: dict[str, list[int]] = {"Apart": [], "The smaller first": [], "The larger first": []}
    for seed in HARD_SEEDS:
        paths = [generate(folder, recipe, seed) for recipe in HARD_PARTS]
        gaps["Apart"].append(sum(gap(path, HARD_SECONDS / 2) for path in paths))
        for name, order in (("The smaller first", paths), ("The larger first", paths[::-1])):
            gaps[name].append(gap(rewritten(folder / "parts.csv", order), HARD_SECONDS))
    print(f"| Two hard parts, in {HARD_SECONDS:.0f} s | Bound minus value, by seed | Total against apart |")
    print("|---|---|---|")
    for name, row in gaps.items():
        print(f"| {name} | {', '.join(map(str, row))} | {sum(row) / sum(gaps['Apart']):.2f}x |")


def ablate(folder: Path, task: str, names: str, recipes: list[str]) -> None:
    print("| Task | Without | Mean slowdown | Greatest | On |\n|---|---|---|---|---|")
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


def techniques(folder: Path) -> None:
    ablate(folder, "solve", TECHNIQUES, ABLATED)


def print_sections(title: str, script: str, description: str | None, sections: list[Callable[[Path], None]]) -> None:
    """Prints them all, or the one that the command line names."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", choices=[section.__name__ for section in sections])
    only = parser.parse_args().only
    print(f"# {title}\n\nWritten by `scripts/{script}`. [Performance](../performance.md) gives the method.\n")
    with tempfile.TemporaryDirectory() as folder:
        for section in sections:
            if only in (None, section.__name__):
                print(f"## {section.__name__.capitalize()}\n")
                section(Path(folder))
                print()


def main() -> None:
    print_sections("The engine", "measure.py", __doc__, [threads, large, sizes, weights, parts, techniques])


if __name__ == "__main__":
    main()
