"""What a user does just after installing the package, with no other beside it. scripts/test-wheel runs this."""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import rainbow_matching as rm

pentagon = [(i, (i + 1) % 5, f"slot {i}") for i in range(5)]
assert rm.solve(pentagon).value == 2
assert math.isclose(rm.bound(pentagon, relaxation="theta").value, math.sqrt(5), rel_tol=1e-6)
assert rm.rank(pentagon).measured_level == 1
assert rm.solve(rm.generate("latin", order=11), threads=2).value == 11

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "sweep.toml").write_text(
        'name = "first"\nrepetitions = 1\n[[instances]]\nfamily = "latin"\norder = [5, 6]\n[[runs]]\ntask = "solve"\n'
    )
    subprocess.run(["rainbow", "sweep", "sweep.toml", "--db", "first.db", "--strict"], cwd=folder, check=True)
    report = subprocess.check_output(["rainbow", "report", "first.db", "--json"], cwd=folder)
    assert len(json.loads(report)["cells"]) == 2
    edge = '<edge source="a" target="b"/>'
    Path(folder, "one.graphml").write_text(f"<graphml><graph>{edge}</graph></graphml>")
    assert rm.solve(Path(folder, "one.graphml"), color=None).value == 1

[metadata] = Path(rm.__file__).parents[1].glob("rainbow_matching-*.dist-info")
assert "EPL-1.0" in (metadata / "METADATA").read_text().split("License-Expression:")[1].splitlines()[0]
assert any(metadata.glob("licenses/*/libcadical-dev.txt"))
if "--bundled" in sys.argv:
    assert not any(Path("/lib").rglob("libexpat.so*")) and not any(Path("/lib").rglob("libstdc++.so*"))
    assert "LGPL-3.0-or-later" in (metadata / "METADATA").read_text()
print(f"ok: rainbow-matching {rm.__version__} solves a graph, computes a theta bound and runs a sweep")
