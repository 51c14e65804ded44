"""Finds the shared library, and declares the part of <weir/c.h> that this package calls."""

import ctypes
import enum
import functools
import os
import sysconfig
from ctypes import POINTER, c_char_p, c_double, c_int32, c_int64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np

SONAME = "libweir-c.so.1"
INFINITE = 1e20  # a bound of this size or more is no bound

OK, BAD_INPUT, NOT_AVAILABLE, BUSY, OUT_OF_MEMORY, SYSTEM_ERROR = range(6)
LOG_WARNING, LOG_PROGRESS = range(2)
MINIMIZE, MAXIMIZE = 1, -1
INTEGER = 1


class Status(enum.IntEnum):
    UNKNOWN = 0
    OPTIMAL = 1
    FEASIBLE = 2
    INFEASIBLE = 3
    UNBOUNDED = 4


class Stop(enum.IntEnum):
    """The stop reasons that name a limit."""

    TIME = 1
    WORK = 2
    ITERATIONS = 3
    NODES = 4
    SOLUTIONS = 5
    MEMORY = 6


class Number(enum.IntEnum):
    OBJECTIVE = 0
    BOUND = 1
    GAP = 2


class Vector(enum.IntEnum):
    VALUES = 10
    ACTIVITIES = 11
    DUALS = 12
    REDUCED_COSTS = 13


LogCallback = ctypes.CFUNCTYPE(None, c_void_p, c_int32, c_char_p)
_REALS = np.ctypeslib.ndpointer(np.float64, ndim=1, flags="C_CONTIGUOUS")
_INDICES = np.ctypeslib.ndpointer(np.int32, ndim=1, flags="C_CONTIGUOUS")

# The arguments after the solver, of functions that return a code.
_ARGUMENTS: dict[str, list[Any]] = {
    "weir_add_columns": [c_int32, _REALS, _REALS, _REALS, c_void_p, c_void_p, c_void_p],
    "weir_add_rows": [c_int32, _REALS, _REALS, _INDICES, _INDICES, _REALS],
    "weir_set_sense": [c_int32],
    "weir_set_offset": [c_double],
    "weir_set_type": [c_int32, c_int32],
    "weir_make_semi_continuous": [c_int32],
    "weir_add_sos": [c_int32, c_int32, _INDICES, _REALS],
    "weir_get_size": [POINTER(c_int32), POINTER(c_int32)],
    "weir_set_option": [c_char_p, c_char_p],
    "weir_set_option_number": [c_char_p, c_double],
    "weir_get_option": [c_char_p, POINTER(c_char_p)],
    "weir_set_limit": [c_int32, c_double],
    "weir_set_log": [c_int32, LogCallback, c_void_p],
    "weir_interrupt": [],
    "weir_add_start": [c_int32, _INDICES, _REALS],
    "weir_solve": [],
    "weir_get_status": [POINTER(c_int32)],
    "weir_get_stop_reason": [POINTER(c_int32)],
    "weir_get_number": [c_int32, POINTER(c_double)],
    "weir_get_vector": [c_int32, c_int32, _REALS],
    "weir_get_statistic": [c_char_p, POINTER(c_double)],
    "weir_solve_json": [c_char_p, c_int64, POINTER(c_char_p)],
    "weir_check_json": [c_char_p, c_int64, c_char_p, c_int64, POINTER(c_int32), POINTER(c_char_p)],
}


def _own_library() -> Path | None:
    """The library of the checkout or the installation that this package is in."""
    packages = Path(__file__).resolve().parent.parent
    if (packages / "pyproject.toml").exists():
        folders = [packages.parent / "build"]
    else:
        lib = packages.parent.parent
        folders = [lib, lib / (sysconfig.get_config_var("MULTIARCH") or ""), lib.parent / "lib64"]
    return next((folder / SONAME for folder in folders if (folder / SONAME).exists()), None)


def _declare(loaded: ctypes.CDLL) -> None:
    signatures: dict[str, tuple[Any, list[Any]]] = {
        "weir_version": (c_char_p, []),
        "weir_create": (c_void_p, []),
        "weir_destroy": (None, [c_void_p]),
        "weir_error_message": (c_char_p, [c_void_p]),
        **{name: (c_int32, [c_void_p, *arguments]) for name, arguments in _ARGUMENTS.items()},
    }
    for name, (result, arguments) in signatures.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, arguments


@functools.cache
def library() -> ctypes.CDLL:
    """The file that WEIR_LIBRARY names, or else this package's own, or else the system's. Calls release the GIL."""
    path = os.environ.get("WEIR_LIBRARY") or str(_own_library() or SONAME)
    try:
        loaded = ctypes.CDLL(path)
        _declare(loaded)
    except (OSError, AttributeError) as error:
        raise OSError(
            f"Weir's shared library cannot be loaded ({error}). Build it with scripts/quickstart, install Weir, "
            f"or set WEIR_LIBRARY to the path of {SONAME}."
        ) from None
    return loaded
