#!/usr/bin/env python3
"""Hunts for cliffs of `solve`: changed or combined instances that take far longer than their parents, or than a peer.

Each trial draws one or two generated parents and changes them. With a peer it also draws structured weights, budgets,
sizes and costs. A suspect is shrunk, by dropping edges of the parents for as long as it stays one, and written out.
Exits with 1 if there was a cliff or a wrong value.
"""

import argparse
import csv
import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Shorter times are mostly the start of a process, and noise.
LEAST_SUSPECT_SECONDS = 0.25
# A peer is held against our time after reading, and must be so many times faster.
LEAST_SECONDS_FOR_A_PEER = 0.06
PEER_FACTOR = 3

Edge = tuple[str, str, str, int]
Graph = list[Edge]

# A number in braces is drawn from a third of it up to it.
RECIPES = (
    "uniform --edges {360}",
    "uniform --edges {3000} --vertices 3000 --colors {150}",
    "power-law --edges {6000}",
    "two-sided --side {4000}",
    "plane --points {4000}",
    "plane --points {3000} --pairs {300}",
    "plane --points 4000 --degree 6 --cells {1700}",
    "timeline --slots {4000}",
    "strip --length {1000}",
    "blocks --blocks {400} --b {14}",
    "blocks --blocks {6} --b {60} --shape star",
    "planted --k {12} --edges {9000}",
    "path --edges {180}",
    "latin --order {18}",
    "latin --order {24} --kind random --holes 0.3",
    "assignment --order {15}",
    "uniform --edges {1500} --vertices 60 --colors {90}",
    "uniform --edges {3000} --vertices {240} --colors {12}",
    "two-sided --side {1500} --degree {9} --colors {12}",
    "two-sided --side {600} --degree {24} --groups {9}",
    "plane --points {1200} --colors {12}",
    "matrix --rows {120} --columns {120}",
    "tracks --targets {90} --crowding 4",
    "completion --order {24}",
)


def vertices_of(graph: Graph) -> list[str]:
    return sorted({end for edge in graph for end in edge[:2]})


def scale(graph: Graph, draw: random.Random) -> Graph:
    factor = draw.choice([factor for factor in (5, 1000, 1_000_000_007) if factor * sum(e[3] for e in graph) < 2**62])
    return [(u, v, color, weight * factor) for u, v, color, weight in graph]


def shift(graph: Graph, draw: random.Random) -> Graph:
    offset = draw.choice((10**4, 10**7, 10**11))
    return [(u, v, color, weight + offset) for u, v, color, weight in graph]


def relabel(graph: Graph, draw: random.Random) -> Graph:
    names: dict[str, str] = {}
    for label in sorted({label for edge in graph for label in edge[:3]}):
        names[label] = f"{draw.getrandbits(64):x}"
    return [(names[v], names[u], names[color], weight) for u, v, color, weight in graph]


def reorder(graph: Graph, draw: random.Random) -> Graph:
    key: Callable[[Edge], object] = draw.choice((lambda e: e[3], lambda e: e[0], lambda e: e[2]))
    return sorted(graph, key=lambda edge: str(key(edge)).zfill(20), reverse=draw.random() < 0.5)


def add_shared_color(graph: Graph, draw: random.Random) -> Graph:
    vertices = vertices_of(graph)
    if not vertices:
        return graph
    count = draw.choice((3, 30, 300))
    extra = [(draw.choice(vertices), draw.choice(vertices), "shared", draw.choice(graph)[3]) for _ in range(count)]
    return graph + extra


def share_a_color(graph: Graph, draw: random.Random) -> Graph:
    share = draw.choice((0.002, 0.05))
    return [(u, v, "shared" if draw.random() < share else color, weight) for u, v, color, weight in graph]


def weigh_by_labels(graph: Graph, draw: random.Random) -> Graph:
    numbers = {label: draw.randint(1, 300) for label in sorted({label for edge in graph for label in edge[:3]})}
    formulas: list[Callable[[int, int, int], int]] = [
        lambda u, v, _: u * v,
        lambda u, v, _: u + v,
        lambda u, v, _: (u - v) ** 2,
        lambda u, v, color: u + v + color + draw.randint(0, 5),
        lambda _u, _v, color: color,
        lambda *_: draw.randint(-50, 100),
        lambda *_: 2 ** draw.randint(0, 24),
    ]
    formula = draw.choice(formulas)
    return [(u, v, color, formula(numbers[u], numbers[v], numbers[color])) for u, v, color, _ in graph]


def draw_question(graph: Graph, draw: random.Random) -> dict[str, str]:
    """Options that leave the budgets binding, and the size mostly within reach."""
    vertices, colors = len(vertices_of(graph)), len({edge[2] for edge in graph})
    at_vertex = draw.choice((1, 1, 2, 3))
    of_color = max(1, round(draw.choice((0, 0.6, 0.9, 1.2)) * at_vertex * vertices / 2 / max(colors, 1)))
    question = {"vertex-budget": str(at_vertex), "color-budget": str(of_color)}
    size = int(draw.uniform(0.2, 0.8) * min(at_vertex * vertices / 2, of_color * colors))
    sizing = draw.choice(({}, {}, {"size": "max"}, {"size": str(size)}, {"perfect": "true"}))
    return {**question, **sizing, **({"minimize": "true"} if sizing and draw.random() < 0.6 else {})}


def leave(graph: Graph, _draw: random.Random) -> Graph:
    return graph


CHANGES = (scale, shift, relabel, reorder, add_shared_color, share_a_color, leave)
KEEP_THE_OPTIMUM = (relabel, reorder, leave)


@dataclass
class Run:
    seconds: float
    proved: bool
    optimum: int | None


@dataclass
class Trial:
    parents: list[Graph]
    change: Callable[[Graph, random.Random], Graph]
    seed: int
    question: dict[str, str] = field(default_factory=dict)

    def joined(self) -> Graph:
        return [(f"{i}.{u}", f"{i}.{v}", f"{i}.{c}", w) for i, edges in enumerate(self.parents) for u, v, c, w in edges]

    def child(self) -> Graph:
        return self.change(self.joined(), random.Random(self.seed))


def write(graph: Graph, path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([("u", "v", "color", "weight"), *graph])


@dataclass
class Hunter:
    program: str
    peer: str | None
    factor: float
    limit: float
    scratch: Path

    def generate(self, draw: random.Random) -> tuple[str, Graph]:
        words = [
            str(draw.randint(int(word[1:-1]) // 3, int(word[1:-1]))) if word[0] == "{" else word
            for word in draw.choice(RECIPES).split()
        ]
        words += ["--max-weight", str(draw.choice((1, 10, 100, 10**6))), "--seed", str(draw.randrange(10**6))]
        text = subprocess.run([self.program, "generate", *words], capture_output=True, text=True, check=True).stdout
        rows = [[*line.split(","), "1"] for line in text.splitlines()[1:]]
        return " ".join(words), [(row[0], row[1], row[2], int(row[3])) for row in rows]

    def run(self, command: list[str], graph: Graph, limit: float) -> Run:
        write(graph, self.scratch)
        options = [str(self.scratch), "--threads", "1", "--time-limit", str(limit)]
        done = subprocess.run([*command, *options], capture_output=True, text=True)
        if not done.stdout:
            raise SystemExit(f"{' '.join(command)} exited with {done.returncode}: {done.stderr}")
        result = json.loads(done.stdout)
        seconds = result["stats"]["seconds"]
        optimum = result["value"] if result["status"] == "optimal" else None
        return Run(seconds.get("solver", seconds.get("solve")), result["status"] in ("optimal", "infeasible"), optimum)

    def solve(self, graph: Graph, question: dict[str, str] | None = None) -> Run:
        options = [f"--{key}" if value == "true" else f"--{key}={value}" for key, value in (question or {}).items()]
        return self.run([self.program, "solve", "--json", *options], graph, self.limit)

    def complaint(self, trial: Trial) -> str | None:
        """What is wrong with the trial's child, if anything."""
        child = self.solve(trial.child(), trial.question)
        return self.against_peer(trial, child, self.peer) if self.peer else self.against_parents(trial, child)

    def against_peer(self, trial: Trial, child: Run, name: str) -> str | None:
        if child.seconds < LEAST_SECONDS_FOR_A_PEER:
            return None
        command = [str(ROOT / ".venv-peers/bin/python"), str(ROOT / "scripts/peers/peer.py"), name, "matching"]
        command += [f"--{key}={value}" for key, value in trial.question.items()]
        peer = self.run(command, trial.child(), child.seconds / PEER_FACTOR)
        if peer.proved and child.proved and peer.optimum != child.optimum:
            return f"WRONG: {child.optimum}, and {name} has {peer.optimum}"
        if peer.proved and peer.seconds * PEER_FACTOR <= child.seconds:
            return f"{child.seconds:.2f} s, against {peer.seconds:.2f} s for {name}"
        return None

    def against_parents(self, trial: Trial, child: Run) -> str | None:
        # A large constant makes another problem, in which the size comes first. A small one is its fair parent.
        small_offset = 10 * max((edge[3] for graph in trial.parents for edge in graph), default=0)
        offset = small_offset if trial.change is shift else 0
        parents = [self.solve([(u, v, c, w + offset) for u, v, c, w in graph]) for graph in trial.parents]
        optima = [run.optimum for run in parents if run.optimum is not None]
        if (
            trial.change in KEEP_THE_OPTIMUM
            and len(optima) == len(parents)
            and child.optimum not in (None, sum(optima))
        ):
            return f"WRONG: {child.optimum}, and its parents add up to {sum(optima)}"
        if child.seconds < LEAST_SUSPECT_SECONDS:
            return None
        usual = sum(run.seconds for run in parents)
        if child.seconds > self.factor * usual:
            return f"{child.seconds:.2f} s, against {usual:.2f} s for its parents"
        return None

    def shrink(self, trial: Trial, seconds: float) -> Trial:
        """Drops ever smaller stretches of each parent's edges."""
        deadline = time.monotonic() + seconds
        pieces = 2
        while pieces <= max(map(len, trial.parents)):
            for number in range(len(trial.parents)):
                size = max(1, len(trial.parents[number]) // pieces)
                for start in reversed(range(0, len(trial.parents[number]), size)):
                    if time.monotonic() > deadline:
                        return trial
                    parents = list(trial.parents)
                    parents[number] = parents[number][:start] + parents[number][start + size :]
                    smaller = replace(trial, parents=parents)
                    trial = smaller if self.complaint(smaller) else trial
            pieces *= 2
        return trial


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--program", default=str(ROOT / "build" / "rainbow"), help="the build to try")
    parser.add_argument("--seed", type=int, default=1, help="of the first trial; the others follow")
    parser.add_argument("--trials", type=int, default=200, help="how many")
    parser.add_argument("--factor", type=float, default=10, help="how much slower than its parents a cliff is")
    parser.add_argument("--time-limit", type=float, default=3, help="for each run")
    parser.add_argument(
        "--peer", choices=("highs", "scip", "cp-sat"), help="compare with it instead; scripts/peers/run installs it"
    )
    parser.add_argument("--shrink", type=float, default=30, metavar="SECONDS", help="for each cliff")
    parser.add_argument("--out", type=Path, default=ROOT / "build" / "cliffs", help="a folder for the shrunk cliffs")
    options = parser.parse_args()

    cliffs = 0
    with tempfile.TemporaryDirectory() as folder:
        hunter = Hunter(options.program, options.peer, options.factor, options.time_limit, Path(folder, "graph.csv"))
        for seed in range(options.seed, options.seed + options.trials):
            draw = random.Random(seed)
            made = [hunter.generate(draw) for _ in range(draw.choice((1, 2)))]
            trial = Trial([graph for _, graph in made], draw.choice(CHANGES), seed)
            if options.peer:
                trial.change = draw.choice((leave, leave, weigh_by_labels, weigh_by_labels, trial.change))
                trial.question = draw_question(trial.child(), draw)
            complaint = hunter.complaint(trial)
            if complaint is None:
                continue
            cliffs += 1
            child = hunter.shrink(trial, options.shrink).child()
            options.out.mkdir(parents=True, exist_ok=True)
            path = options.out / f"{seed}.csv"
            write(child, path)
            recipes = " + ".join(recipe for recipe, _ in made)
            print(f"{trial.change.__name__}({recipes}): {complaint}")
            print(f"  {path}, {len(child)} edges", trial.question or "", flush=True)
    print(f"{cliffs} cliffs in {options.trials} trials", file=sys.stderr)
    return 1 if cliffs else 0


if __name__ == "__main__":
    raise SystemExit(main())
