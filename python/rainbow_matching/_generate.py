"""Instances of the families that the program generates."""

import os
from typing import Any

from . import _core
from ._options import whole_number, word
from ._running import Run


class Generated(list[Any]):
    """A list of `(u, v, color)` or `(u, v, color, weight)`, with what its construction proves.

    A table of choices is a list of dictionaries, for `solve(table, **table.options)`.

    Attributes:
        optimum: The weight of the heaviest matching, or None.
        kappa: The color deletion number, for each class for which it is known.
        deleted: Colors that attain it.
        blocks, largest_block: As `inspect` gives them, or None.
        options: The arguments that read a table; none for a graph.
    """

    optimum: int | None
    kappa: dict[str, int]
    deleted: list[str]
    blocks: int | None
    largest_block: int | None
    options: dict[str, Any]


def _choice(names: list[str], cells: list[str]) -> dict[str, str | int]:
    return {
        name: int(cell) if name in ("start", "end", "weight") else cell for name, cell in zip(names, cells, strict=True)
    }


def generate(family: str, *, seed: int = 1, threads: int | None = None, **parameters: object) -> Generated:
    """Makes an instance of a family, with the same labels and rows as `rainbow generate` writes.

    >>> square = generate("latin", order=5, kind="cyclic")
    >>> len(square), square.optimum
    (25, 5)

    Args:
        family: Such as "uniform", "blocks", "planted" or "latin". The error for an unknown one lists them all.
        seed: The same seed gives the same edges on any machine.
        parameters: Those of the family, such as `edges=1000, max_weight=10`. Its `class` is `graph_class` here.
    """
    texts = {
        "class" if name == "graph_class" else name: os.fspath(value) if isinstance(value, os.PathLike) else str(value)
        for name, value in parameters.items()
        if value is not None
    }
    with Run("generating", {"threads": threads}) as run:
        arguments = run.call, word("family", family), texts, whole_number("seed", seed, 0, 2**64 - 1)
        known = run.step(lambda: _core.generate(*arguments), brief=False)
    rows = (line.split(",") for line in known.pop("text").splitlines())
    names = next(rows)
    if known["options"]:
        edges = Generated(_choice(names, row) for row in rows)
    else:
        edges = Generated(tuple(row) if len(row) == 3 else (row[0], row[1], row[2], int(row[3])) for row in rows)
    vars(edges).update(known)
    return edges
