"""Turns the CSV of a sweep over rainbow and its peers into Markdown tables of ratios. Exits 1 if answers differ."""

import csv
import statistics
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

LIMIT = 20.0
TITLES = {
    "block-trees": "Block trees",
    "planted": "Planted, k up to 30",
    "real": "Real files",
    "unstructured": "Unstructured",
    "plain": "Colors that cannot bind",
    "nearly-plain": "Nearly plain matching",
    "narrow": "Timelines and strips",
    "map-cells": "Map cells",
    "offsets": "Weights with a large constant",
    "cover": "κ of vertex covers",
    "obstructions": "κ with larger obstructions",
    "files": "Budgets, sizes and costs: files",
    "fresh": "Budgets, sizes and costs: generated",
}
PROBLEM_KEYS = ("color_budget", "vertex_budget", "size", "perfect", "minimize")
Run = dict[str, str]


def seconds(run: Run) -> float:
    """A general solver's own solve time, or else the whole process; the limit if it proved nothing."""
    if run["status"] not in ("optimal", "infeasible"):
        return LIMIT
    return float(run["phase.solver"] or run["wall_seconds"])


@dataclass
class Case:
    name: str
    runs: list[Run]

    def medians(self, threads: int | None, ours: bool) -> dict[str, float]:
        """By method for our runs, and by solver for the peers'."""
        times: dict[str, list[float]] = defaultdict(list)
        for run in self.runs:
            if (run["solver"] == "rainbow") == ours and threads in (None, int(run["threads"])):
                times[run["method" if ours else "solver"]].append(seconds(run))
        return {name: statistics.median(own) for name, own in times.items()}

    def ours(self, threads: int) -> float:
        return self.medians(threads, ours=True)["auto"]

    def against_best_method(self) -> float:
        return self.ours(1) / min(self.medians(1, ours=True).values())

    def best_peer(self) -> tuple[float, str]:
        time, name = min((time, name) for name, time in self.medians(None, ours=False).items())
        return (time, name) if time < LIMIT else (LIMIT, "none")

    def ratio(self, threads: int) -> float:
        return self.best_peer()[0] / self.ours(threads)

    def disputed(self) -> bool:
        proved = {run["value"] for run in self.runs if run["status"] == "optimal"}
        return len(proved) > 1 or any(run["status"] in ("wrong", "error", "crash") for run in self.runs)


def ratio_text(cases: list[Case], threads: int) -> str:
    ratio = statistics.geometric_mean(case.ratio(threads) for case in cases)
    at_least = "≥ " if any(case.best_peer()[0] == LIMIT for case in cases) else ""
    return f"{at_least}{ratio:.{0 if ratio >= 10 else 1}f}x"


def main() -> int:
    runs: dict[tuple[str, str], list[Run]] = defaultdict(list)
    with Path(sys.argv[1]).open(newline="", encoding="utf-8") as file:
        for run in csv.DictReader(file):
            name = run["instance"].removeprefix("../../../shared/corpus/")
            if run["instance.columns"]:
                name += f" ({run['instance.columns']})"
            name += "".join(f" {key}={run[f'run.{key}']}" for key in PROBLEM_KEYS if run.get(f"run.{key}"))
            group = run["instance.group"]
            runs[TITLES.get(group) or TITLES[group.split("-")[0]], name].append(run)
    groups = {title: [Case(n, own) for (t, n), own in sorted(runs.items()) if t == title] for title in TITLES.values()}
    groups = {title: cases for title, cases in groups.items() if cases}

    print("# Against the peers\n\nWritten by `scripts/peers/run`. [Performance](../performance.md) gives the method.\n")
    print("| Work | Instances | One thread | Two threads | A peer is faster on | `auto` to our best method, at worst |")
    print("|---|---|---|---|---|---|")
    for title, cases in groups.items():
        lost = sum(case.ratio(1) < 1 for case in cases)
        several = len(cases[0].medians(1, ours=True)) > 1
        worst = f"{max(case.against_best_method() for case in cases):.2f}x" if several else ""
        print(f"| {title} | {len(cases)} | {ratio_text(cases, 1)} | {ratio_text(cases, 2)} | {lost} | {worst} |")
    print("\n| Work | Instance | Best peer | Its seconds | Ours, one thread | Ours, two | Ratio, one thread |")
    print("|---|---|---|---|---|---|---|")
    for title, cases in groups.items():
        for case in cases:
            time, peer = case.best_peer()
            times = f"{time:.3f} | {case.ours(1):.4f} | {case.ours(2):.4f}"
            print(f"| {title} | {case.name} | {peer} | {times} | {ratio_text([case], 1)} |")
    disputed = [case.name for cases in groups.values() for case in cases if case.disputed()]
    for name in disputed:
        print(f"{name}: a run failed, or the proved answers differ", file=sys.stderr)
    return 1 if disputed else 0


if __name__ == "__main__":
    raise SystemExit(main())
