import cvxpy as cp
import numpy as np
import pytest
from models import MINIMIZE, TOLERANCE, close

from pdlp.cvxpy import PDLP


def to_cvxpy(model):
    x = cp.Variable(len(model.cost), bounds=[model.lower, model.upper])
    sense = cp.Maximize if model.maximize else cp.Minimize
    return cp.Problem(sense(model.objective(x)), list(model.constraints(x)))


def compare_with_highs(build):
    ours, theirs = build(), build()
    ours.solve(solver=PDLP(), tol=TOLERANCE)
    theirs.solve(solver=cp.HIGHS, presolve="off")
    assert ours.status == theirs.status
    assert ours.value == close(theirs.value)
    if ours.status == cp.OPTIMAL:
        assert ours.solution.opt_val == close(theirs.value)
        for got, want in zip(ours.variables(), theirs.variables(), strict=True):
            assert got.value == close(want.value)
        for got, want in zip(ours.constraints, theirs.constraints, strict=True):
            assert got.dual_value == close(want.dual_value)
    return ours.status


def test_agrees_with_highs(model):
    assert compare_with_highs(lambda: to_cvxpy(model)) == model.status


def test_atoms_and_matrix_variables():
    def build():
        rng, x = np.random.default_rng(2), cp.Variable((3, 2))
        misfit = cp.sum(cp.abs(rng.normal(size=(8, 3)) @ x - rng.normal(size=(8, 2))))
        return cp.Problem(cp.Minimize(misfit), [cp.sum(x, axis=0) == 1, x <= 0.6])

    assert compare_with_highs(build) == cp.OPTIMAL


def test_no_constraints():
    x = cp.Variable(bounds=[1, 2])
    assert cp.Problem(cp.Maximize(x + 1)).solve(solver=PDLP()) == close(3)


@pytest.mark.parametrize("sense", ["maximize", "minimize"])
def test_no_option_sets_the_sense(sense):
    with pytest.raises(cp.SolverError, match="sense"):
        cp.Problem(cp.Maximize(cp.Variable(bounds=[1, 2]))).solve(solver=PDLP(), **{sense: True})


def test_warm_start():
    problem, solver = to_cvxpy(MINIMIZE), PDLP()
    problem.solve(solver=solver, tol=TOLERANCE)
    assert problem.solver_stats.num_iters > 0
    problem.solve(solver=solver)
    assert problem.solver_stats.num_iters == 0


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_a_limit_is_not_optimal():
    problem = to_cvxpy(MINIMIZE)
    problem.solve(solver=PDLP(), iteration_limit=1, no_presolve=True)
    assert problem.status == cp.USER_LIMIT


def test_refuses_what_is_not_linear():
    x, n = cp.Variable(2), cp.Variable(integer=True)
    for objective in (cp.norm(x - 1), cp.sum_squares(x), cp.abs(n)):
        with pytest.raises(cp.SolverError):
            cp.Problem(cp.Minimize(objective)).solve(solver=PDLP())
