"""Judges any solver's answer by the two rules of docs/methods.md, with no code of pdlp's."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from model import Answer, Model, Vector

# The share of a row's terms that rounding alone may account for.
ROUNDING = 1e-14
# How near, relatively, a column is to a bound that it is taken to be on.
ON_BOUND = 1e-9

# The stricter rule that an answer passes.
Verdict = Literal["none", "paper", "strict"]


def judge(model: Model, answer: Answer, tolerance: float) -> Verdict:
    """Gives an answer the benefit of each of its readings."""
    best: Verdict = "none"
    for x, y, reduced_costs in readings(model, answer):
        verdict = judge_point(model, x, y, reduced_costs, tolerance)
        if verdict == "strict":
            return verdict
        if verdict == "paper":
            best = verdict
    return best


def readings(model: Model, answer: Answer) -> Iterator[tuple[Vector, Vector, Vector]]:
    """Yields x as given or moved inside its bounds, with reduced costs given or derived from y."""
    rows, columns = model.matrix.shape
    if not (usable(answer.x, columns) and usable(answer.y, rows)):
        return
    y = priced(answer.y, model.row_lower, model.row_upper)
    derived = model.cost - model.matrix.T @ y
    inside = np.clip(answer.x, model.lower, model.upper)
    for x in [inside] if np.array_equal(inside, answer.x) else [inside, answer.x]:
        if usable(answer.reduced_costs, columns):
            yield x, y, answer.reduced_costs
        yield x, y, derived
        distance = abs(x - np.where(derived > 0, model.lower, model.upper))
        yield x, y, np.where(distance <= ON_BOUND * (1 + abs(x)), derived, 0)


def judge_point(model: Model, x: Vector, y: Vector, reduced_costs: Vector, eps: float) -> Verdict:
    a, c = model.matrix, model.cost
    r = priced(reduced_costs, model.lower, model.upper)
    activity, inside = a @ x, np.clip(x, model.lower, model.upper)
    violation = abs(activity - np.clip(activity, model.row_lower, model.row_upper))
    residual = abs(c - a.T @ y - r)
    primal = c @ x + model.constant
    dual = worth(y, model.row_lower, model.row_upper) + worth(r, model.lower, model.upper)
    dual += model.constant
    b, norm = sizes(model.row_lower, model.row_upper), np.linalg.norm
    if not (
        np.all(abs(x - inside) <= eps * (1 + abs(inside)))
        and norm(violation) <= eps * (1 + norm(b))
        and norm(residual) <= eps * (1 + norm(c))
        and abs(primal - dual) <= eps * (1 + abs(primal) + abs(dual))
    ):
        return "none"

    bound_floor, cost_floor = floor(np.r_[b, sizes(model.lower, model.upper)]), floor(abs(c))
    room = np.minimum(abs(inside), np.minimum(inside - model.lower, model.upper - inside))
    magnitudes = abs(a)
    row_limit = eps * (bound_floor + magnitudes @ room) + ROUNDING * (magnitudes @ abs(x))
    column_limit = eps * (cost_floor + abs(c) + magnitudes.T @ abs(y))
    doubt = max(abs(primal - dual), abs(y) @ violation + abs(x) @ residual)
    strict = (
        np.all(violation <= row_limit)
        and np.all(residual <= column_limit)
        and doubt <= eps * (bound_floor * cost_floor + abs(primal) + abs(dual))
    )
    return "strict" if strict else "paper"


def usable(vector: Vector, length: int) -> bool:
    return len(vector) == length and bool(np.isfinite(vector).all())


def priced(multipliers: Vector, lower: Vector, upper: Vector) -> Vector:
    """Sets to zero the multipliers that call on an absent bound."""
    return np.where(np.isfinite(np.where(multipliers > 0, lower, upper)), multipliers, 0)


def worth(multipliers: Vector, lower: Vector, upper: Vector) -> float:
    """Returns the part of the dual objective that priced multipliers give."""
    return float(multipliers @ finite(np.where(multipliers > 0, lower, upper)))


def finite(bounds: Vector) -> Vector:
    return np.where(np.isfinite(bounds), bounds, 0)


def sizes(lower: Vector, upper: Vector) -> Vector:
    larger: Vector = np.maximum(abs(finite(lower)), abs(finite(upper)))
    return larger


def floor(magnitudes: Vector) -> float:
    return min(1.0, float(magnitudes.max(initial=0))) or 1.0
