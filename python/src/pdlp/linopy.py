"""Solves linopy models and PyPSA networks: pdlp.linopy.solve and pdlp.linopy.optimize."""

import inspect
import logging
import re
from typing import Any

import linopy
import numpy as np
from linopy import constants
from scipy import sparse

from ._arrays import Vector
from ._errors import SolverError, warn
from ._problem import Problem
from ._result import Result, warnings_of
from ._solve import solve_unwarned

_logger = logging.getLogger("pdlp")

# linopy keeps the point of a solve whose status is "ok".
_STATUSES = {
    "optimal": ("ok", "optimal"),
    "time_limit": ("ok", "time_limit"),
    "iteration_limit": ("ok", "iteration_limit"),
    "interrupted": ("ok", "user_interrupt"),
    "infeasible": ("warning", "infeasible"),
    "unbounded": ("warning", "unbounded"),
    "infeasible_or_unbounded": ("warning", "infeasible_or_unbounded"),
}
_FAILED = ("error", "internal_solver_error")


def solve(model: linopy.Model, **options: Any) -> tuple[str, str]:
    """Solve model in place, with duals, and return linopy's status and termination condition.

    The options are those of pdlp.solve. A stopped solve leaves its best point in the model, after
    Ctrl-C too. For an infeasible model, the logger "pdlp" names the constraints in conflict.
    """
    _refuse_what_is_not_linear(model)
    model.reset_solution()
    model.solver_model = None
    model.constraints.sanitize_infinities()
    matrices = model.matrices
    try:
        result = solve_unwarned(_problem(model, matrices), **options)
    except KeyboardInterrupt as interrupt:
        if "result" in vars(interrupt):
            _assign(model, matrices, vars(interrupt)["result"])
        raise
    outcome = _assign(model, matrices, result)
    _explain(model, matrices, result)
    return outcome


def optimize(network: Any, snapshots: Any = None, **options: Any) -> tuple[str, str]:
    """Do what network.optimize does, with pdlp as the solver.

    Keywords of network.optimize, such as extra_functionality, go to it. The others, and those in
    solver_options, are options of pdlp.solve.
    """
    ours = dict(options.pop("solver_options", None) or {})
    if (log := options.pop("log_to_console", None)) is not None:
        ours["verbose"] = log
    if options.pop("solver_name", None) not in (None, "pdlp"):
        raise SolverError("pdlp.linopy.optimize takes no other solver_name than pdlp")
    known = inspect.signature(network.optimize).parameters
    ours.update({key: options.pop(key) for key in [*options] if key not in known})
    extra_functionality = options.pop("extra_functionality", None)
    interrupts: list[KeyboardInterrupt] = []

    def solve_once(model: Any, **_: Any) -> tuple[str, str]:
        model.__class__ = type(model).__base__
        try:
            return solve(model, **ours)
        except KeyboardInterrupt as interrupt:
            if "result" not in vars(interrupt):
                raise
            interrupts.append(interrupt)  # PyPSA takes the best point first.
            return model.status, model.termination_condition

    # Neither package takes a new solver. So PyPSA runs as always, and just before it solves, its
    # model is given another solve method for that one call.
    def before_solving(network: Any, snapshots: Any) -> None:
        if extra_functionality is not None:
            extra_functionality(network, snapshots)
        usual = type(network.model)
        members = {"__slots__": (), "solve": solve_once}
        network.model.__class__ = type(usual.__name__, (usual,), members)

    status, condition = network.optimize(snapshots, extra_functionality=before_solving, **options)
    if interrupts:
        raise interrupts[0]
    return status, condition


def _refuse_what_is_not_linear(model: Any) -> None:
    for found, what in (
        (model.is_quadratic, "a quadratic objective"),
        (len(model.variables.semi_continuous), "semi-continuous variables"),
        (len(model.variables.sos), "special ordered sets"),
        (len(model.indicator_constraints), "indicator constraints"),
        (
            len(model.integers) + len(model.binaries),
            "integer variables, which model.variables.relax() relaxes "
            "(in PyPSA, linearized_unit_commitment=True)",
        ),
    ):
        if found:
            raise SolverError(f"pdlp solves linear programs only, and the model has {what}")


def _problem(model: Any, matrices: Any) -> Problem:
    a = sparse.csr_array((0, len(matrices.vlabels))) if matrices.A is None else matrices.A
    return Problem(
        matrices.c,
        a,
        np.where(matrices.sense == "<", -np.inf, matrices.b),
        np.where(matrices.sense == ">", np.inf, matrices.b),
        matrices.lb,
        matrices.ub,
        maximize=model.objective.sense == "max",
    )


def _assign(model: Any, matrices: Any, result: Result) -> tuple[str, str]:
    status = constants.Status.process(*_STATUSES.get(result.status, _FAILED))
    solution = None
    if status.is_ok and result.objective is not None:
        primal = _by_label(result.x, matrices.vlabels, model.variables)
        dual = _by_label(result.y, matrices.clabels, model.constraints)
        solution = constants.Solution(primal, dual, result.objective)
    report = constants.SolverReport(runtime=result.summary["seconds"]["total"])
    outcome = constants.Result(status, solution, solver_name="pdlp", report=report)
    status_text, condition = model.assign_result(outcome)
    return status_text, condition


def _by_label(values: Vector | None, labels: Any, groups: Any) -> Vector:
    """Labels that are masked or removed have no value."""
    spread = np.full(max((group.range[1] for _, group in groups.items()), default=0), np.nan)
    spread[labels] = values
    return spread


def _explain(model: Any, matrices: Any, result: Result) -> None:
    """The program knows rows and columns by number, as naming millions would be slow."""

    def name(numbered: re.Match[str]) -> str:
        of_rows, index = numbered[1] == "R", int(numbered[2])
        label = (matrices.clabels if of_rows else matrices.vlabels)[index]
        group, place = (model.constraints if of_rows else model.variables).get_label_position(label)
        return f"{group}[{', '.join(map(str, place.values()))}]" if place else str(group)

    def with_names(text: str) -> str:
        return re.sub(r'(?<=")([RC])(\d+)(?=")', name, text)

    for warning in warnings_of(result):
        warn(with_names(warning))
    if conflict := result.summary.get("conflict"):
        relations = {"lower": ">=", "upper": "<="}
        lines = (f'  "{b["name"]}" {relations[b["side"]]} {b["bound"]:.10g}' for b in conflict)
        heading = "The constraints and bounds that weigh most in the proof of infeasibility:"
        _logger.warning("%s\n%s", heading, with_names("\n".join(lines)))
