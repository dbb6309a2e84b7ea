"""A solver for CVXPY: problem.solve(solver=pdlp.cvxpy.PDLP())."""

from typing import Any, cast

import numpy as np
from cvxpy import error, settings
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from ._arrays import Vector
from ._errors import SolverError
from ._problem import Problem
from ._result import Result
from ._solve import solve

_STATUSES = {
    "optimal": settings.OPTIMAL,
    "infeasible": settings.INFEASIBLE,
    "unbounded": settings.UNBOUNDED,
    "infeasible_or_unbounded": settings.INFEASIBLE_OR_UNBOUNDED,
    "time_limit": settings.USER_LIMIT,
    "iteration_limit": settings.USER_LIMIT,
    "interrupted": settings.USER_LIMIT,
}


class PDLP(ConicSolver):
    """Solves what CVXPY can reduce to a linear program.

    Further arguments of problem.solve are the options of pdlp.solve.
    problem.solver_stats.extra_stats is the Result. For an infeasible problem, the constraints'
    dual values are the certificate.
    """

    BOUNDED_VARIABLES = True

    def name(self) -> str:
        return "PDLP_GO"  # CVXPY has "PDLP" for OR-Tools

    def import_solver(self) -> None:
        """There is nothing to import: a missing program is reported by the solve."""

    def cite(self, data: Any) -> str:
        return (
            "@inproceedings{applegate2021practical,\n"
            "  title = {Practical Large-Scale Linear Programming "
            "using Primal-Dual Hybrid Gradient},\n"
            "  author = {Applegate, David and others},\n"
            "  booktitle = {Advances in Neural Information Processing Systems},\n"
            "  year = {2021}\n"
            "}"
        )

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Result] | None = None,
    ) -> Result:
        if solver_opts.keys() & {"maximize", "minimize"}:  # CVXPY has rewritten the objective.
            raise error.SolverError("in CVXPY, only Maximize and Minimize set the sense")
        # The rows are A x = b, and then A x <= b.
        b, lower, upper = data[settings.B], data[settings.LOWER_BOUNDS], data[settings.UPPER_BOUNDS]
        problem = Problem(
            data[settings.C],
            data[settings.A],
            np.where(np.arange(b.size) < data[self.DIMS].zero, b, -np.inf),
            b,
            -np.inf if lower is None else lower,
            np.inf if upper is None else upper,
            constant=data[settings.OFFSET],
        )
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}
        cache = {} if solver_cache is None else solver_cache
        if warm_start and self.name() in cache:
            options = {"x0": cache[self.name()].x, "y0": cache[self.name()].y, **options}
        try:
            result = solve(problem, verbose=verbose, **options)
        except KeyboardInterrupt as interrupt:
            if getattr(stopped := vars(interrupt).get("result"), "objective", None) is not None:
                cache[self.name()] = cast(Result, stopped)  # The next solve goes on from there.
            raise
        except SolverError as failure:
            raise error.SolverError(str(failure)) from failure
        if result.objective is not None:
            cache[self.name()] = result
        return result

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = ConicSolver.apply(self, problem)
        data[settings.OFFSET] = inverse_data[settings.OFFSET]  # the gap is relative to the whole
        return data, inverse_data

    def invert(self, solution: Result, inverse_data: Any) -> Solution:
        status = _STATUSES.get(solution.status, settings.SOLVER_ERROR)
        statistics = {
            settings.SOLVE_TIME: solution.summary["seconds"]["total"],
            settings.NUM_ITERS: solution.summary.get("iterations", 0),
            settings.EXTRA_STATS: solution,
        }
        if status not in settings.SOLUTION_PRESENT:
            failure = failure_solution(status, statistics)
            if solution.dual_ray is not None:
                failure.dual_vars = self._duals(solution.dual_ray, inverse_data)
            return failure
        if solution.y is None:
            return failure_solution(settings.SOLVER_ERROR, statistics)
        values = {inverse_data[self.VAR_ID]: solution.x}
        duals = self._duals(solution.y, inverse_data)
        return Solution(status, solution.objective, values, duals, statistics)

    def _duals(self, by_row: Vector, inverse_data: Any) -> Any:
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        return utilities.get_dual_values(0 - by_row, utilities.extract_dual_value, constraints)
