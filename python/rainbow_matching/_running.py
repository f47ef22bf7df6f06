"""Runs the engine as a Python caller expects: without the GIL, open to signals, and leaving nothing behind.

Python handles a signal only between two of its own instructions. So a step that may take long runs on a helper thread,
while the caller's thread waits in Python, reports progress, and cancels the step if anything is raised meanwhile.
The helper ends the engine's threads before it ends itself, so that the process may fork between two calls.
"""

import atexit
import mmap
import os
import resource
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from . import _core
from ._options import Limits, real_number, whole_number
from ._progress import Bar, Number, Progress

Value = TypeVar("Value")

_SECONDS_BETWEEN_REPORTS = 0.1
# How long an interrupted call waits for its step. One that needs longer winds down in the background.
_SECONDS_TO_STOP = 0.3
_BYTES_FOR_THREAD_LOCALS = 1 << 16
_USUAL_STACK_BYTES = 8 << 20


class _Helpers:
    """The helper threads of this process."""

    def __init__(self) -> None:
        self.running: dict[threading.Thread, _core.Call] = {}
        self.engine_threads_left = False
        self.one_thread_only = False
        self.exiting = False

    def after_fork_in_child(self) -> None:
        # The engine would wait for threads that the fork did not copy.
        self.one_thread_only = self.one_thread_only or self.engine_threads_left or bool(self.running)
        self.running = {}

    def stop_all(self) -> None:
        """No thread may be inside the engine when the interpreter ends."""
        self.exiting = True
        running = self.running.copy()
        for call in running.values():
            call.cancel()
        for helper in running:
            if helper.is_alive():
                helper.join()


_helpers = _Helpers()
os.register_at_fork(after_in_child=_helpers.after_fork_in_child)
atexit.register(_helpers.stop_all)


def _leave_if_exiting() -> None:
    """Ends a daemon thread quietly, since what it would get back was cut short."""
    if _helpers.exiting and threading.current_thread() is not threading.main_thread():
        raise SystemExit


_prepared = threading.local()


def _prepare_thread() -> None:
    """Raises MemoryError now, if the engine's first exception on this thread would die for lack of memory."""
    if not hasattr(_prepared, "done"):
        bytearray(_BYTES_FOR_THREAD_LOCALS)
        _core.prepare_thread()
        _prepared.done = True


def _check_room_for_a_thread() -> None:
    """Raises OSError if there is none. Python would wait for ever for a thread that gets its stack and nothing more."""
    if all(resource.getrlimit(limit)[0] < 0 for limit in (resource.RLIMIT_AS, resource.RLIMIT_DATA)):
        return
    stack = max(resource.getrlimit(resource.RLIMIT_STACK)[0], _USUAL_STACK_BYTES)
    mmap.mmap(-1, stack + _USUAL_STACK_BYTES, mmap.MAP_PRIVATE).close()


def _memory_bytes(limit: int | str | None) -> int | None:
    if not isinstance(limit, str):
        return None if limit is None else whole_number("memory_limit", limit, 1, 2**62)
    if size := _core.size_in_bytes(limit):
        return size
    raise _core.Error(f"memory_limit must be a size such as '4GiB' or '500MB', and not {limit!r}")


class Run:
    """One call of a public function: its limits, its clock and its progress."""

    def __init__(self, activity: str, limits: Limits) -> None:
        _prepare_thread()
        threads, seconds, progress = limits.get("threads"), limits.get("time_limit"), limits.get("progress")
        threads = 0 if threads is None else whole_number("threads", threads, 1, _core.max_threads)
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress must be True or a function, and not {progress!r}")
        self._bar = Bar(activity) if progress is True else None
        self._listener = progress if callable(progress) else self._bar
        self._start = time.perf_counter()
        self.in_units: Callable[[int], Number] = int  # of the numbers that the engine reports
        self.call = _core.Call(
            1 if _helpers.one_thread_only else threads,
            None if seconds is None else real_number("time_limit", seconds),
            _memory_bytes(limits.get("memory_limit")),
            self._listener is not None,
        )

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if self._bar:
            self._bar.close()

    def seconds(self) -> float:
        return time.perf_counter() - self._start

    def report(self, value: Number | None, bound: Number | None) -> None:
        if self._listener is not None:
            self._listener(Progress(value, bound, self.seconds()))

    def step(self, work: Callable[[], Value], *, brief: bool) -> Value:
        """A `brief` step is sure to end within milliseconds, and runs right here."""
        self.call.brief = brief
        return work() if brief else self._on_helper(work)

    def _on_helper(self, work: Callable[[], Value]) -> Value:
        outcome: dict[str, Any] = {}
        finished = threading.Event()

        def help_out() -> None:
            try:
                _prepare_thread()
                if not (_helpers.exiting and caller is not threading.main_thread()):
                    try:
                        outcome["value"] = work()
                    finally:
                        _helpers.engine_threads_left = not (_helpers.one_thread_only or _core.release_threads())
            except BaseException as error:
                outcome["error"] = error
            finally:
                _helpers.running.pop(helper, None)
                finished.set()

        _leave_if_exiting()
        caller = threading.current_thread()
        helper = threading.Thread(target=help_out, name="rainbow", daemon=True)
        _helpers.running[helper] = self.call
        try:
            try:
                _check_room_for_a_thread()
                helper.start()
            except (RuntimeError, OSError):  # There is no thread to be had, as within an exit handler.
                help_out()
            while not finished.wait(_SECONDS_BETWEEN_REPORTS):
                latest = self.call.progress()
                self.report(*((self.in_units(latest[0]), self.in_units(latest[1])) if latest else (None, None)))
        except BaseException as error:
            self.call.cancel()
            if finished.wait(_SECONDS_TO_STOP) and hasattr(outcome.get("value"), "status"):
                error.result = outcome["value"]  # type: ignore[attr-defined]
            raise
        if helper.is_alive():
            helper.join()
        _leave_if_exiting()
        if "error" in outcome:
            raise outcome.pop("error")
        value: Value = outcome["value"]
        return value
