"""Solves a program that `rainbow export --to sdpa` wrote with SCS, and prints its value and time as JSON."""

import argparse
import itertools
import json
import math
import time
from pathlib import Path
from typing import Any

import numpy
import scipy.sparse
import scs


def read_sdpa(path: Path) -> tuple[dict[str, Any], list[int]]:
    """SCS wants b - Ax in the cone, as lower triangles by column, with √2 on the entries off the diagonal."""
    lines = [line.split() for line in path.read_text().splitlines() if not line.startswith("*")]
    orders, costs = list(map(int, lines[2])), numpy.array(lines[3], dtype=float)
    starts = [0, *itertools.accumulate(order * (order + 1) // 2 for order in orders)]
    rows, columns, values = [], [], []
    for *place, coefficient in lines[4:]:
        variable, block, column, row = (int(number) - 1 for number in place)
        rows.append(starts[block] + column * orders[block] - column * (column + 1) // 2 + row)
        columns.append(variable + 1)
        values.append(-float(coefficient) * (1 if row == column else math.sqrt(2)))
    whole = scipy.sparse.csc_matrix((values, (rows, columns)), shape=(starts[-1], len(costs) + 1))
    return {"A": whole[:, 1:], "b": whole[:, 0].toarray().ravel(), "c": costs}, orders


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--accuracy", type=float, default=1e-5)
    parser.add_argument("--time-limit", type=float, default=0)
    options = parser.parse_args()
    data, orders = read_sdpa(options.program)
    start = time.perf_counter()
    settings = {"eps_abs": options.accuracy, "eps_rel": options.accuracy, "time_limit_secs": options.time_limit}
    info = scs.SCS(data, {"s": orders}, verbose=False, **settings).solve()["info"]
    status = "optimal" if info["status"] == "solved" else "limit"
    print(json.dumps({"status": status, "value": -info["pobj"], "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
