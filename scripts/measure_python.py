#!/usr/bin/env python3
"""Measures what a call from Python costs, and prints it as Markdown. Run it as docs/performance.md says."""

import statistics
import subprocess
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import networkx
import pandas
from measure import FIRST_SEED, RAINBOW, print_sections

import rainbow_matching as rm

SMALL_SEEDS = range(FIRST_SEED, FIRST_SEED + 200)
LARGE_REPETITIONS = 7
# Each has a million edges, and is solved so fast that handing them over matters.
LARGE = {
    "blocks": "blocks --blocks 66667 --b 5 --max-weight 100",
    "planted": "planted --k 3 --edges 1000000 --max-weight 100",
    "path": "path --edges 1000000 --r 1",
}


def seconds_of(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def matching_of(graph: Any) -> object:
    return rm.solve(graph).matching


def small(_: Path) -> None:
    times: dict[str, list[float]] = {"Tuples": [], "NetworkX multigraph": [], "NumPy array": [], "pandas frame": []}
    for seed in SMALL_SEEDS:
        edges = rm.generate("uniform", edges=10, vertices=8, colors=5, max_weight=100, seed=seed)
        graph = networkx.MultiGraph((u, v, {"color": color, "weight": weight}) for u, v, color, weight in edges)
        frame = pandas.DataFrame(edges, columns=["u", "v", "color", "weight"])
        for name, given in zip(times, (edges, graph, numbered(frame).to_numpy(), frame), strict=True):
            times[name].append(statistics.median(seconds_of(partial(matching_of, given)) for _ in range(15)))
    print("| Ten edges as | Median µs | 95th percentile |\n|---|--:|--:|")
    for name, seconds in times.items():
        print(
            f"| {name} | {1e6 * statistics.median(seconds):.0f} | {1e6 * statistics.quantiles(seconds, n=20)[-1]:.0f} |"
        )


def numbered(frame: Any) -> Any:
    """With integers for labels."""
    ends = pandas.factorize(pandas.concat([frame.u, frame.v]))[0]
    return frame.assign(u=ends[: len(frame)], v=ends[len(frame) :], color=pandas.factorize(frame.color)[0])


def program_on(path: Path) -> Callable[[], object]:
    return partial(subprocess.run, [RAINBOW, "solve", str(path)], check=True, capture_output=True)


def large(folder: Path) -> None:
    print("| Instance | Labels | Program, s | Given as | Python, s | Ratio |\n|---|---|--:|---|--:|--:|")
    for name, recipe in LARGE.items():
        text, integers = folder / "text.csv", folder / "integers.csv"
        command = [RAINBOW, "generate", *recipe.split(), "--seed", str(FIRST_SEED), "-o", str(text)]
        subprocess.run(command, check=True, capture_output=True)
        frame = pandas.read_csv(text, dtype={"u": str, "v": str, "color": str})
        objects = pandas.read_csv(text, dtype={"u": object, "v": object, "color": object})
        numbered(frame).to_csv(integers, index=False)
        forms = {
            ("text", text): {"frame, Arrow strings": frame, "frame, Python strings": objects},
            ("integers", integers): {"frame": numbered(frame), "array": numbered(frame).to_numpy()},
        }
        for (labels, path), given in forms.items():
            calls = {"program": program_on(path)}
            calls.update({form: partial(rm.solve, graph) for form, graph in given.items()})
            rounds = [{form: seconds_of(call) for form, call in calls.items()} for _ in range(LARGE_REPETITIONS)]
            median = {form: statistics.median(times[form] for times in rounds) for form in calls}
            for form in given:
                cells = (
                    f"{median['program']:.2f} | {form} | {median[form]:.2f} | {median[form] / median['program']:.2f}"
                )
                print(f"| `{name}` | {labels} | {cells} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", rm.InputWarning)
    print_sections("Python", "measure_python.py", __doc__, [small, large])
