"""Turns what users pass into arrays, or into an error that names the argument."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = ArrayLike | sparse.sparray | sparse.spmatrix

INFINITY = 1e20
"""The magnitude from which a bound counts as absent."""

_MAX_DIMENSION = 2**31 - 1


class _NotNumbers(TypeError, ValueError):
    """SciPy raises the first for text or ragged lists, and NumPy the second."""


def as_numbers(name: str, values: Any) -> Vector:
    """Return a copy of values, of any shape. None gives NaN."""
    try:
        array = np.asarray(values)
        if array.dtype.kind == "c":
            raise ValueError("it is complex")
        return array.astype(np.float64, order="C")
    except ValueError as error:
        raise _NotNumbers(f"{name} is not an array of real numbers: {error}") from None


def as_vector(name: str, values: ArrayLike, size: int) -> Vector:
    """Return a copy of values with size entries. One number serves for all."""
    vector = as_numbers(name, values)
    if vector.ndim == 0:
        vector = np.full(size, vector)
    if vector.size != size or vector.squeeze().ndim > 1:
        raise ValueError(f"{name} has shape {vector.shape}, want {size} entries")
    if np.isnan(vector).any():
        raise ValueError(f"{name} is NaN or None at index {np.isnan(vector).argmax()}")
    return vector.reshape(size)


def as_start(name: str, values: ArrayLike | None, size: int) -> Vector | None:
    """Return a starting point, with NaN for what is unknown."""
    if values is None:
        return None
    vector = as_numbers(name, values).ravel()
    if vector.size != size:
        raise ValueError(f"{name} has {vector.size} entries, want {size}")
    return np.where(np.isfinite(vector), vector, np.nan)


def as_names(name: str, values: Iterable[object] | None, size: int) -> list[str] | None:
    if values is None:
        return None
    names = [str(value) for value in values]
    if len(names) != size:
        raise ValueError(f"{name} has {len(names)} entries, want {size}")
    return names


def check_possible(name: str, values: Vector) -> None:
    """Refuse a cost or a bound that no model can have."""
    if name.endswith("lower"):
        possible = values < INFINITY
    else:
        possible = values > -INFINITY if name.endswith("upper") else np.isfinite(values)
    if not possible.all():
        at = np.unravel_index(possible.argmin(), values.shape)
        raise ValueError(f"{name}[{', '.join(map(str, at))}] cannot be {values[at]}")


def as_matrix(name: str, values: Any) -> "sparse.csr_array[np.float64]":
    """Return values with each row's columns sorted and distinct, and leave values as it is."""
    values = as_table(name, values)
    if max(values.shape) > _MAX_DIMENSION:
        raise ValueError(f"{name} has more than {_MAX_DIMENSION} rows or columns")
    if isinstance(values, np.ndarray):  # SciPy's own way takes longer than a small solve.
        rows, columns = values.nonzero()
        starts = np.searchsorted(rows, np.arange(len(values) + 1))
        return sparse.csr_array((values[rows, columns], columns, starts), shape=values.shape)
    matrix: sparse.csr_array[np.float64] = values
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    return matrix


def as_table(name: str, values: Any) -> Any:
    """Return a matrix of finite numbers: in compressed rows if it is sparse, and else dense."""
    is_sparse = sparse.issparse(values)
    if not is_sparse:
        values = as_numbers(name, values)
    elif values.dtype.kind == "c":
        raise ValueError(f"{name} is not an array of real numbers: it is complex")
    if values.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, not {values.ndim}")
    if is_sparse:
        values = sparse.csr_array(values, dtype=np.float64)
    if not np.isfinite(values.data if is_sparse else values).all():
        raise ValueError(f"{name} has an entry that is NaN or infinite")
    return values
