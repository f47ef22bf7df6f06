"""Exact rainbow matching: the heaviest set of edges that share no endpoint and no color.

>>> import rainbow_matching as rm
>>> best = rm.solve([("a", "b", "red", 2.5), ("b", "c", "blue", 2), ("c", "d", "green", 1)])
>>> best.status, best.value
('optimal', 3.5)

With `per` or `at_once` the input is a table of choices, and the answer is its best rows:

>>> offers = [{"guests": ["Ann", "Bo"], "fee": 3}, {"guests": ["Bo", "Cy"], "fee": 4}, {"guests": ["Ann"], "fee": 2}]
>>> rm.solve(offers, weight="fee", per={"guests": 1}).chosen
[1, 2]

Each function takes a NetworkX graph, a frame of pandas, Polars or Arrow, a NumPy array, tuples, dictionaries or a
path. Keyword arguments and the fields of results have the names of the program `rainbow`, which comes with the package.
"""

from . import _native  # noqa: F401

# isort: split
from . import _core
from ._bounds import bound, rank
from ._core import Error, SolverFailure, Stopped
from ._edges import Edge
from ._export import export
from ._generate import Generated, generate
from ._messages import InputWarning
from ._program import results
from ._progress import Progress
from ._results import (
    BoundResult,
    CountResult,
    Guarantee,
    InspectResult,
    KappaResult,
    Membership,
    RankResult,
    SolveResult,
    Verdict,
)
from ._solve import count, solve
from ._structure import inspect, kappa
from ._verify import verify

__version__ = _core.version
__all__ = [
    "BoundResult",
    "CountResult",
    "Edge",
    "Error",
    "Generated",
    "Guarantee",
    "InputWarning",
    "InspectResult",
    "KappaResult",
    "Membership",
    "Progress",
    "RankResult",
    "SolveResult",
    "SolverFailure",
    "Stopped",
    "Verdict",
    "bound",
    "count",
    "export",
    "generate",
    "inspect",
    "kappa",
    "rank",
    "results",
    "solve",
    "verify",
]

# Pickles and tracebacks then name the public place, and keep working when the private modules change.
for _name in __all__:
    globals()[_name].__module__ = __name__
