"""What the functions return. The fields have the names of the keys of the program's JSON."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

from ._display import MOST_SHOWN, Displayed, listed
from ._edges import Edge, Selection
from ._messages import counted
from ._progress import Number

Status: TypeAlias = Literal["optimal", "limit", "within_gap", "infeasible", "yes", "no"]
Stats: TypeAlias = dict[str, Any]
Table: TypeAlias = tuple[Sequence[str], Sequence[Sequence[Any]], int]


@dataclass(repr=False, eq=False)
class SolveResult(Displayed):
    """The best matching found.

    Attributes:
        status: "optimal" or "infeasible" when proved, or "limit" when stopped early. "within_gap" when `gap` is met, or
            when the weights had to be rounded too coarsely to prove more.
        value: The matching's weight, of the type of the weights; None if no matching meets the demands yet.
        bound: No matching weighs more, or with `minimize` less; None if there is no matching.
        matching: The chosen edges, in the order of the input.
        method: The method that ran.
        deleted: The colors that the method "branch" branched over.
        reason: Why the problem is infeasible.
        size_bound: With size="max" and a limit: no matching has more edges.
        rounding_error: How far `value` and `bound` can be off, if weights were rounded.
        stats: `threads`, `counters` of work, and `seconds` by phase.
    """

    status: Status
    value: Number | None
    bound: Number | None
    _chosen: Selection
    method: str
    stats: Stats
    deleted: list[Any] = field(default_factory=list)
    reason: str | None = None
    size_bound: int | None = None
    rounding_error: Decimal | None = None
    _exact_bound: str | None = None  # A float may not hold all of its digits.

    @cached_property
    def matching(self) -> list[Edge]:
        """The chosen edges. Each unpacks as `u, v, color, weight`, and knows its `row` and `key`."""
        return self._chosen.edges()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SolveResult):
            return NotImplemented
        names = ("status", "value", "bound", "method", "deleted", "size_bound", "matching")
        return all(getattr(self, name) == getattr(other, name) for name in names)

    def to_frame(self) -> Any:
        """The matching as a pandas frame. Its index has the edges' keys, or else their rows."""
        import pandas

        chosen = self._chosen
        index = chosen.keys if chosen.keys is not None else chosen.rows
        return pandas.DataFrame(dict(zip(Edge._fields, chosen, strict=False)), index=index)

    def _lines(self) -> dict[str, object]:
        if self.status == "infeasible":
            return {"Status": f"infeasible: {self.reason}"}
        lines = {"Status": self.status, "Value": self.value, "Bound": self.bound}
        return {**lines, "Matching": counted(len(self._chosen.u), "edge")}

    def _table(self) -> Table:
        first = Selection(*(column[:MOST_SHOWN] for column in self._chosen[:4]))
        return Edge._fields, first.edges(), len(self._chosen.u)


class Listing(NamedTuple):
    """Matchings of one size, packed, since there may be millions."""

    edges: Selection
    positions: bytes  # in `edges`, as 32-bit integers, matching after matching
    number: int


@dataclass(repr=False)
class CountResult(Displayed):
    """The number of rainbow matchings of one size.

    Attributes:
        status: "optimal", or "limit" when `count` is only a lower bound.
        size_bound: After a limit, no matching has more edges.
    """

    status: Status
    size: int
    count: int
    stats: Stats = field(compare=False)
    size_bound: int | None = None
    _listing: Listing | None = field(default=None, compare=False)

    @cached_property
    def matchings(self) -> list[list[Edge]] | None:
        """All of them, if `list` asked for that."""
        if self._listing is None:
            return None
        edges, positions, number = self._listing.edges.edges(), self._listing.positions, self._listing.number
        flat = [edges[position] for position in memoryview(positions).cast("I")]
        size = len(flat) // max(number, 1)
        return [flat[size * matching : size * (matching + 1)] for matching in range(number)]

    def _lines(self) -> dict[str, object]:
        # str() refuses an int of more than 4300 digits.
        return {"Status": self.status, "Size": counted(self.size, "edge"), "Count": Decimal(self.count)}


@dataclass(repr=False)
class KappaResult(Displayed):
    """The fewest colors found whose deletion puts the conflict graph in a class.

    Attributes:
        status: "optimal" or "limit"; with `at_most`, "yes", "no" or "limit".
        kappa: The number of `deleted` colors.
        lower_bound: Proved.
        graph_class: The class, or "forbidden".
        forbidden: The graphs of `forbid`, in graph6.
        obstructions: If asked for, the sets of colors that the search found it must hit.
    """

    status: Status
    kappa: int
    lower_bound: int
    deleted: list[Any]
    method: str
    graph_class: str
    stats: Stats = field(compare=False)
    forbidden: list[str] = field(default_factory=list)
    at_most: int | None = None
    obstructions: list[list[Any]] | None = None

    def _lines(self) -> dict[str, object]:
        kappa = self.kappa if self.kappa == self.lower_bound else f"from {self.lower_bound} to {self.kappa}"
        return {"Status": self.status, "Class": self.graph_class, "Kappa": kappa, "Deleted": listed(self.deleted)}


@dataclass(repr=False)
class BoundResult(Displayed):
    """The value of a relaxation.

    Attributes:
        status: "optimal" or "limit".
        value: None after a limit.
        bound: No matching weighs more. It is proved, even after a limit.
        accuracy: An estimate of how far `value` can be off.
        point: The edges of positive value, the greatest first, each with that value.
        optimum: The weight of the heaviest matching, if that was quick to find.
        gap: `value` divided by `optimum`.
        best_matching, gap_at_most: The same two for the heaviest matching found, if it was not proved optimal.
    """

    status: Status
    relaxation: str
    level: int | None
    value: float | None
    bound: float
    accuracy: float | None
    point: list[tuple[Edge, float]]
    stats: Stats = field(compare=False)
    optimum: Number | None = None
    gap: float | None = None
    best_matching: Number | None = None
    gap_at_most: float | None = None

    def _lines(self) -> dict[str, object]:
        relaxation = self.relaxation + ("" if self.level is None else f", level {self.level}")
        lines = {"Value": self.value, "Bound": self.bound, "Optimum": self.optimum}
        known = {heading: f"{number:.7g}" for heading, number in lines.items() if number is not None}
        return {"Status": self.status, "Relaxation": relaxation, **known}

    def _table(self) -> Table:
        return (
            ("u", "v", "color", "x"),
            [(*edge[:3], f"{x:.6f}") for edge, x in self.point[:MOST_SHOWN]],
            len(self.point),
        )


@dataclass
class Guarantee:
    """What the paper says of one set of deleted colors: `level` is exact for all weights, unless it is None."""

    deleted: list[Any]
    perfect: bool
    h_perfect: Literal["yes", "no", "assumed", "undecided"]
    level: int | None
    gap_level: int | None
    gap_bound: float | None
    shortest_odd_hole: int | None
    longest_odd_hole: int | None


@dataclass(repr=False)
class RankResult(Displayed):
    """The level of Lasserre's hierarchy that the paper guarantees to be exact, and the level at which it is seen to be.

    Attributes:
        guaranteed_level: The paper's, which is always of "lasserre".
        exact_level: The least level of `relaxation` that a sharper argument proves exact for all weights.
        conditional: Whether `guaranteed_level` rests on `assume_h_perfect`.
        measured_level: For the graph's own weights; 0 is the LP, and None is out of reach.
        rank_lower_bound: The greatest level that was seen to be needed, with the `trials`.
    """

    status: Status
    relaxation: str
    guaranteed_level: int | None
    exact_level: int | None
    conditional: bool
    perfect_kappa: int | None
    measured_level: int | None
    rank_lower_bound: int
    trials: int
    guarantees: list[Guarantee]
    stats: Stats = field(compare=False)

    def _lines(self) -> dict[str, object]:
        guaranteed = "no level" if self.guaranteed_level is None else f"level {self.guaranteed_level}"
        return {
            "Status": self.status,
            "Guaranteed": guaranteed + (", if the rest is h-perfect" if self.conditional else ""),
            "Exact": "no level" if self.exact_level is None else f"level {self.exact_level} of {self.relaxation}",
            "Measured": "out of reach" if self.measured_level is None else f"level {self.measured_level}",
            "Rank": f"at least {self.rank_lower_bound}",
        }


@dataclass
class Membership:
    """Whether the conflict graph is in a class; None if that is not known. If not, `obstruction` induces a `shape`."""

    member: bool | None
    shape: str | None = None
    obstruction: list[Edge] | None = None


@dataclass(repr=False)
class InspectResult(Displayed):
    """The size of a graph, the blocks of its colors, and the `classes` of its conflict graph.

    The counts that a limit did not leave time for are None.
    """

    status: Status
    vertices: int
    edges: int
    colors: int
    blocks: int | None
    largest_block: int | None
    articulation_colors: int | None
    components: int | None
    classes: dict[str, Membership]

    def _lines(self) -> dict[str, object]:
        sizes = counted(self.vertices, "vertex", "vertices"), counted(self.edges, "edge"), counted(self.colors, "color")
        lines: dict[str, object] = {"Status": self.status, "Graph": ", ".join(sizes)}
        if self.largest_block is not None:
            lines["Blocks"] = f"{self.blocks}, the largest of {counted(self.largest_block, 'color')}"
            lines["Components"] = self.components
        return lines

    def _table(self) -> Table:
        answers = {True: "yes", False: "no", None: "unknown"}
        rows = [(name, answers[found.member], found.shape or "") for name, found in self.classes.items()]
        return ("class", "member", "obstruction"), rows, len(rows)


@dataclass
class Verdict:
    """Whether a result is `valid`, which is also its truth value, and if not the `reason`."""

    valid: bool
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.valid
