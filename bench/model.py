"""The arrays that every peer is given, and the answer that each returns."""

import struct
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Vector = NDArray[np.float64]
Settings = dict[str, bool | int | float | str]
# A peer does inside `with clock():` the part of its work that is timed.
Clock = Callable[[], AbstractContextManager[None]]

# Of an .lpb file: the sense, three sizes, the constant, and the bytes in row and column names.
HEADER = struct.Struct("<12xI3Qd16x2Q8x")
INFINITY = 1e20


@dataclass
class Model:
    """Minimise cost·x + constant over row_lower ≤ Ax ≤ row_upper, lower ≤ x ≤ upper.

    A maximisation has its cost and constant negated, and sign -1.
    """

    matrix: sparse.csc_matrix
    cost: Vector
    lower: Vector
    upper: Vector
    row_lower: Vector
    row_upper: Vector
    constant: float = 0.0
    sign: float = 1.0

    @staticmethod
    def load(path: Path) -> "Model":
        """Reads an .lpb file that pdlp wrote, as docs/formats.md specifies it."""
        with path.open("rb") as file:
            maximize, m, n, nonzeros, constant, *names = HEADER.unpack(file.read(HEADER.size))
            cost, *bounds = (np.fromfile(file, "<f8", size) for size in (n, n, n, m, m))
            starts, values = np.fromfile(file, "<i8", m + 1), np.fromfile(file, "<f8", nonzeros)
            name_starts = (m + 1) * bool(names[0]) + (n + 1) * bool(names[1])
            columns = np.fromfile(file, "<i4", nonzeros, offset=8 * name_starts)
        lower, upper, row_lower, row_upper = (
            np.where(abs(b) < INFINITY, b, np.copysign(np.inf, b)) for b in bounds
        )
        a = sparse.csc_matrix(sparse.csr_matrix((values, columns, starts), shape=(m, n)))
        sign = -1.0 if maximize else 1.0
        return Model(a, sign * cost, lower, upper, row_lower, row_upper, sign * constant, sign)


@dataclass
class Answer:
    """A point for the minimisation: a positive multiplier belongs to a lower bound."""

    status: str  # "optimal", or the solver's own word
    iterations: int
    x: Vector
    y: Vector
    reduced_costs: Vector


def toy_model() -> Model:
    """Minimise 2a + 3b with a + 2b ≥ 4, 3a + b ≥ 7: x = (2, 1), y = (1.4, 0.2)."""
    return Model(
        matrix=sparse.csc_matrix([[1.0, 2.0], [3.0, 1.0]]),
        cost=np.array([2.0, 3.0]),
        lower=np.zeros(2),
        upper=np.full(2, np.inf),
        row_lower=np.array([4.0, 7.0]),
        row_upper=np.full(2, np.inf),
    )
