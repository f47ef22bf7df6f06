"""What a user does just after installing the package, with NetworkX beside it. scripts/test-wheel runs this."""

import json
import math
import subprocess
import tempfile
from pathlib import Path

import networkx as nx

import rainbow_matching as rm

pentagon = nx.cycle_graph(5)
nx.set_edge_attributes(pentagon, {edge: edge for edge in pentagon.edges}, "slot")
assert rm.solve(pentagon, color="slot").value == 2
assert math.isclose(rm.bound(pentagon, color="slot", relaxation="theta").value, math.sqrt(5), rel_tol=1e-6)
assert rm.rank(pentagon, color="slot").measured_level == 1
assert rm.solve(rm.generate("latin", order=11), threads=2).value == 11

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "sweep.toml").write_text(
        'name = "first"\nrepetitions = 1\n[[instances]]\nfamily = "latin"\norder = [5, 6]\n[[runs]]\ntask = "solve"\n'
    )
    subprocess.run(["rainbow", "sweep", "sweep.toml", "--db", "first.db", "--strict"], cwd=folder, check=True)
    report = subprocess.check_output(["rainbow", "report", "first.db", "--json"], cwd=folder)
    assert len(json.loads(report)["cells"]) == 2
print(f"ok: rainbow-matching {rm.__version__} solves a graph, computes a theta bound and runs a sweep")
