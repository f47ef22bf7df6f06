"""What the functions return. The fields have the names of the keys of the program's JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Literal, NamedTuple, TypeAlias

from ._core import Error
from ._display import MOST_SHOWN, Displayed, listed
from ._edges import Edge, Selection, as_list
from ._messages import counted
from ._progress import Number
from ._rows import Rows

Status: TypeAlias = Literal["optimal", "limit", "within_gap", "infeasible", "yes", "no"]
Stats: TypeAlias = dict[str, Any]
Table: TypeAlias = tuple[Sequence[str], Sequence[Sequence[Any]], int]


@dataclass(repr=False, eq=False)
class SolveResult(Displayed):
    """The best matching found, or the best choice of rows.

    Attributes:
        status: "optimal" or "infeasible" when proved, or "limit" when stopped early. "within_gap" when `gap` is met, or
            when the weights had to be rounded too coarsely to prove more.
        value: The matching's weight, of the type of the weights; None if no matching meets the demands yet.
        bound: No matching weighs more, or with `minimize` less; None if there is no matching.
        matching: The chosen edges of a graph, in the order of the input.
        chosen: The positions of the chosen rows, from 0 and ascending; None for the file of a graph.
        rows: Those rows, whole. A graph needs `keep_rows` for that.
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
    _chosen: Selection | list[int]  # the edges of a graph, or the positions in a table
    method: str
    stats: Stats
    deleted: list[Any] = field(default_factory=list)
    reason: str | None = None
    size_bound: int | None = None
    rounding_error: Decimal | None = None
    _exact_bound: str | None = None  # A float may not hold all of its digits.
    _rows: Rows | None = None

    @cached_property
    def matching(self) -> list[Edge]:
        """The chosen edges. Each unpacks as `u, v, color, weight`, and knows its `row` and `key`."""
        if isinstance(self._chosen, list):
            raise AttributeError("the result for a table of choices has chosen, rows and to_frame(), and no matching")
        return self._chosen.edges()

    @cached_property
    def chosen(self) -> list[int] | None:
        if isinstance(self._chosen, list):
            return self._chosen
        return None if self._chosen.rows is None else as_list(self._chosen.rows)

    @cached_property
    def rows(self) -> list[Any]:
        """The caller's own dictionaries or tuples; or a dictionary for each row of a frame or a file, or each edge."""
        if self._rows is None:
            raise Error("for the whole rows of a graph, give solve keep_rows=True")
        return self._rows.items()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SolveResult):
            return NotImplemented
        names = ("status", "value", "bound", "method", "deleted", "size_bound")
        chosen = "chosen" if isinstance(self._chosen, list) else "matching"
        return type(self._chosen) is type(other._chosen) and all(
            getattr(self, name) == getattr(other, name) for name in (*names, chosen)
        )

    def to_frame(self) -> Any:
        """The chosen rows with all their columns: in a frame of the caller's library, or else of pandas.

        For a graph without `keep_rows` it is a pandas frame of u, v, color and weight, whose index has the edges'
        keys, or else their rows.
        """
        if self._rows is not None:
            return self._rows.to_frame()
        import pandas

        chosen = self._chosen
        assert isinstance(chosen, Selection)
        index = chosen.keys if chosen.keys is not None else chosen.rows
        return pandas.DataFrame(dict(zip(Edge._fields, chosen, strict=False)), index=index)

    def _lines(self) -> dict[str, object]:
        if self.status == "infeasible":
            return {"Status": f"infeasible: {self.reason}"}
        lines = {"Status": self.status, "Value": self.value, "Bound": self.bound}
        if isinstance(self._chosen, list):
            return {**lines, "Chosen": counted(len(self._chosen), "row")}
        return {**lines, "Matching": counted(len(self._chosen.u), "edge")}

    def _table(self) -> Table:
        if isinstance(self._chosen, list):
            items = [] if self._rows is None else self._rows.items(MOST_SHOWN)
            rows = [
                row
                if isinstance(row, Mapping)
                else dict(zip(getattr(row, "_fields", range(len(row))), row, strict=True))
                for row in items
            ]
            names = list(dict.fromkeys(name for row in rows for name in row))
            cells = [(at, *(row.get(name, "") for name in names)) for at, row in zip(self._chosen, rows, strict=False)]
            return ("row", *map(str, names)), cells, len(self._chosen)
        first = Selection(*(column[:MOST_SHOWN] for column in self._chosen[:4]))
        return Edge._fields, first.edges(), len(self._chosen.u)


class Listing(NamedTuple):
    """Matchings, packed, since there may be millions."""

    edges: Selection | list[int]  # or the positions of a table's rows
    positions: bytes  # in `edges`, as 32-bit integers, matching after matching
    sizes: bytes  # as 32-bit integers


@dataclass(repr=False)
class CountResult(Displayed):
    """The number of rainbow matchings of one size, or of choices from a table.

    Attributes:
        status: "optimal", or "limit" when `count` is only a lower bound.
        size: None if choices of every size were counted.
        size_bound: After a limit, no matching has more edges.
    """

    status: Status
    size: int | None
    count: int
    stats: Stats = field(compare=False)
    size_bound: int | None = None
    _listing: Listing | None = field(default=None, compare=False)
    _item: str = field(default="edge", compare=False)

    @cached_property
    def matchings(self) -> list[list[Any]] | None:
        """All of them, if `list` asked for that: lists of edges, or for a table of ascending positions."""
        if self._listing is None:
            return None
        used, positions, sizes = self._listing
        items: list[Any] = used if isinstance(used, list) else used.edges()
        flat = [items[position] for position in memoryview(positions).cast("I")]
        listed = [flat[start:end] for start, end in pairwise(accumulate(memoryview(sizes).cast("I"), initial=0))]
        return list(map(sorted, listed)) if isinstance(used, list) else listed

    def _lines(self) -> dict[str, object]:
        # str() refuses an int of more than 4300 digits.
        size = "any" if self.size is None else counted(self.size, self._item)
        return {"Status": self.status, "Size": size, "Count": Decimal(self.count)}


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
        status: "optimal" or "limit"; "infeasible" if not even fractions can meet the limits.
        value: None unless it is "optimal".
        bound: No matching weighs more, or with `minimize` less. It is proved, even after a limit; None if infeasible.
        accuracy: An estimate of how far `value` can be off.
        point: The edges of positive value, the greatest first, each with that value. A table has positions for edges.
        optimum: The weight of the heaviest matching, if that was quick to find.
        gap: `value` divided by `optimum`, or for costs the inverse. It may be None unless both are positive.
        best_matching, gap_at_most: The same two for the heaviest matching found, if it was not proved optimal.
    """

    status: Status
    relaxation: str
    level: int | None
    value: float | None
    bound: float | None
    accuracy: float | None
    point: list[tuple[Any, float]]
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
        if self.point and isinstance(self.point[0][0], int):
            return ("row", "x"), [(row, f"{x:.6f}") for row, x in self.point[:MOST_SHOWN]], len(self.point)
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
    obstruction: list[Any] | None = None  # edges, or the positions of a table's rows


@dataclass(repr=False)
class InspectResult(Displayed):
    """The size of a graph, the blocks of its colors, and the `classes` of its conflict graph.

    The counts that a limit did not leave time for are None. A table has `limits` and no vertices, and its `rows`
    are its edges.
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
    limits: int | None = None

    @property
    def rows(self) -> int | None:
        return None if self.limits is None else self.edges

    def _lines(self) -> dict[str, object]:
        sizes = counted(self.vertices, "vertex", "vertices"), counted(self.edges, "edge"), counted(self.colors, "color")
        lines: dict[str, object] = {"Status": self.status, "Graph": ", ".join(sizes)}
        if self.limits is not None:
            sizes = counted(self.edges, "row"), counted(self.limits, "limit"), counted(self.colors, "color")
            lines = {"Status": self.status, "Table": ", ".join(sizes)}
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
