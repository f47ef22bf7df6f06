"""The keyword arguments that every function on a graph shares, and checks of single arguments."""

import operator
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

from ._core import Error, max_decimals
from ._messages import shown
from ._progress import Progress

Path: TypeAlias = str | os.PathLike[str]
# NetworkX graphs, frames and arrays are iterable too.
Graph: TypeAlias = Path | Iterable[Any]
# At most so many; the least and the most, where None is no limit; or text such as "2..8".
Range: TypeAlias = int | tuple[int | None, int | None] | str
GraphClass: TypeAlias = Literal["chordal", "perfect", "bipartite", "cluster", "cograph", "split", "threshold"]


class Limits(TypedDict, total=False):
    threads: int | None
    time_limit: float | None
    memory_limit: int | str | None
    progress: bool | Callable[[Progress], object] | None


class FileOptions(TypedDict, total=False):
    header: bool | None
    delimiter: str
    decimal: str
    encoding: str
    skip_lines: int
    missing: str | Sequence[str]
    not_missing: str | Sequence[str]
    row_names: bool


class Options(Limits, FileOptions, total=False):
    u: Hashable
    v: Hashable
    color: Hashable
    weight: Hashable
    columns: str | Sequence[Hashable]
    format: str
    two_sided: bool
    uncolored: bool
    skip_incomplete: bool
    round: int | None
    per: Mapping[Any, Any] | str | Sequence[str] | None
    at_once: int | Mapping[Any, int] | str | Sequence[str] | None
    during: str | Sequence[Any] | None
    split: Hashable | Sequence[Hashable]
    fixed: Hashable


_SHARED_HELP = """
    Shared arguments:
        graph: A NetworkX graph or multigraph; a frame of pandas, Polars or Arrow; a NumPy array, a sequence or an
            iterator of rows `(u, v, color)` or `(u, v, color, weight)`; or the path of a file that the program reads.
            With `per` or `at_once` it is a table of choices, in which each row may be chosen or not.
        per: How many chosen rows may have each label of a column: `{"paper": 3, "reviewer": (2, 8)}`. A number is the
            most, and a pair the least and the most, or None. A mapping or a Series gives that by label, and at most 1
            for the labels that it lacks. The key `("a", "b")` is each combination of two columns, and "a+b" pools
            columns that hold one kind of thing. A cell may be a list of labels.
        split: Columns whose cells are tuples of labels, or text with ";" between them.
        during, at_once: The columns of the start and the end, which is excluded; and how many chosen rows may be under
            way at a moment, in all or for each label of a key, as in `{"driver": 1}`.
        fixed: A column or an edge attribute. True: must be chosen. False: must not. None: free.
        format: "matrix" for weights by row and column, or "latin" for a square of symbols: an array, a frame or a list
            of rows, and for a matrix also a SciPy sparse one. For a file, any format of the program.
        color, weight: The edge attributes of a graph ("color" and, if edges have it, "weight"), or with `u` and `v`
            the columns of a frame or a file, or positions in a row. `weight=None` makes every weight 1. In a table of
            choices, `color` is a column whose labels are each used at most once, and which `kappa` deletes.
        uncolored: Each edge has a color of its own, which is its row, and rows are `(u, v)` or `(u, v, weight)`.
            `color=None` says the same.
        columns: `u`, `v`, `color` and perhaps `weight` at once.
        two_sided: `u` and `v` name different things: worker 1 is not job 1.
        skip_incomplete: Drop the edges that lack a value. Otherwise the first is an error.
        round: Round the weights to so many decimals.
        threads: By default, every core that the process may use.
        time_limit: Seconds, after which the best result so far is returned with the status "limit".
        memory_limit: Bytes or text such as "4GiB", on the resident memory of the whole process.
        progress: True for a bar on standard error, or a function that takes a `Progress`.
        header, delimiter, decimal, encoding, skip_lines, missing, not_missing, row_names: How to read a file,
            as the program's options of those names.
    """

Function = TypeVar("Function", bound=Callable[..., Any])


def with_shared_help(function: Function) -> Function:
    """Appends the shared arguments to the docstring."""
    # From 3.13 on, the compiler takes the indentation off docstrings.
    indented = (function.__doc__ or "").endswith(" ")
    function.__doc__ = (function.__doc__ or "") + (_SHARED_HELP if indented else _SHARED_HELP.replace("\n    ", "\n"))
    return function


def whole_number(name: str, value: Any, least: int = 0, most: int = 2**32 - 1) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, and not {shown(value)}") from None
    if not least <= number <= most:
        raise Error(f"{name} must be from {least} to {most}, and not {number}")
    return number


def decimals_asked_for(options: Options) -> int | None:
    decimals = options.get("round")
    return None if decimals is None else whole_number("round", decimals, -max_decimals, max_decimals)


def real_number(name: str, value: Any) -> float:
    if not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, and not {shown(value)}")
    if not float(value) >= 0:
        raise Error(f"{name} must be zero or more, and not {value}")
    return float(value)


def word(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, and not {shown(value)}")
    return value


def words(name: str, value: str | Iterable[str]) -> list[str]:
    """Of an iterable, or of one text with commas."""
    return value.split(",") if isinstance(value, str) else [word(f"each of {name}", item) for item in value]


def file_path(name: str, value: Any) -> bytes:
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{name} must be the path of a file, and not {shown(value)}")
    path = os.fsencode(value)
    if b"\0" in path:
        raise Error(f"{name} holds a null character")
    return path


def fixed_size(size: int | str | None) -> int | None:
    """None stands for "max" as well."""
    if isinstance(size, str) and size != "max":
        raise Error(f"size must be a number of edges or 'max', and not {size!r}")
    return None if size is None or isinstance(size, str) else whole_number("size", size)
