"""Solves one model, or many that share a matrix."""

from numpy.typing import ArrayLike

from . import _child
from ._arrays import as_numbers, as_start, check_possible
from ._call import Call, Callback, Log, Option, spell
from ._errors import warn
from ._problem import VECTORS, Problem, message_of
from ._program import AnyPath
from ._result import Result, result_in
from ._wire import Message


def solve(
    problem: Problem,
    *,
    x0: ArrayLike | None = None,
    y0: ArrayLike | None = None,
    verbose: Log = False,
    progress: Callback | None = None,
    program: AnyPath | None = None,
    **options: Option,
) -> Result:
    """Solve problem, starting from x0 and y0 if given, where NaN means unknown.

    Each option is a flag of `pdlp solve` with _ for -: tol=1e-8, time_limit=60, polish=True.
    verbose writes a log to sys.stderr, or to the open file that it is. progress is called with a
    Progress now and then, and may raise StopIteration to end the solve as "interrupted".

    Ctrl-C raises KeyboardInterrupt as usual, and its attribute result holds the best point.
    """
    return warned(
        solve_unwarned(
            problem, x0=x0, y0=y0, verbose=verbose, progress=progress, program=program, **options
        )
    )


def solve_unwarned(
    problem: Problem,
    *,
    x0: ArrayLike | None = None,
    y0: ArrayLike | None = None,
    verbose: Log = False,
    progress: Callback | None = None,
    program: AnyPath | None = None,
    **options: Option,
) -> Result:
    """Like solve, but leave the warnings in the summary."""
    request = request_for("solve", problem, x0, y0, options)
    with _child.borrowed(program) as child:
        call = Call(child, verbose, progress)
        return call.finish(result_in(call.run(request)))


def solve_batch(
    problem: Problem,
    *,
    cost: ArrayLike | None = None,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    row_lower: ArrayLike | None = None,
    row_upper: ArrayLike | None = None,
    from_base: bool = False,
    x0: ArrayLike | None = None,
    y0: ArrayLike | None = None,
    verbose: Log = False,
    progress: Callback | None = None,
    program: AnyPath | None = None,
    **options: Option,
) -> list[Result]:
    """Solve variants of problem together, and return their results in order.

    Each array that is given has a row for each member, which replaces the problem's own vector.
    from_base solves problem first, and starts the members from its solution. The rest is as for
    solve, and limits apply to each member. One that never started is "interrupted", with no point.
    """
    request = request_for("batch", problem, x0, y0, options)
    members = None
    for name, given in zip(VECTORS, (cost, lower, upper, row_lower, row_upper), strict=True):
        if given is None:
            continue
        table, size = as_numbers(name, given), request[name].size
        if table.shape == (0,):
            table = table.reshape(0, size)
        if table.shape[1:] != (size,) or members not in (None, len(table)):
            want = f"({'members' if members is None else members}, {size})"
            raise ValueError(f"{name} has shape {table.shape}, want {want}: a row for each member")
        check_possible(name, table)
        members, request[f"changed_{name}"] = len(table), table
    if members is None:
        raise ValueError(f"a batch needs at least one of {', '.join(VECTORS)}")
    if members == 0:
        return []

    with _child.borrowed(program) as child:
        call = Call(child, verbose, progress)
        call.run({**request, "members": members, "from_base": bool(from_base)})
    results = [result_in(call.members.get(k) or _never_started()) for k in range(members)]
    call.finish(results)
    _warn_of_members(results)
    return results


def request_for(
    op: str,
    problem: Problem,
    x0: ArrayLike | None,
    y0: ArrayLike | None,
    options: dict[str, Option],
) -> Message:
    request = {"op": op, "options": spell(options), **message_of(problem)}
    request["x0"] = as_start("x0", x0, request["cost"].size)
    request["y0"] = as_start("y0", y0, request["row_lower"].size)
    return request


def warned(result: Result) -> Result:
    for warning in result.summary["warnings"]:
        warn(warning)
    return result


def _never_started() -> Message:
    return {"summary": {"status": "interrupted", "warnings": ["the solve never started"]}}


def _warn_of_members(results: list[Result]) -> None:
    """A warning that many members share is given once."""
    members: dict[str, list[int]] = {}
    for k, result in enumerate(results):
        for warning in result.summary["warnings"]:
            members.setdefault(warning, []).append(k)
    for warning, (first, *others) in members.items():
        warn(f"member {first}{f' and {len(others)} more' if others else ''}: {warning}")
