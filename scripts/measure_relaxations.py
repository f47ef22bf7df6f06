#!/usr/bin/env python3
"""Measures theta and Lasserre, and prints the tables as Markdown. scripts/peers/run relaxations runs it."""

import csv
import itertools
import json
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from measure import RAINBOW, REPETITIONS, print_sections

FRESH_SEED = 201  # These methods were tuned on seeds up to 110.
SECONDS = 60
# Each with the rung below it, and the instance's recipe.
SIZES = [
    ("lasserre --level 1", "theta --level 1", "uniform --edges 60"),
    ("lasserre --level 1", "theta --level 1", "uniform --edges 60 --max-weight 10"),
    ("lasserre --level 2", "lasserre --level 1", "uniform --edges 26 --vertices 9 --colors 60"),
]
AGAINST_SCS = [
    ("lasserre --level 1", "theta --level 1", "uniform --edges 40"),
    ("lasserre --level 1", "theta --level 1", "uniform --edges 40 --max-weight 10"),
    ("theta --level 2", "theta --level 1", "uniform --edges 24"),
    ("lasserre --level 1", "lasserre --level 1", "uniform --edges 26 --vertices 9 --colors 60"),
]
SCS_SECONDS = 30


def generated(folder: Path, recipe: str, seed: int) -> Path:
    path = folder / "instance.csv"
    subprocess.run([RAINBOW, "generate", *recipe.split(), "--seed", str(seed), "-o", str(path)], check=True)
    return path


def timed(*command: str) -> tuple[float, str]:
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    return time.perf_counter() - start, output


def bound(path: Path, relaxation: str, *options: str) -> tuple[float, Any]:
    command = [RAINBOW, "bound", str(path), "--json", "--time-limit", str(SECONDS), "--relaxation", *relaxation.split()]
    seconds, output = timed(*command, *options)
    return seconds, json.loads(output)


def first_with_a_gap(folder: Path, recipe: str, below: str) -> tuple[int, Path]:
    for seed in itertools.count(FRESH_SEED):
        path = generated(folder, recipe, seed)
        if bound(path, below)[1].get("gap", 1) > 1.001:
            return seed, path
    raise AssertionError("there is no last seed")


def conflict_graph(path: Path) -> Path:
    """In the format of csdp-theta."""
    rows = list(csv.DictReader(path.open()))
    sharing = defaultdict(list)
    for number, row in enumerate(rows, 1):
        for key in (("vertex", row["u"]), ("vertex", row["v"]), ("color", row["color"])):
            sharing[key].append(number)
    pairs = sorted({pair for numbers in sharing.values() for pair in itertools.combinations(numbers, 2)})
    graph = path.with_suffix(".graph")
    graph.write_text(f"{len(rows)}\n{len(pairs)}\n" + "".join(f"{a} {b}\n" for a, b in pairs))
    return graph


def theta(folder: Path) -> None:
    print("| Edges | Seed | Ours, s | `csdp-theta`, s | Faster by |\n|--:|--:|--:|--:|--:|")
    for edges in (100, 300):
        seed, path = first_with_a_gap(folder, f"uniform --edges {edges}", "theta")
        graph = conflict_graph(path)
        rounds = [(bound(path, "theta", "--no-gap"), timed("csdp-theta", str(graph))) for _ in range(REPETITIONS)]
        (_, result), (_, said) = rounds[0]
        assert abs(result["value"] - float(said.split()[-1])) < 1e-4, (result["value"], said)
        ours, theirs = (statistics.median(seconds for seconds, _ in side) for side in zip(*rounds, strict=True))
        print(f"| {edges} | {seed} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f}x |", flush=True)


def sizes(folder: Path) -> None:
    print("| Relaxation | Instance | Seed | Status | Bound | Seconds |\n|---|---|--:|---|--:|--:|")
    for relaxation, below, recipe in SIZES:
        seed, path = first_with_a_gap(folder, recipe, below)
        seconds, result = bound(path, relaxation, "--no-gap")
        cells = f"{seed} | {result['status']} | {result['bound']:.4f} | {seconds:.1f}"
        print(f"| `{relaxation}` | `{recipe}` | {cells} |", flush=True)


def scs(folder: Path) -> None:
    print("| Relaxation | Instance | Seed | Ours | SCS | Ours, s | SCS, s | Faster by |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for relaxation, below, recipe in AGAINST_SCS:
        seed, path = first_with_a_gap(folder, recipe, below)
        program = str(folder / "program.dat-s")
        export = [RAINBOW, "export", str(path), "--to", "sdpa", "-o", program, "--relaxation", *relaxation.split()]
        subprocess.run(export, check=True)
        seconds, ours = bound(path, relaxation, "--no-gap")
        peer = str(Path(__file__).parent / "peers" / "scs_peer.py")
        theirs = json.loads(timed(sys.executable, peer, program, "--time-limit", str(SCS_SECONDS))[1])
        ratio = f"{'' if theirs['status'] == 'optimal' else '≥ '}{theirs['seconds'] / seconds:.1f}x"
        cells = f"{ours['value']:.5f} | {theirs['value']:.5f} | {seconds:.2f} | {theirs['seconds']:.2f} | {ratio}"
        print(f"| `{relaxation}` | `{recipe}` | {seed} | {cells} |", flush=True)


def threads(folder: Path) -> None:
    recipe = "uniform --edges 44"
    seed, path = first_with_a_gap(folder, recipe, "theta")
    rounds = [
        [bound(path, "lasserre", "--no-gap", "--threads", count)[0] for count in "12"] for _ in range(REPETITIONS)
    ]
    one, two = map(statistics.median, zip(*rounds, strict=True))
    print("| `lasserre` on | Seed | One thread, s | Two, s | Speed-up |\n|---|--:|--:|--:|--:|")
    print(f"| `{recipe}` | {seed} | {one:.1f} | {two:.1f} | {one / two:.2f}x |")


if __name__ == "__main__":
    print_sections("Relaxations", "measure_relaxations.py", __doc__, [theta, sizes, threads, scs])
