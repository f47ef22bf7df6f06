#!/usr/bin/env python3
"""Measures what writing and checking a proof cost, and prints Markdown. It needs the corpus beside the checkout."""

import itertools
import statistics
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from measure import RAINBOW, REPETITIONS, Run, generate, print_sections, run

SUITE = Path(__file__).resolve().parents[1] / "bench" / "sweeps" / "peers-instances.toml"
SECONDS = 20
SHAPES = [
    "blocks --blocks 1000 --b 8",
    "blocks --blocks 1000 --b 12 --max-weight 100",
    "blocks --blocks 100 --b 40 --max-weight 100",
    "planted --k 20 --edges 20000 --max-weight 100",
    "plane --points 10000 --max-weight 1000",
    "plane --points 4000 --pairs 1000 --max-weight 1000",
    "plane --points 4000 --degree 6 --cells 1600 --max-weight 100",
    "strip --length 900 --max-weight 100",
    "timeline --slots 1500 --max-weight 100",
    "timeline --slots 4000 --max-weight 100",
    "assignment --order 22 --min-weight 2900 --max-weight 3000",
]
HEADING = """| Instance | Solving, s | With a proof | Checking | Proof, MB |
|---|--:|--:|--:|--:|"""


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def instances_of(group: str, folder: Path) -> Iterator[tuple[str, list[str]]]:
    """A name, and the path with its options."""
    for table in tomllib.loads(SUITE.read_text())["instances"]:
        if table.pop("group") != group:
            continue
        for pattern in listed(table.get("files", [])):
            for path in sorted((SUITE.parent / pattern).parent.glob(Path(pattern).name)):
                for columns in listed(table.get("columns", "")):
                    yield f"{path.name} {columns}".strip(), [str(path), *(["--columns", columns] if columns else [])]
        if "family" in table:
            family, seed = table.pop("family"), table.pop("seed")
            for values in itertools.product(*map(listed, table.values())):
                options = (f"--{key.replace('_', '-')} {value}" for key, value in zip(table, values, strict=True))
                recipe = " ".join([family, *options])
                yield recipe, [generate(folder, recipe, seed)]


def measure_one(name: str, reading: list[str], folder: Path) -> tuple[float, float]:
    """Prints a row, and returns its two ratios."""
    proof, result = folder / "proof.vipr", folder / "result.json"
    solve = [RAINBOW, "solve", *reading, "--json", "--time-limit", str(SECONDS)]
    rounds: list[tuple[Run, Run, Run]] = []
    while len(rounds) < REPETITIONS:
        plain, proving = run(*solve), run(*solve, "--proof", str(proof))
        result.write_text(proving.output)
        rounds.append(
            (plain, proving, run(RAINBOW, "verify", reading[0], str(result), *reading[1:], "--proof", str(proof)))
        )
        if proving.json()["status"] != "optimal":
            print(f"| `{name}` | {plain.seconds:.3f} | only a bound in {SECONDS} s | | |", flush=True)
            return float("inf"), float("inf")
    alone, proved, checked = (statistics.median(one.seconds for one in runs) for runs in zip(*rounds, strict=True))
    cells = f"{alone:.3f} | {proved / alone:.1f}x | {checked / alone:.1f}x | {proof.stat().st_size / 1e6:.2f}"
    print(f"| `{name}` | {cells} |", flush=True)
    return proved / alone, checked / alone


def measure_group(group: str, folder: Path) -> None:
    print(HEADING)
    ratios = [measure_one(name, reading, folder) for name, reading in instances_of(group, folder)]
    proving, checking = (statistics.geometric_mean(column) for column in zip(*ratios, strict=True))
    print(f"| **Geometric mean** | | **{proving:.1f}x** | **{checking:.1f}x** | |")


def real(folder: Path) -> None:
    measure_group("real", folder)


def unstructured(folder: Path) -> None:
    measure_group("unstructured", folder)


def shapes(folder: Path) -> None:
    print(HEADING)
    for recipe in SHAPES:
        measure_one(recipe, [generate(folder, recipe)], folder)


if __name__ == "__main__":
    print_sections("Proofs", "measure_proofs.py", __doc__, [real, unstructured, shapes])
