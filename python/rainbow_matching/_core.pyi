from typing import Any, Literal

version: str
max_threads: int
max_decimals: int

class Error(ValueError): ...
class SolverFailure(Error): ...
class Stopped(TimeoutError): ...

class Call:
    brief: bool
    def __init__(self, threads: int, seconds: float | None, memory_bytes: int | None, watched: bool) -> None: ...
    def cancel(self) -> None: ...
    def progress(self) -> tuple[int, int] | None: ...

class Instance:
    loops: int
    repeats: int
    forbidden: int
    vertex_count: int
    edge_count: int
    color_count: int
    two_sided: bool
    decimals: int
    def rounding_warning(self, asked_for: bool, /) -> str | None: ...
    def rounding_error(self, problem: Problem, /) -> str | None: ...
    def scale_for_gains(self) -> None: ...
    def rows(self, edges: list[int], /) -> list[int]: ...
    def first_edges(self, colors: list[int], /) -> list[int]: ...
    def edge(self, edge: int, /) -> tuple[str, str, str, int]: ...
    def ids(self, kind: str, /) -> list[int]: ...
    def find(self, kind: str, labels: list[str], /) -> list[list[int]]: ...

class Column:
    kind: Literal["text", "integer", "float", "other"]
    def __init__(self, cells: Any, /) -> None: ...

class Builder:
    def __init__(self, two_sided: bool, /) -> None: ...
    def round_to(self, decimals: int, /) -> None: ...
    def keep_least(self) -> None: ...
    def add(
        self, call: Call, u: Column, v: Column, color: Column, weight: Column | None, /
    ) -> tuple[int, str] | None: ...
    def add_vertices(self, labels: Column, second_side: bool, /) -> None: ...
    def build(self, call: Call, /) -> Instance: ...

class Problem:
    color_budget: int
    vertex_budget: int
    size: int | None
    max_size: bool
    perfect: bool
    minimize: bool
    def set_color_budget(self, color: int, most: int, /) -> None: ...
    def set_vertex_budget(self, vertex: int, most: int, /) -> None: ...
    def read_budgets(self, call: Call, path: bytes, instance: Instance, /) -> list[str]: ...

def release_threads() -> bool: ...
def prepare_thread() -> None: ...
def read(call: Call, path: bytes, options: dict[str, Any], /) -> tuple[Instance, int, list[str]]: ...
def sift_matrix(call: Call, cells: Any, columns: int, error: float, problem: Problem, /) -> bytes | None: ...
def read_graph6(call: Call, path: bytes, /) -> list[str]: ...
def generate(call: Call, family: str, parameters: dict[str, str], seed: int, /) -> dict[str, Any]: ...
def normalize_label(label: str, /) -> str: ...
def parse_list(text: str, /) -> list[str]: ...
def size_in_bytes(text: str, /) -> int: ...
def solve(
    call: Call,
    instance: Instance,
    problem: Problem,
    method: str,
    graph_class: str | None,
    deleted: list[int] | None,
    prune: bool,
    gap: float,
    without: list[str],
    proof: bytes | None,
    /,
) -> dict[str, Any]: ...
def count(
    call: Call, instance: Instance, size: int | None, perfect: bool, listed: bool, without: list[str], /
) -> dict[str, Any]: ...
def kappa(
    call: Call,
    instance: Instance,
    graph_class: str,
    forbidden: str,
    method: str,
    at_most: int | None,
    prune: bool,
    obstructions: bool,
    without: list[str],
    /,
) -> dict[str, Any]: ...
def bound(
    call: Call,
    instance: Instance,
    relaxation: str,
    level: int,
    literal: bool,
    method: str,
    accuracy: float,
    without: list[str],
    gap: bool,
    worker: bytes,
    /,
) -> dict[str, Any]: ...
def rank(
    call: Call,
    instance: Instance,
    deleted: list[int] | None,
    assume: bool,
    trials: int,
    seed: int,
    relaxation: str,
    worker: bytes,
    /,
) -> dict[str, Any]: ...
def inspect(call: Call, instance: Instance, /) -> dict[str, Any]: ...
def verify_matching(
    call: Call,
    instance: Instance,
    problem: Problem,
    edges: list[list[str]],
    value: str,
    bound: str | None,
    optimal: bool,
    /,
) -> str | None: ...
def verify_proof(
    call: Call,
    instance: Instance,
    problem: Problem,
    path: bytes,
    status: str,
    value: str | None,
    bound: str | None,
    size: int,
    size_bound: int | None,
    /,
) -> str | None: ...
def verify_deletion(
    call: Call,
    instance: Instance,
    graph_class: str,
    forbidden: str,
    deleted: list[str],
    kappa: str,
    lower_bound: str | None,
    optimal: bool,
    /,
) -> str | None: ...
