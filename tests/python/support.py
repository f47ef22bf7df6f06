import csv
import itertools
import json
import random
import subprocess
import sys
import textwrap
from collections import Counter
from pathlib import Path

from rainbow_matching._program import PROGRAM

ROOT = Path(__file__).resolve().parents[2]
PENTAGON = [(i, (i + 1) % 5, f"c{i}") for i in range(5)]


def random_edges(seed, most=12, vertices=7, colors=5):
    """Without loops or repeats."""
    rng = random.Random(seed)
    possible = [(u, v, c) for u, v in itertools.combinations(range(vertices), 2) for c in range(colors)]
    chosen = rng.sample(possible, rng.randint(1, most))
    return [(f"v{u}", f"v{v}", f"c{c}", rng.randint(1, 20)) for u, v, c in chosen]


def matchings(edges, color_budget=lambda color: 1, vertex_budget=lambda vertex: 1):
    for size in range(len(edges) + 1):
        for chosen in itertools.combinations(edges, size):
            colors = Counter(edge[2] for edge in chosen)
            ends = Counter(end for edge in chosen for end in edge[:2])
            if all(n <= color_budget(c) for c, n in colors.items()) and all(
                n <= vertex_budget(v) for v, n in ends.items()
            ):
                yield chosen


def weight_of(chosen):
    return sum(edge[3] for edge in chosen)


def write_csv(path, edges):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("u", "v", "color", "weight")[: len(edges[0])], *edges])
    return path


def program(*arguments):
    return json.loads(subprocess.run([PROGRAM, *map(str, arguments), "--json"], capture_output=True).stdout)


def run_script(text):
    """In an interpreter of its own, which must end cleanly and without a word on standard error."""
    done = subprocess.run([sys.executable, "-c", textwrap.dedent(text)], capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
