#!/usr/bin/env python3
"""Measures costs against profits, and counting, and prints Markdown. It needs the target `backtracker` built."""

import statistics
import sys
from pathlib import Path

from measure import FIRST_SEED, RAINBOW, generate, interleaved, print_sections, solve_alone

BACKTRACKER = str(Path(RAINBOW).with_name("backtracker"))


def costs(folder: Path) -> None:
    print("| Three-index assignment, 8 seeds | Greatest profit, s | Least cost, s | Ratio |\n|---|---|---|---|")
    for recipe in ("assignment --order 18 --max-weight 100", "assignment --order 24 --max-weight 1000"):
        pairs = []
        for seed in range(FIRST_SEED, FIRST_SEED + 8):
            path = generate(folder, recipe, seed)
            pairs.append(interleaved(solve_alone(path), solve_alone(path, "--perfect", "--minimize")))
        profit, cost = (statistics.geometric_mean(one.seconds for one in runs) for runs in zip(*pairs, strict=True))
        print(f"| `{recipe}` | {profit:.3f} | {cost:.3f} | {cost / profit:.2f}x |", flush=True)


def transversals(folder: Path) -> None:
    print("| Random Latin square | Count | One thread, s | Two, s | Speed-up | Peak, MB | Backtracking, s | Ratio |")
    print("|---|---|---|---|---|---|---|---|")
    for order in (14, 15):
        path = generate(folder, f"latin --order {order} --kind random")
        commands = [[RAINBOW, "count", path, "--perfect", "--json", "--threads", threads] for threads in "12"]
        one, two, *plain = interleaved(*commands, *([[BACKTRACKER, path]] if order == 14 else []))
        if len({run.json()["count"] for run in (one, two, *plain)}) > 1:
            raise SystemExit(f"the counts for order {order} differ")
        ours = f"{one.seconds:.3f} | {two.seconds:.3f} | {one.seconds / two.seconds:.2f}x | {two.peak_bytes / 1e6:.0f}"
        theirs = f"{plain[0].seconds:.2f} | {plain[0].seconds / one.seconds:.0f}x" if plain else " |"
        print(f"| Order {order} | {one.json()['count']} | {ours} | {theirs} |", flush=True)


def timelines(folder: Path) -> None:
    print("| Slots | Digits of the count | Seconds on one thread | Microseconds a slot |\n|---|---|---|---|")
    lengths = (1_000, 10_000, 100_000)
    paths = [generate(folder, f"timeline --slots {slots}") for slots in lengths]
    runs = interleaved(*([RAINBOW, "count", path, "--json", "--threads", "1"] for path in paths))
    for slots, one in zip(lengths, runs, strict=True):
        print(f"| {slots} | {len(str(one.json()['count']))} | {one.seconds:.3f} | {1e6 * one.seconds / slots:.0f} |")


def main() -> None:
    sys.set_int_max_str_digits(0)
    print_sections("Costs and counts", "measure_problems.py", __doc__, [costs, transversals, timelines])


if __name__ == "__main__":
    main()
