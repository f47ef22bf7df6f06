"""Loads the engine, and leaves the process as it was."""

import importlib
import os

_PACKAGE = os.path.dirname(os.path.abspath(__file__))
# A wheel has these for a system without them. They come last, since other packages may need the system's newer ones.
_CXX_RUNTIME = ("libgcc_s.so.1", "libstdc++.so.6")


def _import_engine() -> None:
    try:
        importlib.import_module("._core", __package__)
    except ImportError as error:
        spares = [os.path.join(_PACKAGE, "bin", library) for library in _CXX_RUNTIME]
        if not any(library in str(error) for library in _CXX_RUNTIME) or not all(map(os.path.exists, spares)):
            raise
        import ctypes

        for spare in spares:
            ctypes.CDLL(spare)
        importlib.import_module("._core", __package__)


def _load() -> None:
    # With OMP_PROC_BIND or OMP_PLACES set, OpenMP's runtime binds the thread that loads it to one core.
    cores = os.sched_getaffinity(0)
    try:
        _import_engine()
    finally:
        if os.sched_getaffinity(0) != cores:
            os.sched_setaffinity(0, cores)


_load()
