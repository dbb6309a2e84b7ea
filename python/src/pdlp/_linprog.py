"""The interface of scipy.optimize.linprog."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import OptimizeResult, OptimizeWarning

from ._arrays import INFINITY, Matrix, Vector, as_numbers, as_table, as_vector, check_possible
from ._errors import warn
from ._linprog_options import translate
from ._problem import Problem
from ._result import Result
from ._solve import solve, take_sense

_STATUS_CODES = {
    "optimal": 0,
    "time_limit": 1,
    "iteration_limit": 1,
    "interrupted": 1,
    "infeasible": 2,
    "unbounded": 3,
}
_OTHER_STATUS = 4

# SciPy itself relaxes integers under these, with a warning.
_METHODS_THAT_RELAX = ("highs-ds", "highs-ipm", "simplex", "revised simplex", "interior-point")


def linprog(
    c: ArrayLike,
    A_ub: Matrix | None = None,
    b_ub: ArrayLike | None = None,
    A_eq: Matrix | None = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str | None = None,
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
    **more_options: Any,
) -> OptimizeResult:
    """Minimise c @ x with A_ub @ x <= b_ub, A_eq @ x == b_eq and bounds on x.

    Arguments and result are those of scipy.optimize.linprog, marginals included. Any of SciPy's
    methods means pdlp's default. Options are SciPy's and those of pdlp.solve, in options or as
    keywords. The result's field pdlp holds the Result, with the rows of A_ub and then of A_eq.
    """
    if callback is not None:
        raise NotImplementedError(
            "pdlp has no callback with each iterate, which may be on a GPU: use progress="
        )
    method = method and method.lower()
    if integrality is not None and np.any(integrality):
        if method not in _METHODS_THAT_RELAX:
            raise ValueError("pdlp solves linear programs only: omit integrality to relax it")
        warn("pdlp solves linear programs only, and ignores integrality", OptimizeWarning)
    settings = translate(options or {}, more_options)
    if method not in (None, "highs", *_METHODS_THAT_RELAX):
        settings["method"] = method

    cost = as_vector("c", c, np.size(c))
    check_possible("c", cost)
    a_ub, upper_rhs = _constraints("ub", A_ub, b_ub, cost.size)
    a_eq, equal_rhs = _constraints("eq", A_eq, b_eq, cost.size)
    a: Matrix
    if sparse.issparse(a_ub) or sparse.issparse(a_eq):
        a = sparse.vstack([sparse.csr_array(a_ub), sparse.csr_array(a_eq)], format="csr")
    else:
        a = np.concatenate([a_ub, a_eq])
    row_lower = np.concatenate([np.full(upper_rhs.size, -np.inf), equal_rhs])
    row_upper = np.concatenate([upper_rhs, equal_rhs])
    problem = Problem(cost, a, *_cross(row_lower, row_upper), *_cross(*_bounds(bounds, cost.size)))
    problem = take_sense(problem, settings)
    return _optimize_result(problem, upper_rhs.size, solve(problem, x0=x0, **settings))


def _optimize_result(problem: Problem, inequalities: int, result: Result) -> OptimizeResult:
    x, y, r = result.x, result.y, result.reduced_costs
    parts: dict[str, tuple[Vector | None, Vector | None]]
    if result.objective is None or x is None or y is None or r is None:
        x, parts = None, dict.fromkeys(("ineqlin", "eqlin", "lower", "upper"), (None, None))
    else:
        slack = problem.row_upper - problem.A @ x
        of_lower = r < 0 if problem.maximize else r > 0
        parts = {
            "ineqlin": (slack[:inequalities], y[:inequalities]),
            "eqlin": (slack[inequalities:], y[inequalities:]),
            "lower": (x - problem.lower, np.where(of_lower, r, 0.0)),
            "upper": (problem.upper - x, np.where(of_lower, 0.0, r)),
        }
    return _fields(
        x=x,
        fun=result.objective,
        slack=parts["ineqlin"][0],
        con=parts["eqlin"][0],
        status=_STATUS_CODES.get(result.status, _OTHER_STATUS),
        success=result.status == "optimal",
        message=result.status,
        nit=result.summary.get("iterations", 0),
        crossover_nit=result.summary.get("pivots", 0),
        pdlp=result,
        **{k: _fields(residual=part[0], marginals=part[1]) for k, part in parts.items()},
    )


def _fields(**fields: object) -> OptimizeResult:
    result = OptimizeResult()
    result.update(fields)
    return result


def _constraints(
    kind: str, a: Matrix | None, b: ArrayLike | None, columns: int
) -> tuple[Any, Vector]:
    if a is None and (b is None or np.size(b) == 0):
        return np.zeros((0, columns)), np.zeros(0)
    matrix = None if a is None else as_table(f"A_{kind}", a)
    if matrix is None or (b is None and matrix.shape[0] > 0):
        raise ValueError(f"A_{kind} and b_{kind} go together")
    if matrix.shape[1] != columns:
        raise ValueError(f"A_{kind} has {matrix.shape[1]} columns, and c has {columns} entries")
    return matrix, as_vector(f"b_{kind}", () if b is None else b, matrix.shape[0])


def _bounds(bounds: Any, columns: int) -> tuple[Vector, Vector]:
    if hasattr(bounds, "lb"):  # scipy.optimize.Bounds
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs = as_numbers("bounds", () if bounds is None else bounds)
    if pairs.size == 0:
        pairs = np.array([0, np.inf])
    if pairs.shape in ((2,), (1, 2), (2, 1)):
        pairs = pairs.reshape(1, 2).repeat(columns, axis=0)
    if pairs.shape != (columns, 2):
        raise ValueError(f"bounds has shape {pairs.shape}, want one (min, max) pair or {columns}")
    return np.fmax(pairs[:, 0], -np.inf), np.fmin(pairs[:, 1], np.inf)  # None is NaN, and absent


def _cross(lower: Vector, upper: Vector) -> tuple[Vector, Vector]:
    """No number meets a lower bound of infinity. SciPy calls that infeasible, and so does the
    program for bounds that cross."""
    impossible = (lower >= INFINITY) | (upper <= -INFINITY)
    lower[impossible], upper[impossible] = 1, 0
    return lower, upper
