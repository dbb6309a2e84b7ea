"""A linear program, and its files."""

import os
import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from . import _child, _lpb
from ._arrays import Matrix, as_matrix, as_names, as_vector
from ._call import Call
from ._errors import warn
from ._program import AnyPath
from ._wire import Message

VECTORS = ("cost", "lower", "upper", "row_lower", "row_upper")

_WRITTEN_BY_THE_PROGRAM = re.compile(r"\.(mps|lp|gz|zst|xz)$", re.IGNORECASE)


class Problem:
    """Optimise cost @ x + constant with row_lower <= A @ x <= row_upper and lower <= x <= upper.

    A bound may be one number for all entries. An absent bound is an infinity. Names are optional,
    and appear in warnings, conflicts and files.
    """

    name = ""
    row_names: list[str] | None = None
    column_names: list[str] | None = None

    def __init__(
        self,
        cost: ArrayLike,
        A: Matrix,
        row_lower: ArrayLike = -np.inf,
        row_upper: ArrayLike = np.inf,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        *,
        maximize: bool = False,
        constant: float = 0.0,
        name: str = "",
        row_names: Iterable[object] | None = None,
        column_names: Iterable[object] | None = None,
    ) -> None:
        self.A = as_matrix("A", A)
        rows, columns = self.A.shape
        self.cost = as_vector("cost", cost, columns)
        self.row_lower = as_vector("row_lower", row_lower, rows)
        self.row_upper = as_vector("row_upper", row_upper, rows)
        self.lower = as_vector("lower", lower, columns)
        self.upper = as_vector("upper", upper, columns)
        self.maximize = bool(maximize)
        self.constant = float(constant)
        self.name = str(name)
        self.row_names = as_names("row_names", row_names, rows)
        self.column_names = as_names("column_names", column_names, columns)

    def __repr__(self) -> str:
        (rows, columns), sense = self.A.shape, "maximize" if self.maximize else "minimize"
        name = f" {self.name!r}" if self.name else ""
        return f"<Problem{name}: {sense}, {rows} rows, {columns} columns, {self.A.nnz} nonzeros>"

    def write(self, path: AnyPath, *, program: AnyPath | None = None) -> None:
        """Write the model as .mps or .lp, which .gz, .zst or .xz may follow, or else as .lpb."""
        if not _WRITTEN_BY_THE_PROGRAM.search(os.fsdecode(path)):
            _lpb.write(path, message_of(self))
            return
        _file_call({"op": "write", "path": [os.fsdecode(path)], **message_of(self)}, program)


def read(path: AnyPath, *, program: AnyPath | None = None) -> Problem:
    """Read an MPS, CPLEX LP, .nl or .lpb file, compressed or not.

    What is left out, such as integrality, gives a SolverWarning.
    """
    os.stat(path)  # for the usual FileNotFoundError
    reply = _file_call({"op": "read", "path": [os.fsdecode(path)]}, program)
    vectors = {name: reply.get(name, np.zeros(0)) for name in VECTORS}
    entries = reply.get("values", np.zeros(0)), reply.get("column_index", np.zeros(0, np.int32))
    shape = vectors["row_lower"].size, vectors["cost"].size
    return Problem(
        A=sparse.csr_array((*entries, reply.get("row_start", np.zeros(1, np.int64))), shape=shape),
        maximize=reply["maximize"],
        constant=reply["constant"],
        name=reply["name"][0],
        row_names=reply.get("row_names") or None,
        column_names=reply.get("column_names") or None,
        **vectors,
    )


def _file_call(request: Message, program: AnyPath | None) -> Message:
    with _child.borrowed(program) as child:
        call = Call(child)
        reply = call.run(request)
    call.finish(None)
    for warning in reply.get("warnings", ()):
        warn(warning)
    return reply


def message_of(problem: Problem) -> Message:
    """The attributes may have been changed since they were checked. The program checks again."""
    if not isinstance(problem, Problem):
        kind = type(problem).__name__
        raise TypeError(f"want a pdlp.Problem, not {kind}; pdlp.read makes one from a file")
    a = problem.A
    if not (isinstance(a, sparse.csr_array) and a.has_canonical_format):
        a = as_matrix("A", a)
    rows, columns = a.shape
    if not np.isfinite(problem.constant):
        raise ValueError(f"constant cannot be {problem.constant}")
    message: Message = {
        "name": [problem.name],
        "maximize": bool(problem.maximize),
        "constant": float(problem.constant),
        "row_start": np.ascontiguousarray(a.indptr, np.int64),
        "column_index": np.ascontiguousarray(a.indices, np.int32),
        "values": np.ascontiguousarray(a.data, np.float64),
        "row_names": as_names("row_names", problem.row_names, rows),
        "column_names": as_names("column_names", problem.column_names, columns),
    }
    for name in VECTORS:
        vector, size = getattr(problem, name), rows if name.startswith("row") else columns
        if not isinstance(vector, np.ndarray) or vector.shape != (size,):
            vector = as_vector(name, vector, size)
        message[name] = np.ascontiguousarray(vector, np.float64)
    return message
