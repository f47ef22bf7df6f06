"""Files as pandas, NetworkX, igraph and SciPy write them by default. Usage: test_real_writers.py PATH_TO_RAINBOW"""

import itertools
import json
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import igraph
import networkx
import pandas
import scipy.io
import scipy.sparse

PROGRAM = sys.argv.pop(1)
NAMES = ["Zoë", "Müller & Co", 'the "B" team', "Lee, Jo", "日本", "a<b", "Ben", "Åsa"]
COLORS = ["grün", "red", "Mon 9:00", "x&y"]


def random_edges(seed, names=NAMES, colors=COLORS):
    draw = random.Random(seed)
    pairs = draw.sample(list(itertools.combinations(names, 2)), 12)
    return [(u, v, draw.choice(colors), draw.random() * 10 ** draw.randint(-3, 3)) for u, v in pairs]


def best(edges):
    """By brute force."""
    if not edges:
        return 0
    (u, v, color, weight), rest = edges[0], edges[1:]
    return max(best(rest), weight + best([e for e in rest if not {u, v} & set(e[:2]) and e[2] != color]))


def unweighted(edges):
    return [(u, v, color, 1) for u, v, color, _ in edges]


class RealWriters(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = str(Path(folder.name, "graph"))

    def check(self, edges, *options, path=None, own_labels=True):
        """The value is the optimum, the labels are the caller's, and verify agrees. Returns the warnings."""
        reading = [path or self.path, *options]
        solved = subprocess.run([PROGRAM, "solve", *reading, "--json"], capture_output=True, text=True)
        self.assertEqual(solved.returncode, 0, solved.stderr)
        result = json.loads(solved.stdout)
        self.assertEqual(result["status"], "optimal")
        self.assertAlmostEqual(result["value"], best(edges), delta=result.get("rounding_error", 0) + 1e-11)
        known = {(frozenset(map(str, (u, v))), str(color)) for u, v, color, _ in edges}
        for edge in result["matching"] if own_labels else []:
            self.assertIn((frozenset((edge["u"], edge["v"])), edge["color"]), known)
        verified = subprocess.run(
            [PROGRAM, "verify", *reading, "-"], input=solved.stdout, capture_output=True, text=True
        )
        self.assertEqual(verified.returncode, 0, verified.stdout)
        return solved.stderr

    def test_pandas_with_named_columns(self):
        for seed in range(5):
            edges = random_edges(seed)
            frame = pandas.DataFrame(edges, columns=["source", "target", "color", "weight"])
            for options in ({}, {"index": False}, {"sep": "\t"}, {"sep": ";", "decimal": ","}):
                frame.to_csv(self.path, **options)
                self.check(edges)
            frame.to_csv(self.path + ".csv.gz")
            self.check(edges, path=self.path + ".csv.gz")

    def test_pandas_with_numbered_columns(self):
        edges = unweighted(random_edges(1))
        for index in (True, False):
            pandas.DataFrame([edge[:3] for edge in edges]).to_csv(self.path, index=index)
            self.check(edges)

    def test_pandas_with_missing_values(self):
        edges = random_edges(2)
        frame = pandas.DataFrame(
            [*edges, ("p", "q", None, 9.0), ("p", "q", "z", None)], columns=["u", "v", "color", "w"]
        )
        frame.to_csv(self.path)
        self.check(edges, "--skip-incomplete")
        frame.to_csv(self.path, na_rep="NULL")
        self.check(edges, "--skip-incomplete", "--missing", "NULL")

    def test_pandas_latin_square(self):
        cells = [(f"row{i}", f"column{j}", (i + j) % 4, 1) for i in range(4) for j in range(4)]
        pandas.DataFrame([[(i + j) % 4 for j in range(4)] for i in range(4)]).to_csv(self.path)
        self.assertIn("titles", self.check(cells, "--format", "latin", own_labels=False))

    def test_networkx(self):
        for seed, kind in enumerate((networkx.Graph, networkx.MultiGraph, networkx.DiGraph)):
            edges = random_edges(seed)
            graph = kind((u, v, {"color": color, "weight": weight}) for u, v, color, weight in edges)
            for write in (networkx.write_graphml, networkx.write_graphml_xml, networkx.write_gml):
                write(graph, self.path)
                self.check(edges)
            networkx.to_pandas_edgelist(graph).to_csv(self.path)
            self.check(edges)

    def test_networkx_edge_list(self):
        edges = random_edges(3, names=range(8), colors=["red", "blue", "gray"])
        graph = networkx.Graph((u, v, {"color": color, "weight": weight}) for u, v, color, weight in edges)
        networkx.write_edgelist(graph, self.path, data=["color", "weight"])
        self.check(edges, "--columns", "1,2,3,4")
        # By default the attributes are a Python dictionary, whose first word must not pass for a color.
        networkx.write_edgelist(graph, self.path)
        refused = subprocess.run([PROGRAM, "solve", self.path], capture_output=True, text=True)
        self.assertEqual(refused.returncode, 2)
        self.assertIn("data=['color', 'weight']", refused.stderr)

    def test_igraph(self):
        for seed in range(3):
            edges = random_edges(seed)
            graph = igraph.Graph.TupleList(edges, edge_attrs=["color", "weight"])
            for write in (graph.write_graphml, graph.write_graphmlz, graph.write_gml):
                write(self.path)
                self.check(edges)
            graph.get_edge_dataframe().to_csv(self.path)
            self.check(edges, own_labels=False)

    def test_scipy_matrix_market(self):
        edges = unweighted(random_edges(4, names=range(1, 9), colors=[1, 2, 3]))
        rows, columns, values = zip(*((u - 1, v - 1, color) for u, v, color, _ in edges), strict=True)
        matrix = scipy.sparse.coo_matrix((values, (rows, columns)), shape=(8, 8))
        for written in (matrix, matrix + matrix.T):
            scipy.io.mmwrite(self.path + ".mtx", written)
            self.check(edges, path=self.path + ".mtx")
        both = [(a, -b, color, 1) for u, v, color, _ in edges for a, b in ((u, v), (v, u))]
        self.check(both, "--two-sided", path=self.path + ".mtx", own_labels=False)


if __name__ == "__main__":
    unittest.main()
