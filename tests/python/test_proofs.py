"""Writing and checking proofs."""

import dataclasses
import random

import pytest
from support import PENTAGON

import rainbow_matching as rm


def test_a_proof_confirms_its_result_and_no_other(tmp_path):
    proof = tmp_path / "p.vipr"
    best = rm.solve(PENTAGON, proof=proof)
    assert best.status == "optimal" and rm.verify(PENTAGON, best, proof=proof)
    lesser = {"status": "optimal", "value": 1, "matching": best.matching[:1]}
    assert rm.verify(PENTAGON, lesser)
    assert "the result says 1" in rm.verify(PENTAGON, lesser, proof=proof).reason
    assert "another instance" in rm.verify(PENTAGON, best, proof=proof, color_budget=2).reason


@pytest.mark.filterwarnings("ignore:no weights were read")
@pytest.mark.parametrize("problem", [{"perfect": True}, {"size": "max", "minimize": True}, {"vertex_budget": 2}])
def test_problems_are_proved(tmp_path, problem):
    proof = tmp_path / "p.vipr"
    result = rm.solve(PENTAGON, proof=proof, **problem)
    assert result == rm.solve(PENTAGON, **problem)
    assert rm.verify(PENTAGON, result, proof=proof, **problem)


@pytest.mark.filterwarnings("ignore::rainbow_matching.InputWarning")
def test_a_bound_that_no_float_holds_is_confirmed(tmp_path):
    proof, draw = tmp_path / "p.vipr", random.Random(1)
    edges = [(i, i + 1, i // 2, 1 + draw.random()) for i in range(200)] + [(0, 100, "far", 1.5)]
    stopped = rm.solve(edges, proof=proof, time_limit=0)
    assert stopped.status == "limit" and rm.verify(edges, stopped, proof=proof)
    assert not rm.verify(edges, dataclasses.replace(stopped, bound=stopped.bound - 1e-6), proof=proof)


def test_a_result_that_contradicts_itself_is_not_confirmed(tmp_path):
    proof = tmp_path / "p.vipr"
    none = rm.solve(PENTAGON, size=3, proof=proof)
    assert rm.verify(PENTAGON, none, size=3, proof=proof)
    proof.write_text(proof.read_text().replace("size E 3", "size G 3"))
    padded = {"status": "infeasible", "value": None, "matching": [PENTAGON[0]] * 3}
    assert "no value" in rm.verify(PENTAGON, padded, size="max", proof=proof).reason

    best = rm.solve(PENTAGON, size="max", proof=proof)
    for change in ({"status": "infeasible"}, {"size_bound": 1}):
        assert not rm.verify(PENTAGON, dataclasses.replace(best, **change), size="max", proof=proof)
    assert not rm.verify(PENTAGON, {"status": "optimal", "value": None, "matching": []}, size="max")
    with pytest.raises(rm.Error, match="not a status"):
        rm.verify(PENTAGON, dataclasses.replace(best, status="Optimal"), size="max", proof=proof)


def test_what_cannot_be_proved_is_refused(tmp_path):
    with pytest.raises(TypeError, match="proof must be the path"):
        rm.solve(PENTAGON, proof=True)
    with pytest.raises(rm.Error, match="one of kappa"):
        rm.verify(PENTAGON, rm.kappa(PENTAGON), proof="p.vipr")
    table = tmp_path / "in.csv"
    table.write_text("u,v,color\na,b,red\n")
    with pytest.raises(rm.Error, match="it is the input"):
        rm.solve(table, proof=table)
    table.write_text("kind,label,budget\n")
    with pytest.raises(rm.Error, match="it is the input"):
        rm.solve(PENTAGON, budgets=table, proof=table)
