"""The programs in examples/latin print what they promise."""

import runpy

from support import ROOT


def run_example(name, capsys):
    given = runpy.run_path(str(ROOT / "examples/latin" / name))
    square = capsys.readouterr().out.split()
    lines = [*square, *zip(*square, strict=True)]
    assert [sorted(line) for line in lines] == [sorted(given["SYMBOLS"])] * 2 * len(given["SQUARE"])
    return list(zip("".join(given["SQUARE"]), "".join(square), strict=True))


def test_a_completed_square_is_latin_and_keeps_its_given_cells(capsys):
    assert all(given in (".", found) for given, found in run_example("complete.py", capsys))


def test_a_mate_is_latin_and_shows_each_pair_once(capsys):
    pairs = run_example("orthogonal_mate.py", capsys)
    assert len(set(pairs)) == len(pairs)
