"""A large array is sifted before it is loaded, which must change no answer."""

import numpy as np
import pytest

import rainbow_matching as rm

pytestmark = pytest.mark.filterwarnings("ignore:.*round")


def matrix_of(seed):
    draw = np.random.default_rng(seed)
    shape = [(50, 50), (64, 64), (40, 70), (90, 45)][seed % 4]
    a, b = draw.random((shape[0], 1)), draw.random((1, shape[1]))
    kinds = [
        draw.random(shape),
        draw.integers(0, 4, shape),
        draw.integers(-1000, 1000, shape),
        (1000 * a).astype(int) * (1000 * b).astype(int),
        abs(a - b).astype("float32"),
        np.where(draw.random(shape) < 0.3, 10**12, draw.integers(1, 100, shape)),
        2**49 + draw.integers(0, 9, shape),
    ]
    return kinds[seed % 7].T if seed % 3 == 0 else kinds[seed % 7]


@pytest.mark.parametrize("seed", range(28))
def test_sifting_keeps_the_optimum_and_the_place_of_each_cell(seed):
    matrix = matrix_of(seed)
    questions = [{}, {"size": "max", "minimize": True}, {"size": min(matrix.shape)}, {"perfect": True}, {"size": 5}]
    for question in questions:
        sifted = rm.solve(matrix, format="matrix", **question)
        whole = rm.solve(np.ma.masked_array(matrix), format="matrix", **question)
        assert sifted.status == whole.status
        assert sifted.value == whole.value or (matrix.dtype.kind == "f" and sifted.value == pytest.approx(whole.value))
        for edge in sifted.matching:
            assert edge.row == edge.color == edge.u * matrix.shape[1] + edge.v
            assert edge.weight == matrix[edge.u, edge.v]


def test_a_large_array_may_have_cells_that_are_no_edges():
    matrix = np.arange(3600.0).reshape(60, 60)
    matrix[1:, 0] = np.nan
    assert (0, 0) in [edge[:2] for edge in rm.solve(matrix, format="matrix", perfect=True).matching]
    matrix[:, 0] = np.inf
    with pytest.warns(UserWarning, match="dropped 60 edges"):
        assert rm.solve(matrix, format="matrix", perfect=True, minimize=True).status == "infeasible"
