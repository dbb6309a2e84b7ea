"""Solves one model, or many that share a matrix."""

import copy
from collections.abc import Iterable
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _child
from ._arrays import as_names, as_numbers, as_start, check_possible
from ._call import Call, Callback, Log, Option, spell
from ._errors import OptionError, warn
from ._problem import VECTORS, Problem, message_of
from ._program import AnyPath
from ._result import Result, result_in, warnings_of
from ._wire import Message

Basis: TypeAlias = Result | tuple[Iterable[str], Iterable[str]]


def solve(
    problem: Problem,
    *,
    x0: ArrayLike | None = None,
    y0: ArrayLike | None = None,
    basis0: Basis | None = None,
    verbose: Log = False,
    progress: Callback | None = None,
    program: AnyPath | None = None,
    **options: Option,
) -> Result:
    """Solve problem, starting from x0 and y0 if given, where NaN means unknown.

    basis0 starts the simplex method from a Result's basis, or from (column_status, row_status).
    ranging=True finishes at a vertex, and adds the ranges to the result.
    Each option is a flag of `pdlp solve` with _ for -: tol=1e-8, time_limit=60, polish=True.
    verbose writes a log to sys.stderr, or to the open file that it is. progress is called with a
    Progress now and then, and may raise StopIteration to end the solve as "interrupted".

    Ctrl-C raises KeyboardInterrupt as usual, and its attribute result holds the best point.
    """
    start = {"x0": x0, "y0": y0, "basis0": basis0}
    return warned(solve_unwarned(problem, verbose, progress, program, **start, **options))


def solve_unwarned(
    problem: Problem,
    verbose: Log = False,
    progress: Callback | None = None,
    program: AnyPath | None = None,
    **options: Any,
) -> Result:
    """Like solve, but leave the warnings in the summary."""
    request = request_for("solve", problem, **options)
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
    basis0: Basis | None = None,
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
    request = request_for("batch", problem, x0, y0, basis0, **options)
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
    /,
    x0: ArrayLike | None = None,
    y0: ArrayLike | None = None,
    basis0: Basis | None = None,
    **options: Option,
) -> Message:
    request = {"op": op, **message_of(take_sense(problem, options))}
    rows, columns = request["row_lower"].size, request["cost"].size
    request["x0"], request["y0"] = as_start("x0", x0, columns), as_start("y0", y0, rows)
    if basis0 is not None:
        if isinstance(basis0, Result):
            if basis0.column_status is None or basis0.row_status is None:
                raise ValueError('basis0 is a result with no basis: solve with crossover="on"')
            basis0 = basis0.column_status, basis0.row_status
        request["column_status"] = as_names("basis0's column_status", basis0[0], columns)
        request["row_status"] = as_names("basis0's row_status", basis0[1], rows)
    if options.get("ranging") in (True, False):  # The program's own option names a file.
        request["ranging"] = bool(options.pop("ranging"))
    return {**request, "options": spell(options)}


def take_sense(problem: Problem, options: dict[str, Any]) -> Problem:
    """Remove the switches maximize and minimize from options, and return problem in their sense.
    The program judges any other value."""
    given = {k: options.pop(k) for k in ("maximize", "minimize") if options.get(k) in (True, False)}
    if not given or not isinstance(problem, Problem):
        return problem
    if (chosen := [keyword for keyword, on in given.items() if on]) == ["maximize", "minimize"]:
        raise OptionError("maximize and minimize exclude each other")
    own, other = ("maximize", "minimize") if problem.maximize else ("minimize", "maximize")
    if given == {own: False}:  # It reads as a wish for the other sense, and as no wish at all.
        raise OptionError(f"the problem is to {own}: use {other}=True, or leave {own}=False out")
    if chosen == [other]:
        problem = copy.copy(problem)
        problem.maximize = not problem.maximize
    return problem


def warned(result: Result) -> Result:
    for warning in warnings_of(result):
        warn(warning)
    return result


def _never_started() -> Message:
    return {"summary": {"status": "interrupted", "warnings": ["the solve never started"]}}


def _warn_of_members(results: list[Result]) -> None:
    """A warning that many members share is given once."""
    members: dict[str, list[int]] = {}
    for k, result in enumerate(results):
        for warning in warnings_of(result):
            members.setdefault(warning, []).append(k)
    for warning, (first, *others) in members.items():
        warn(f"member {first}{f' and {len(others)} more' if others else ''}: {warning}")
