"""What a solve tells its caller. internal/app/serve/values.go fills in the fields."""

from dataclasses import dataclass, field, fields
from typing import Any

from ._arrays import Vector
from ._wire import Message


@dataclass(frozen=True)
class Result:
    """How a solve ended, in the model's own sense. What does not exist is None."""

    status: str
    objective: float | None = None
    x: Vector | None = None
    y: Vector | None = None
    """The change in the objective for a unit change in each row's bound."""
    reduced_costs: Vector | None = None
    dual_ray: Vector | None = None
    primal_ray: Vector | None = None
    summary: dict[str, Any] = field(default_factory=dict)
    """What `pdlp solve --json` prints."""
    column_status: list[str] | None = None
    """With row_status, the basis of a vertex. Each is "basic", "lower", "upper" or "free"."""
    row_status: list[str] | None = None
    cost_range: Vector | None = None
    """With ranging=True, the two ends between which each cost leaves the basis optimal."""
    row_lower_range: Vector | None = None
    row_upper_range: Vector | None = None


_RESULT_FIELDS = frozenset(f.name for f in fields(Result))


def result_in(message: Message) -> Result:
    summary = message["summary"]
    given = {name: value for name, value in message.items() if name in _RESULT_FIELDS}
    given.update({k: ends.reshape(-1, 2) for k, ends in given.items() if k.endswith("_range")})
    objective = float(summary["objective"]) if "objective" in summary else None
    return Result(summary["status"], objective, **given)


def warnings_of(result: Result) -> list[str]:
    """A solve that its user stopped says where it was furthest off. That is no cause for alarm,
    and stays in the summary."""
    stopped = result.status in ("time_limit", "iteration_limit", "interrupted")
    told = result.summary["warnings"]
    return [text for text in told if not (stopped and text.startswith("furthest from"))]


@dataclass(frozen=True)
class Progress:
    """A report from a running solve. Its errors are estimates, on the scale of tol. What the phase
    does not measure is None."""

    phase: str
    seconds: float
    member: int
    """The position of the reporting member in a batch, or 0."""
    iterations: int
    kkt_passes: int
    pivots: int
    objective: float | None = None
    dual_objective: float | None = None
    primal_residual: float | None = None
    dual_residual: float | None = None
    gap: float | None = None
