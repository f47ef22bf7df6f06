"""Color deletion, relaxations, structure and export on tables of choices."""

import pandas as pd
import pytest
from support import PENTAGON

import rainbow_matching as rm

# Each row shares an element with the next, in a ring of five. Colors are not in the order of the rows.
RING = [{"has": [at, (at + 1) % 5], "group": [7, 8, 9, 7.5, 8.5][at], "w": 2} for at in range(5)]
PACKING = {"per": {"has": 1}, "weight": "w"}


@pytest.mark.parametrize("family", ["intervals", "set-packing"])
def test_a_generated_table_has_its_known_answers(family, tmp_path):
    table = rm.generate(family, k=2, b=4, blocks=3)
    pd.DataFrame(table).to_csv(tmp_path / "t.csv", index=False)
    for source in (table, tmp_path / "t.csv"):
        found = rm.kappa(source, **table.options)
        assert found.kappa == table.kappa["chordal"] == 2 and rm.verify(source, found, **table.options)
        best = rm.solve(source, method="branch", deleted=table.deleted, **table.options)
        assert (best.value, sorted(best.deleted)) == (table.optimum, sorted(table.deleted))
        assert rm.inspect(source, **table.options).blocks == table.blocks


def test_deleted_colors_are_the_callers_own_or_else_positions():
    for color, colors in (("group", [row["group"] for row in RING]), (None, range(5))):
        found = rm.kappa(RING, color=color, **PACKING)
        assert found.kappa == 1 and found.deleted[0] in colors and rm.verify(RING, found, color=color, **PACKING)
        assert rm.solve(RING, color=color, deleted=[colors[4]], **PACKING).deleted == [colors[4]]
        assert not rm.verify(RING, {"deleted": [99], "kappa": 1}, color=color, **PACKING)
        assert rm.rank(RING, color=color, **PACKING).guaranteed_level == rm.rank(PENTAGON).guaranteed_level
    with pytest.raises(rm.Error, match="every limit must be 1"):
        rm.kappa(RING, per={"has": 2})


def test_inspect_names_rows_by_position():
    found = rm.inspect(RING, **PACKING)
    assert (found.rows, found.limits, sorted(found.classes["chordal"].obstruction)) == (5, 5, [0, 1, 2, 3, 4])
    assert "5 rows, 5 limits" in repr(found)


def test_the_linear_program_honors_every_limit():
    found = rm.bound(RING, **PACKING)
    assert (found.value, found.optimum) == (pytest.approx(5), 4)
    assert dict(found.point) == pytest.approx(dict.fromkeys(range(5), 0.5)) and "0.500000" in repr(found)
    cover = rm.bound(RING, per={"has": (1, None)}, weight="w", minimize=True)
    assert (cover.value, cover.optimum, cover.gap) == (pytest.approx(5), 6, pytest.approx(1.2))
    assert rm.bound(RING, per={"has": {0: 0}}, weight="w").value == pytest.approx(4)
    assert rm.bound(RING, per={"has": (1, 1)}).optimum is None
    none = rm.bound(RING, per={"has": (3, 3)})
    assert (none.status, none.value, none.bound) == ("infeasible", None, None)
    assert rm.bound(PENTAGON, vertex_budget=2).value == pytest.approx(5)


def test_an_exported_table_has_the_same_optimum(tmp_path):
    (tmp_path / "t.lp").write_text(rm.export(RING, per={"has": {0: 2, 1: 2, 2: (2, 2)}}, weight="w"))
    assert rm.solve(tmp_path / "t.lp").value == 8
    assert "p edge 5 5" in rm.export(RING, to="dimacs", **PACKING)
