"""Measures tables of choices beside the general solvers, in turns and on one thread, and prints Markdown."""

import argparse
import json
import math
import multiprocessing
import statistics
import sys
import tempfile
from pathlib import Path

from jobs import BUILD, FIRST_SEED, GENERAL_SOLVERS, LIMIT, REPETITIONS, output_of, print_ratios
from model import Model, Row
from solvers import SOLVERS

CASES = BUILD.parents[1] / "shared" / "cases"
JOBS = ("reviewers", "panels", "meetings", "windows", "drivers", "auction", "four-index", "league")


def read_model(path: Path) -> Model:
    import highspy

    reader = highspy.Highs()
    reader.setOptionValue("output_flag", False)
    reader.readModel(str(path))
    program = reader.getLp()
    starts, rows = program.a_matrix_.start_, program.a_matrix_.index_
    members: list[list[int]] = [[] for _ in range(program.num_row_)]
    for variable in range(program.num_col_):
        for row in rows[starts[variable] : starts[variable + 1]]:
            members[row].append(variable)
    limits = zip(members, program.row_lower_, program.row_upper_, strict=True)
    return Model(
        program.sense_ == highspy.ObjSense.kMaximize,
        [int(cost) if cost.is_integer() else cost for cost in map(float, program.col_cost_)],
        [Row(own, int(max(least, 0)), int(min(most, len(own)))) for own, least, most in limits],
    )


def beside_general_solvers(arguments: list[str], folder: Path) -> dict[str, float]:
    """The seconds of each. Only the best peer counts, so each is stopped at the best time so far."""
    command = [BUILD / "rainbow", "solve", *arguments, "--json", "--threads=1", f"--time-limit={LIMIT}"]
    runs = [json.loads(output_of(*command))]
    is_proved = runs[0]["status"] == "optimal"
    runs += [json.loads(output_of(*command)) for _ in range(REPETITIONS - 1 if is_proved else 0)]
    seconds = {"rainbow": statistics.median(run["stats"]["seconds"]["solve"] for run in runs) if is_proved else LIMIT}

    output_of(BUILD / "rainbow", "export", *arguments, "--to", "lp", "-o", folder / "model.lp")
    model = read_model(folder / "model.lp")
    best: float = LIMIT
    for name in GENERAL_SOLVERS:
        # OR-Tools and highspy each bring a HiGHS, and cannot share a process.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            answer = pool.apply(SOLVERS[name], (model, 1, best))
        seconds[name] = answer.seconds if answer.proved else LIMIT
        best = min(best, seconds[name])
        value = sum(model.weights[variable] for variable in answer.chosen or [])
        if is_proved and answer.proved and not math.isclose(value, runs[0]["value"], rel_tol=1e-6):
            raise SystemExit(f"{name} has {value} for {arguments}, and we have {runs[0]['value']}")
    return seconds


def table_jobs(folder: Path) -> None:
    rows = []
    for job in JOBS:
        for seed in (FIRST_SEED, FIRST_SEED + 1):
            path = folder / "job.csv"
            options = output_of(sys.executable, "-B", CASES / "tables.py", job, seed, path).split()
            rows.append((f"{job}, seed {seed}", beside_general_solvers([str(path), *options], folder)))
    print_ratios(rows)


def published(folder: Path) -> None:
    rows = []
    for case in map(json.loads, (CASES / "published.jsonl").read_text(encoding="utf-8").splitlines()):
        command, path, *options = case["run"][: case["run"].index("--threads")]
        if command == "solve":
            rows.append((case["name"], beside_general_solvers([str(CASES / path), *options], folder)))
    print_ratios(rows)


SECTIONS = {"jobs": ("Jobs that people bring", table_jobs), "published": ("Published benchmarks", published)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=SECTIONS, nargs="+", default=list(SECTIONS))
    options = parser.parse_args()
    print("# Tables of choices\n")
    print("Written by `scripts/peers/tables.py`. [Performance](../performance.md#tables-of-choices) gives the method.")
    with tempfile.TemporaryDirectory() as folder:
        for title, section in map(SECTIONS.__getitem__, options.only):
            print(f"\n## {title}\n")
            section(Path(folder))


if __name__ == "__main__":
    main()
