"""A solver for PuLP: problem.solve(pdlp.pulp.PDLP())."""

import re
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any

import numpy as np
import pulp
from scipy import sparse

from ._arrays import Vector
from ._errors import SolverError
from ._problem import Problem
from ._program import find_program
from ._result import Result
from ._solve import solve

_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    "infeasible_or_unbounded": (pulp.LpStatusUndefined, pulp.LpSolutionNoSolutionFound),
}
_STOPPED = (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)

# These steer a search over integers, so no solver of PuLP's heeds them for a linear program.
_WITHOUT_EFFECT = ("gapRel", "gapAbs", "maxNodes", "cuts", "strong")


class PDLP(pulp.LpSolver):
    """Sets varValue and dj on the variables, and pi and slack on the constraints.

    Integer variables and special ordered sets are refused unless mip is False, which relaxes them.
    warmStart starts from the values and duals that the problem holds. options is a list such as
    ["tol=1e-8", "polish"]. Further keywords are PuLP's path, logPath, keepFiles, presolve and
    threads, and the options of pdlp.solve.
    """

    name = "PDLP"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        warmStart: bool = False,
        options: Iterable[str] | None = None,
        **keywords: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, options=list(options or ()))
        self.optionsDict = {key: value for key, value in keywords.items() if value is not None}
        self.warmStart = warmStart
        self.result: Result | None = None

    @property
    def warmStart(self) -> bool:
        return bool(self.optionsDict.get("warmStart"))

    @warmStart.setter
    def warmStart(self, value: bool) -> None:
        self.optionsDict["warmStart"] = value  # where toDict and PuLP's other solvers have it

    def available(self) -> bool:
        try:
            find_program(self.optionsDict.get("program") or self.optionsDict.get("path"))
        except SolverError:
            return False
        return True

    def copy(self) -> "PDLP":
        return PDLP(self.mip, self.msg, self.timeLimit, options=self.options, **self.optionsDict)

    def actualSolve(self, lp: pulp.LpProblem, **keywords: Any) -> int:
        if self.mip and (lp.isMIP() or lp.sos1 or lp.sos2):
            what = "integer variables" if lp.isMIP() else "special ordered sets"
            raise pulp.PulpSolverError(
                f"pdlp solves linear programs only: PDLP(mip=False) relaxes the {what}"
            )
        variables = lp.variables()
        # Only this dict has every constraint's name. It is private since PuLP 3.3.
        named = lp._constraints if callable(lp.constraints) else lp.constraints
        problem, constraints = _problem(lp, variables, named), [*named.values()]
        settings = {**_listed(self.options), **self.optionsDict, **keywords}
        if settings.pop("warmStart", False):
            settings.update(x0=[v.varValue for v in variables], y0=[c.pi for c in constraints])

        self.result = None
        try:
            self.result = self._solve(problem, settings)
        except KeyboardInterrupt as interrupt:
            self.result = vars(interrupt).get("result")
            raise
        except SolverError as error:
            raise pulp.PulpSolverError(str(error)) from error
        finally:
            if self.result is not None:
                _keep(self.result, problem, variables, constraints)
                lp.assignStatus(*_STATUSES.get(self.result.status, _STOPPED))
        return int(lp.status)

    def _solve(self, problem: Problem, settings: dict[str, Any]) -> Result:
        settings = {k: v for k, v in settings.items() if k not in _WITHOUT_EFFECT}
        settings = {"verbose": self.msg, "time_limit": self.timeLimit, **settings}
        if settings.pop("timeMode", "elapsed") != "elapsed":
            raise SolverError('the time limit is on the clock: timeMode must be "elapsed"')
        if "path" in settings:
            settings["program"] = settings.pop("path")
        if "presolve" in settings:
            settings["no_presolve"] = settings.pop("presolve") in (False, "0", "off", "false")
        if settings.pop("keepFiles", False):
            problem.write(f"{problem.name}-pulp.mps", program=settings.get("program"))
            settings.setdefault("solution", f"{problem.name}-pulp.sol")
        with ExitStack() as files:
            if log := settings.pop("logPath", None):  # in place of the screen, as for CBC
                settings["verbose"] = files.enter_context(open(log, "w", encoding="utf-8"))
            return solve(problem, **settings)


def _listed(options: Iterable[str]) -> dict[str, str]:
    """Read options such as "tol=1e-8", "--tol 1e-8" and "polish"."""
    pairs = (re.split(r"\s*[=\s]\s*", str(o).strip().lstrip("-"), maxsplit=1) for o in options)
    return {key.replace("-", "_"): "".join(value) for key, *value in pairs}


def _problem(lp: pulp.LpProblem, variables: list[Any], named: dict[str, Any]) -> Problem:
    constraints = named.values()
    column = {id(variable): j for j, variable in enumerate(variables)}
    starts, columns, values = [0], [], []
    for constraint in constraints:
        for variable, value in constraint.items():
            columns.append(column[id(variable)])
            values.append(value)
        starts.append(len(values))
    a = sparse.csr_array(
        (np.array(values, np.float64), np.array(columns, np.int64), np.array(starts, np.int64)),
        shape=(len(constraints), len(variables)),
    )
    return Problem(
        [lp.objective.get(variable, 0.0) for variable in variables],
        a,
        [-np.inf if c.sense == pulp.LpConstraintLE else -c.constant for c in constraints],
        [np.inf if c.sense == pulp.LpConstraintGE else -c.constant for c in constraints],
        [-np.inf if v.lowBound is None else v.lowBound for v in variables],
        [np.inf if v.upBound is None else v.upBound for v in variables],
        maximize=lp.sense == pulp.LpMaximize,
        constant=lp.objective.constant,
        name=lp.name,
        row_names=named,
        column_names=(v.name for v in variables),
    )


def _keep(result: Result, problem: Problem, variables: list[Any], constraints: list[Any]) -> None:
    x = None if result.objective is None else result.x
    rhs = np.array([-c.constant for c in constraints], dtype=np.float64)
    _assign(variables, "varValue", x)
    _assign(variables, "dj", None if x is None else result.reduced_costs)
    _assign(constraints, "pi", None if x is None else result.y)
    _assign(constraints, "slack", None if x is None else rhs - problem.A @ x)


def _assign(items: list[Any], attribute: str, values: Vector | None) -> None:
    for k, item in enumerate(items):
        setattr(item, attribute, None if values is None else float(values[k]))


# getSolver and getSolverFromDict look for a name in this list, and PuLP has no other way in.
if PDLP.name not in [solver.name for solver in pulp.apis._all_solvers]:
    pulp.apis._all_solvers.append(PDLP)
