"""Finds the edges of a graph that a column fixes."""

from collections.abc import Hashable
from typing import Any

from . import _core
from ._cells import fixed_marks
from ._core import Error
from ._edges import as_list
from ._records import Records
from ._table import Table


def fixed_edges(records: Records, name: Hashable, table: Table, instance: _core.Instance) -> _core.Problem:
    """A row fixes the edge that it was merged into. `table` is what the instance was built from."""
    whole = table.whole or table
    marks = {row: mark for row, mark in enumerate(fixed_marks(records, name)) if mark is not None}
    problem = _core.Problem()
    if not marks:
        return problem

    def identities(of: Table, rows: list[int]) -> list[Any]:
        ends = tuple if instance.two_sided else frozenset
        return [(ends((u, v)), color) for u, v, color in zip(*map(as_list, of.select(rows)[:3]), strict=True)]

    edges = list(range(instance.edge_count))
    edge_of = dict(zip(identities(table, instance.rows(edges)), edges, strict=True))
    complete = range(len(table)) if table.rows is None else set(table.rows)
    rows = [row for row in marks if row in complete]
    edge_at = dict(zip(rows, map(edge_of.get, identities(whole, rows)), strict=True))
    first_rows: dict[int, int] = {}
    for row, mark in marks.items():
        if (edge := edge_at.get(row)) is None:
            if mark:
                raise Error(f"{whole.describe(row)} must be chosen, but it is a loop, incomplete or forbidden")
        elif marks[first_rows.setdefault(edge, row)] != mark:
            raise Error(f"{whole.describe(row)} is also in row {first_rows[edge]}, which fixes it the other way")
        else:
            problem.fix(edge, mark)
    return problem
