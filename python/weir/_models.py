"""Weir's models as dictionaries: `weir solve --json` and `weir check` without the files."""

import json
import math
import os
from collections.abc import Mapping
from ctypes import byref, c_char_p, c_int32
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._solver import Log, Options, Solver, decoded

Document = Mapping[str, Any] | str | os.PathLike[str]
_MAX_DEPTH = 64  # that of Weir's reader


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true if the result passed."""

    passed: bool
    text: str  # what is proved, or the first fault

    def __bool__(self) -> bool:
        return self.passed


def _plain(value: Any, path: str, depth: int) -> Any:
    """Converts a value to JSON types. An error names the value's path, as Weir's own errors do."""
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers, and their like
        value = value.tolist()
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, float):
        if math.isfinite(value):
            return value
        raise ValueError(f"{path}: {value} is not a finite number; None stands for no limit")
    if depth > _MAX_DEPTH:
        raise ValueError(f"{path}: is nested more than {_MAX_DEPTH} deep, or holds itself")
    if isinstance(value, (list, tuple, range)):
        return [_plain(item, f"{path}[{at}]", depth + 1) for at, item in enumerate(value)]
    if isinstance(value, Mapping):
        prefix = path + ("." if depth > 0 else ": ")
        return {str(key): _plain(item, f"{prefix}{key}", depth + 1) for key, item in value.items()}
    raise ValueError(f"{path}: a {type(value).__name__} has no form in JSON")


def _is_json_text(document: Document) -> bool:
    return isinstance(document, str) and document.lstrip().startswith("{")


def _paths(**documents: Document) -> dict[str, str]:
    """The paths of those documents that are files."""
    return {
        name: os.fspath(document)
        for name, document in documents.items()
        if isinstance(document, (str, os.PathLike)) and not _is_json_text(document)
    }


def _content(document: Document, name: str) -> bytes:
    if isinstance(document, Mapping):
        return json.dumps(_plain(document, name, 0)).encode()
    if isinstance(document, str) and _is_json_text(document):
        return document.encode()
    if isinstance(document, (str, os.PathLike)):
        return Path(document).read_bytes()
    raise ValueError(f"{name} must be a dictionary, JSON text or a path, but is a {type(document).__name__}")


def solve(model: Document, options: Options | None = None, *, log: Log | None = None,
          **keywords: Any) -> dict[str, Any]:
    """Solves a model, and returns the result object of `weir solve --json`.

    The model is a dictionary, which may hold NumPy's arrays and numbers; JSON text; or the path of any file that the
    program reads. `options` are those that `weir options` lists, and the limits "time_limit" (seconds), "work_limit",
    "iteration_limit", "node_limit", "solution_limit" and "memory_limit" (megabytes). They may also be keywords. `log`,
    such as `print`, receives the lines of progress, on the thread that solves; an exception from it ends the solve.
    """
    solver = Solver(log, _paths(model=model))
    for name, value in {**(options or {}), **keywords}.items():
        solver.set_option(name, value)
    content, text = _content(model, "model"), c_char_p()
    solver.run("weir_solve_json", content, len(content), byref(text))
    result: dict[str, Any] = json.loads(decoded(text.value))
    return result


def check(model: Document, result: Document) -> Verdict:
    """Verifies a result against its model, by code that no solver shares. A mismatch raises `ValueError`."""
    solver = Solver(paths=_paths(model=model, result=result))
    model_content, result_content = _content(model, "model"), _content(result, "result")
    passed, text = c_int32(), c_char_p()
    contents = model_content, len(model_content), result_content, len(result_content)
    solver.run("weir_check_json", *contents, byref(passed), byref(text))
    return Verdict(bool(passed.value), decoded(text.value))
