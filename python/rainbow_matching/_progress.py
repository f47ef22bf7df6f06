"""What a running call reports, and the bar that shows it."""

import sys
from decimal import Decimal
from typing import NamedTuple, TypeAlias

Number: TypeAlias = int | float | Decimal


class Progress(NamedTuple):
    """The best value found and the best bound proved so far. Each is None until there is one."""

    value: Number | None
    bound: Number | None
    seconds: float


class Bar:
    """One line on standard error, which fills as the value and the bound close in on each other."""

    WIDTH = 20

    def __init__(self, activity: str) -> None:
        self._activity = activity
        self._length = 0

    def __call__(self, progress: Progress) -> None:
        line = f"{self._activity} {progress.seconds:.1f} s"
        if progress.value is not None and progress.bound is not None:
            value, bound = float(progress.value), float(progress.bound)
            gap = abs(bound - value) / (max(abs(value), abs(bound)) or 1)
            filled = int(self.WIDTH * max(0.0, 1 - gap))
            line += f" [{'#' * filled:-<{self.WIDTH}}] best {progress.value}, bound {progress.bound}"
        print(f"\r{line:<{self._length}}", end="", file=sys.stderr, flush=True)
        self._length = len(line)

    def close(self) -> None:
        if self._length:
            print(file=sys.stderr)
