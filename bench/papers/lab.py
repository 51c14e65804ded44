"""Runs the weir program for the experiments, verifies its results and keeps them on disk."""

import hashlib
import json
import math
import shlex
import statistics
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
Settings = Mapping[str, object]
TOLERANCE = 1e-5  # by which one method's bound may exceed another's objective


class WeirFailed(Exception):
    pass


@dataclass(frozen=True)
class Run:
    model: Path
    file: Path
    status: str
    objective: float
    bound: float
    seconds: float
    statistics: dict[str, float]
    log: str

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def gap(self) -> float:
        """In percent; not a number without a solution and a bound."""
        return 100 * max(0.0, self.objective - self.bound) / max(abs(self.objective), 1e-9) if self.solved else math.nan

    @property
    def solved(self) -> bool:
        return math.isfinite(self.objective) and math.isfinite(self.bound)

    def solution(self) -> Any:
        return read_json(self.file)["solution"]


def read_json(file: Path) -> Any:
    return json.loads(file.read_text())


def mean(values: Iterable[float]) -> float:
    """Of those that are finite; not a number if there are none."""
    finite = [value for value in values if math.isfinite(value)]
    return statistics.fmean(finite) if finite else math.nan


def mean_statistic(runs: Iterable[Run], name: str) -> float:
    return mean(run.statistics.get(name, math.nan) for run in runs)


def assignments(flag: str, settings: Settings | None) -> list[str]:
    pairs = (settings or {}).items()
    texts = [f"{name}={value if isinstance(value, (str, Path)) else json.dumps(value)}" for name, value in pairs]
    return [word for text in texts for word in (flag, text)]


class Lab:
    def __init__(self, weir: Path, folder: Path, quick: bool, limit: float, tntp: Path | None) -> None:
        self.quick = quick
        self.limit = limit
        self.tntp = tntp
        self.faults: list[str] = []
        self._weir = weir
        self._build = hashlib.sha256(weir.read_bytes()).hexdigest()
        self._store = folder / "runs"
        self._store.mkdir(parents=True, exist_ok=True)
        self._runs: dict[tuple[str, ...], dict[Path, Run]] = {}

    @property
    def checked(self) -> int:
        return sum(map(len, self._runs.values()))

    def pick(self, full: Sequence[T], quick: Sequence[T]) -> Sequence[T]:
        return quick if self.quick else full

    def seeds(self, full: int, quick: int) -> Sequence[int]:
        return range(1, 1 + (quick if self.quick else full))

    def generate(self, kind: str, family: str, seed: int = 1, **parameters: object) -> Path:
        words = ["generate", kind, "--family", family, "--seed", str(seed), *assignments("--param", parameters)]
        file = self._file(words, ".model.json")
        if not file.exists():
            self._call([*words, "--output", str(file)])
        return file

    def keep(self, model: object) -> Path:
        """The file of a model that an experiment has made itself."""
        text = json.dumps(model)
        file = self._file([text], ".model.json")
        file.write_text(text)
        return file

    def solve(self, model: Path, method: str = "auto", changes: Settings | None = None, *, as_published: bool = False,
              limit: float = math.inf, verbose: bool = False) -> Run:
        """`changes` override fields of the model. `limit` can only shorten the lab's."""
        overrides = assignments("--set", changes)
        flags = ["--method", method, "--threads", "1", "--time-limit", str(min(limit, self.limit)), *overrides]
        flags += ["--option", "as_published=on"] * as_published + ["--verbose"] * verbose
        file = self._file([model.name, *flags], ".result.json")
        notes = self._file([model.name, *flags], ".notes.json")
        if not notes.exists():
            log = self._call(["solve", str(model), *flags, "--output", str(file)]).stderr
            result = read_json(file)
            has_claim = result["status"] != "unknown"
            check = self._call(["check", str(model), str(file)], codes=(0, 1)) if has_claim else None
            fault = check.stdout + check.stderr if check and check.returncode else ""
            draft = notes.with_suffix(".tmp")
            draft.write_text(json.dumps({"log": log, "fault": fault}))
            draft.replace(notes)
            if sys.stderr.isatty():
                print(f"  {self.checked + 1}: {method} {result['status']}\x1b[K", end="\r", file=sys.stderr)
        return self._load(model, file, read_json(notes), tuple(overrides))

    def simulate(self, run: Run, law: str, draws: int) -> Any:
        words = ["simulate", str(run.model), str(run.file), "--law", law, "--draws", str(draws), "--json"]
        return json.loads(self._call(words).stdout)

    def _load(self, model: Path, file: Path, notes: dict[str, str], overrides: tuple[str, ...]) -> Run:
        others = self._runs.setdefault((model.name, *overrides), {})
        if file in others:
            return others[file]
        result = read_json(file)
        no_bound = math.inf if result["status"] == "infeasible" else -math.inf
        run = Run(model, file, result["status"], math.inf if result["objective"] is None else result["objective"],
                  no_bound if result["bound"] is None else result["bound"], result["seconds"], result["statistics"],
                  notes["log"])
        if notes["fault"]:
            self.faults.append(f"{file}: {notes['fault'].strip()}")
        for other in others.values():
            for low, high in (run, other), (other, run):
                if low.bound > high.objective + TOLERANCE * max(1, abs(high.objective)):
                    self.faults.append(f"{low.file}: the bound {low.bound} exceeds {high.objective} of {high.file}")
        others[file] = run
        return run

    def _file(self, words: list[str], suffix: str) -> Path:
        """Named by the program and its arguments, so that another build repeats the work."""
        return self._store / (hashlib.sha256(json.dumps([self._build, *words]).encode()).hexdigest()[:16] + suffix)

    def _call(self, words: list[str], codes: tuple[int, ...] = (0,)) -> subprocess.CompletedProcess[str]:
        command = [str(self._weir), *words]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode not in codes:
            raise WeirFailed(f"{shlex.join(command)} ended with code {done.returncode}:\n{done.stderr.strip()}")
        return done
