"""Solves a model again and again as its costs and bounds change."""

import copy
import operator
import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _child
from ._arrays import Vector, as_vector, check_possible
from ._call import Call, Callback, Log, Option
from ._errors import SolverError
from ._problem import VECTORS, Problem, message_of
from ._program import AnyPath
from ._result import Result, result_in
from ._solve import Basis, request_for, take_sense, warned

Change: TypeAlias = ArrayLike | Mapping[int, float] | Mapping[str, float] | None


class Solver:
    """Keeps a matrix uploaded and scaled, and starts each solve from the last one's point.

    The arguments are those of pdlp.solve, and limits apply to each solve. The problem is not
    changed, and its matrix must not be until the solver is closed. Threads take turns. After a
    fork, a copy or a crash, the solver sets itself up again, with every update so far.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        x0: ArrayLike | None = None,
        y0: ArrayLike | None = None,
        basis0: Basis | None = None,
        verbose: Log = False,
        progress: Callback | None = None,
        program: AnyPath | None = None,
        **options: Option,
    ) -> None:
        vectors = message_of(problem)
        self._problem = copy.copy(take_sense(problem, options))
        for name in VECTORS:
            self._set(name, vectors[name].copy())
        self._start, self._options, self._program = (x0, y0, basis0), options, program
        self._verbose, self._progress = verbose, progress
        self._closed = False
        self._child: _child.Child | None = None
        self._unsent: set[str] = set()
        self._positions: dict[bool, dict[str, int]] = {}
        self._locks: dict[int, threading.RLock] = {}
        self._busy_in: int | None = None
        self._open()

    @property
    def problem(self) -> Problem:
        """The model with every update so far. Its vectors are read-only."""
        return copy.copy(self._problem)

    def update(
        self,
        *,
        cost: Change = None,
        lower: Change = None,
        upper: Change = None,
        row_lower: Change = None,
        row_upper: Change = None,
    ) -> None:
        """Replace vectors, on top of earlier updates. After an error nothing has changed.

        Each is an array, one number for all entries, or a dict from index or name to value.
        """
        given = zip(VECTORS, (cost, lower, upper, row_lower, row_upper), strict=True)
        with self._turn():
            self._check_open()
            vectors = {name: self._changed(name, new) for name, new in given if new is not None}
            for name, vector in vectors.items():
                self._set(name, vector)
                self._unsent.add(name)

    def solve(self) -> Result:
        """Solve the model as it now stands. After a limit or Ctrl-C, this goes on from there."""
        with self._turn():
            self._check_open()
            child = self._child if self._child and self._child.alive() else self._open()
            changes = {f"changed_{name}": getattr(self._problem, name) for name in self._unsent}
            call = Call(child, self._verbose, self._progress)
            reply = call.run({"op": "resolve", **changes})
            self._unsent.clear()
        return warned(call.finish(result_in(reply)))

    def close(self) -> None:
        """Free the model's memory. It may be called again."""
        with self._turn():
            child, self._child, self._closed = self._child, None, True
            if child is not None and child.alive():
                with suppress(SolverError):  # A child that has ended holds nothing.
                    call = Call(child)
                    call.run({"op": "close"})
                    _child.give_back(child)
                    call.finish(None)

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, Any]:
        state = {**vars(self), "_problem": self.problem}
        state.update(_child=None, _unsent=set(), _locks={}, _busy_in=None)
        return state

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """Each process has its own lock, as a fork may copy one that is held."""
        process = os.getpid()
        with self._locks.setdefault(process, threading.RLock()):
            if self._busy_in == process:
                raise SolverError("a solver cannot be used from its own progress callback")
            self._busy_in = process
            try:
                yield
            finally:
                self._busy_in = None

    def _check_open(self) -> None:
        if self._closed:
            raise SolverError("the solver is closed")

    def _open(self) -> _child.Child:
        x0, y0, basis0 = self._start
        request = request_for("open", self._problem, x0, y0, basis0, **self._options)
        child = _child.take(self._program)
        call = Call(child, self._verbose, self._progress)
        try:
            call.run(request)
        except SolverError:
            _child.give_back(child)
            raise
        self._child = child
        self._unsent.clear()
        call.finish(None)
        return child

    def _set(self, name: str, vector: Vector) -> None:
        vector.flags.writeable = False
        setattr(self._problem, name, vector)

    def _changed(self, name: str, change: Any) -> Vector:
        vector: Vector = getattr(self._problem, name)
        if isinstance(change, Mapping):
            vector = vector.copy()
            for key, value in change.items():
                vector[self._position(name, key)] = value
        else:
            vector = as_vector(name, change, vector.size)
        check_possible(name, vector)
        return vector

    def _position(self, name: str, key: int | str) -> int:
        of_rows = name.startswith("row")
        if not isinstance(key, str):
            return operator.index(key)
        if of_rows not in self._positions:
            names = self._problem.row_names if of_rows else self._problem.column_names
            self._positions[of_rows] = {name: k for k, name in enumerate(names or ())}
        if key not in self._positions[of_rows]:
            raise KeyError(f"{name}: no {'row' if of_rows else 'column'} is named {key!r}")
        return self._positions[of_rows][key]
