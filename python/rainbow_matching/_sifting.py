"""Loads only those cells of an array that a best assignment needs, since loading all takes longer than solving."""

import sys
from typing import Any

from . import _core
from ._running import Run
from ._table import Table, is_instance

# A smaller array is loaded in a moment.
_LEAST_CELLS = 2_000
# Sifting so many takes a few milliseconds.
_BRIEF_CELLS = 250_000


def sifted_table(matrix: Any, problem: _core.Problem, run: Run) -> Table | None:
    """Its edges have the rows and colors that they would have among all. None if all are needed."""
    if not is_instance(matrix, "numpy", "ndarray") or is_instance(matrix, "numpy.ma", "MaskedArray"):
        return None
    if matrix.ndim != 2 or matrix.dtype.kind not in "iuf" or matrix.size < _LEAST_CELLS:
        return None
    numpy = sys.modules["numpy"]
    height, width = matrix.shape
    cells = numpy.require(matrix, "float64", "CAE").reshape(-1)
    # A short float stands for the decimal that it prints as.
    error = float(numpy.finfo(matrix.dtype).eps) if matrix.dtype.kind == "f" else 0.0
    kept = run.step(lambda: _core.sift_matrix(run.call, cells, width, error, problem), brief=cells.size <= _BRIEF_CELLS)
    if not kept:
        return None
    places = numpy.frombuffer(kept, "int64")
    rows, columns = numpy.divmod(places, width)
    return Table(
        [rows, columns, places, numpy.asarray(matrix)[rows, columns]],
        ["row", "column", "color", "weight"],
        is_graph=True,
        two_sided=True,
        vertices=(list(range(height)), list(range(width))),
        rows=places.tolist(),
    )
