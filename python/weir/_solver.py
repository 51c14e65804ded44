"""A `weir_solver` of the C interface, with exceptions for its codes, and solves that Ctrl-C ends."""

import contextvars
import os
import threading
import warnings
import weakref
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from ctypes import byref, c_char_p, c_double, c_int32
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._library import Number, Status, Stop, Vector

Reals = NDArray[np.float64]
Indices = NDArray[np.int32]
Options = Mapping[str, Any]
Log = Callable[[str], object]

# The limits by their command-line names, each with the factor that converts it to the C interface's unit.
_LIMITS = {
    "time_limit": (Stop.TIME, 1),
    "work_limit": (Stop.WORK, 1),
    "iteration_limit": (Stop.ITERATIONS, 1),
    "node_limit": (Stop.NODES, 1),
    "solution_limit": (Stop.SOLUTIONS, 1),
    "memory_limit": (Stop.MEMORY, 1 << 20),
}
_EXCEPTIONS = {c.BAD_INPUT: ValueError, c.OUT_OF_MEMORY: MemoryError, c.SYSTEM_ERROR: OSError}
# A signal that the system hands to another thread does not wake the main one.
_SECONDS_BETWEEN_WAKINGS = 0.1
_BRIEF_WORK = 20_000_000  # some hundredths of a second


def _limit_named(name: str) -> str | None:
    """As in the name of any option, "-" counts as "_"."""
    limit = str(name).replace("-", "_")
    return limit if limit in _LIMITS else None


def decoded(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


def _message(text: bytes | None, paths: Mapping[str, str]) -> str:
    """The library calls a document in memory "model" or "result". This puts the path of its file in that place."""
    name, colon, rest = decoded(text).partition(": ")
    return (paths.get(name, name) if colon else name) + colon + rest


def print_line(line: str) -> None:
    print(line, flush=True)


def reals(numbers: ArrayLike) -> Reals:
    return np.ascontiguousarray(numbers, np.float64)


def indices(numbers: ArrayLike) -> Indices:
    return np.ascontiguousarray(numbers, np.int32)


@dataclass(frozen=True)
class Rows:
    """lower <= Ax <= upper, with A compressed by rows."""

    lower: Reals
    upper: Reals
    starts: NDArray[np.integer[Any]]
    columns: NDArray[np.integer[Any]]
    coefficients: Reals


class _Listener:
    """The callbacks of one call. An exception cannot pass through C, so it ends the solve and is raised afterwards."""

    def __init__(self, handle: int, paths: Mapping[str, str]) -> None:
        self.log: Log | None = None
        self.failure: BaseException | None = None
        self._paths = paths
        self._handle = handle
        self._warnings: list[str] = []

    def hear(self, _data: object, level: int, line: bytes) -> None:
        try:
            if self.log is None:
                self._warnings.append(_message(line, self._paths))
            elif self.failure is None:
                self.log(("warning: " if level == c.LOG_WARNING else "") + _message(line, self._paths))
        except BaseException as failure:
            self.failure = failure
            c.library().weir_interrupt(self._handle)

    def guard(self, callback: Callable[..., object]) -> Callable[..., int]:
        """The callback as C wants it: nonzero if it fails or returns something true, and after any has failed."""

        def guarded(_data: object, *arguments: object) -> int:
            try:
                return int(self.failure is not None or bool(callback(*arguments)))
            except BaseException as failure:
                self.failure = failure
                return 1

        return guarded

    def finish(self) -> None:
        failure, self.failure = self.failure, None
        lines, self._warnings = self._warnings, []
        if failure is not None:
            c.library().weir_clear_interrupt(self._handle)
            raise failure
        for line in lines:
            warnings.warn(line, RuntimeWarning, stacklevel=4)


class Solver:
    """Without a `log`, Weir's warnings become Python warnings."""

    def __init__(self, log: Log | None = None, paths: Mapping[str, str] | None = None) -> None:
        self._paths = paths or {}
        self._library = c.library()
        self._handle: int = self._library.weir_create()
        if not self._handle:
            raise MemoryError
        # At exit a thread may still be solving.
        weakref.finalize(self, self._library.weir_destroy, self._handle).atexit = False
        self._listener = _Listener(self._handle, self._paths)
        self._log_callback = c.LogCallback(self._listener.hear)
        self._callbacks: dict[str, Any] = {}  # C holds only pointers to them
        self._options: dict[str, Any] | None = {}  # as `use_options` left them
        self.has_run_to_end = False  # whether C finished the last `run`, which may have raised all the same
        self.set_log(log)

    def set_log(self, log: Log | None) -> None:
        self.call("weir_set_log", c.LOG_WARNING if log is None else c.LOG_PROGRESS, self._log_callback, None)
        self._listener.log = log

    def pointer_to(self, kind: Any, callback: Callable[..., object]) -> Any:
        """A C function of this kind. `callback` takes its arguments but the first."""
        return kind(self._listener.guard(callback))

    def set_callback(self, setter: str, kind: Any, callback: Callable[..., object] | None, *arguments: object) -> None:
        if callback is not None or self._callbacks.get(setter) is not None:
            pointer = None if callback is None else self.pointer_to(kind, callback)
            self.call(setter, pointer, None, *arguments)
            self._callbacks[setter] = pointer

    def has_callbacks(self) -> bool:
        return any(self._callbacks.values())

    def call(self, function: str, *arguments: object) -> bool:
        """False if what was asked for is not available. Any other failure raises."""
        code = getattr(self._library, function)(self._handle, *arguments)
        if code == c.OK or code == c.NOT_AVAILABLE:
            return bool(code == c.OK)
        if code == c.BUSY:
            raise RuntimeError("the model is being solved; a callback may use only its arguments and expressions")
        raise _EXCEPTIONS.get(code, RuntimeError)(self.message())

    def message(self) -> str:
        """Why the last call failed."""
        return _message(self._library.weir_error_message(self._handle), self._paths)

    def run(self, function: str, *arguments: object, is_brief: bool = False) -> bool:
        """A call that may call back and, unless it is brief, may take long."""

        def call() -> bool:
            is_available = self.call(function, *arguments)
            self.has_run_to_end = True
            return is_available

        self.has_run_to_end = False
        try:
            is_direct = is_brief or threading.current_thread() is not threading.main_thread()
            return call() if is_direct else self._call_aside(call)
        except (RuntimeError, ValueError):
            if self._listener.failure is None:
                raise
            return False
        finally:
            self._listener.finish()

    def _call_aside(self, function: Callable[[], bool]) -> bool:
        """Python handles signals only on the main thread, and not during a C call. So the main thread only waits."""
        call: Future[bool] = Future()

        def work() -> None:
            try:
                if call.set_running_or_notify_cancel():
                    call.set_result(function())
            except BaseException as failure:
                call.set_exception(failure)

        worker = threading.Thread(target=contextvars.copy_context().run, args=(work,), name="weir")
        try:
            worker.start()
            while not call.done():
                wait([call], _SECONDS_BETWEEN_WAKINGS)
        except BaseException:
            if not call.cancel():
                self.interrupt()
                worker.join()
                self._library.weir_clear_interrupt(self._handle)
            raise
        worker.join()
        return call.result()

    def interrupt(self) -> None:
        self._library.weir_interrupt(self._handle)

    def use_options(self, options: Options) -> None:
        """Replaces all options and limits. "cutoff" is among them."""
        if options == self._options:
            return
        self._options = None
        self.call("weir_reset_options")
        for name, value in options.items():
            if name == "cutoff" and value is not None:
                self.call("weir_set_cutoff", float(value))
            else:
                self.set_option(name, value)
        self._options = dict(options)

    def set_option(self, name: str, value: Any) -> None:
        """One of `weir options`, or a limit. None keeps the default."""
        if value is None:
            return
        key = str(name).encode()
        if limit := _limit_named(name):
            self._set_limit(limit, value)
        elif isinstance(value, (str, os.PathLike)):
            self.call("weir_set_option", key, os.fsencode(value))
        elif isinstance(value, (int, float, np.bool_, np.integer, np.floating)):
            self.call("weir_set_option_number", key, float(value))
        else:
            raise ValueError(f"option {name}: {value!r} is not a number, a truth value or a string")

    def _set_limit(self, name: str, value: Any) -> None:
        limit, unit = _LIMITS[name]
        try:
            self.call("weir_set_limit", limit, float(value) * unit)
        except (TypeError, ValueError):
            wanted = "a number" if limit == Stop.TIME else "an integer"
            raise ValueError(f"option {name}: {value!r} is not {wanted} of 0 or more") from None

    def has_option(self, name: str) -> bool:
        code = self._library.weir_get_option(self._handle, str(name).encode(), byref(c_char_p()))
        return _limit_named(name) is not None or bool(code == c.OK)

    def add_columns(self, costs: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
        """The arrays have equal lengths."""
        self.call("weir_add_columns", np.size(costs), reals(costs), reals(lower), reals(upper), None, None, None)

    def add_rows(self, rows: Rows) -> None:
        if rows.coefficients.size > np.iinfo(np.int32).max:
            raise ValueError(f"a problem holds at most {np.iinfo(np.int32).max} nonzeros")
        entries = indices(rows.starts), indices(rows.columns), reals(rows.coefficients)
        self.call("weir_add_rows", rows.lower.size, reals(rows.lower), reals(rows.upper), *entries)

    def add_sos(self, kind: int, columns: ArrayLike, weights: ArrayLike) -> None:
        self.call("weir_add_sos", kind, np.size(columns), indices(columns), reals(weights))

    def add_start(self, columns: ArrayLike, values: ArrayLike) -> None:
        self.call("weir_add_start", np.size(columns), indices(columns), reals(values))

    def solve(self) -> None:
        self.run("weir_solve")
        self.log_outcome()

    def solve_again(self) -> None:
        """Starting a thread takes longer than many a warm start, so that is tried first without one."""
        is_done = c_int32()
        try:
            self.run("weir_try_solve", _BRIEF_WORK, byref(is_done), is_brief=self._listener.log is None)
        finally:
            self.has_run_to_end = bool(is_done)
        if not is_done:
            self.run("weir_solve")

    def log_outcome(self) -> None:
        """Ends the log with the outcome, since a quick solve may log no progress."""
        if self._listener.log is not None:
            objective = self.number(Number.OBJECTIVE)
            value = "" if objective is None else f", objective: {objective:.10g}"
            self._listener.log(f"status: {self.status().name.lower()}{value}")

    def integer(self, function: str, *arguments: object) -> int | None:
        """What a function returns in its last argument, if that is available."""
        integer = c_int32()
        return integer.value if self.call(function, *arguments, byref(integer)) else None

    def real(self, function: str, *arguments: object) -> float | None:
        real = c_double()
        return real.value if self.call(function, *arguments, byref(real)) else None

    def text(self, function: str, *arguments: object) -> str | None:
        text = c_char_p()
        return decoded(text.value) if self.call(function, *arguments, byref(text)) else None

    def size(self) -> tuple[int, int]:
        """The numbers of columns and of rows."""
        columns, rows = c_int32(), c_int32()
        self.call("weir_get_size", byref(columns), byref(rows))
        return columns.value, rows.value

    def count(self, which: c.Count) -> int:
        return self.integer("weir_get_count", which) or 0

    def status(self) -> Status:
        return Status(self.integer("weir_get_status") or 0)

    def stop_reason(self) -> Stop:
        return Stop(self.integer("weir_get_stop_reason") or 0)

    def limit_reached(self) -> str | None:
        """The name of the limit that ended the solve."""
        reason = self.stop_reason()
        return next((name for name, (limit, _) in _LIMITS.items() if limit == reason), None)

    def number(self, which: Number) -> float | None:
        return self.real("weir_get_number", which)

    def vector(self, which: Vector) -> Reals | None:
        vector = np.empty(self.size()[which in c.BY_ROW])
        return vector if self.call("weir_get_vector", which, vector.size, vector) else None

    def statistic(self, name: str) -> int:
        return int(self.real("weir_get_statistic", name.encode()) or 0)
