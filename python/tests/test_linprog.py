import numpy as np
import pytest
from models import MINIMIZE, TOLERANCE, close
from scipy import optimize, sparse

import pdlp


def arguments(model):
    equal = model.row_lower == model.row_upper
    sign = np.where(model.row_upper < np.inf, 1, -1)
    a, b = sign[:, None] * model.a, np.where(sign > 0, model.row_upper, -model.row_lower)
    cost = -model.cost if model.maximize else model.cost
    return cost, sparse.coo_array(a[~equal]), b[~equal], a[equal], b[equal], model.bounds()


def test_linprog_agrees_with_highs(model):
    got = pdlp.linprog(*arguments(model), tol=TOLERANCE)
    want = optimize.linprog(*arguments(model), method="highs", options={"presolve": False})
    assert (got.status, got.success, got.message) == (want.status, want.success, model.status)
    for field in ("x", "fun", "slack", "con"):
        assert got[field] == close(want[field])
    for part in ("ineqlin", "eqlin", "lower", "upper"):
        assert got[part].marginals == close(want[part].marginals)
        assert got[part].residual == close(want[part].residual)


@pytest.mark.parametrize(
    "bounds", [(1, 2), [(1, 2)], [(1, None), (None, 2)], optimize.Bounds(1, 2)]
)
def test_forms_of_bounds(bounds):
    assert pdlp.linprog([1, -1], bounds=bounds).x == close([1, 2])


def test_marginals_of_a_maximum_belong_to_the_bounds_that_hold():
    got = pdlp.linprog([3, -2], bounds=(1, 5), maximize=True)
    assert (got.x, got.fun) == (close([5, 1]), close(13))
    assert (got.lower.marginals, got.upper.marginals) == (close([0, -2]), close([3, 0]))


def test_a_model_larger_than_the_pipe():
    n = 20_000
    b = np.arange(n) % 7 + 1.0
    assert pdlp.linprog(-np.ones(n), 2 * sparse.eye_array(n), b).x == close(b / 2)


def test_scipy_options(capsys):
    options = {"maxiter": 40, "disp": True, "presolve": False}
    got = pdlp.linprog(*arguments(MINIMIZE), options=options, method="pdhg")
    assert (got.status, got.nit, got.x.size) == (1, 40, MINIMIZE.cost.size)
    assert "dual objective" in capsys.readouterr().err


@pytest.mark.parametrize(
    "more",
    [
        {"method": "highs"},
        {"method": "HiGHS-IPM", "integrality": 0},
        {"method": "pdlp", "integrality": [0, 0], "callback": None},
        {"options": {"primal_feasibility_tolerance": 1e-8, "ipm_optimality_tolerance": 1e-9}},
        {"options": {"mip_rel_gap": 0.1, "maxiter": None, "time_limit": np.inf, "threads": 1}},
        {"bounds": [], "A_eq": np.zeros((0, 2)), "b_eq": []},
    ],
)
def test_takes_what_scipy_takes(more):
    assert pdlp.linprog([-5, -4], [[2, 1], [1, 2]], [10, 8], **more).fun == pytest.approx(-28, 1e-5)


def test_scipy_tolerances_are_met():
    options = {"dual_feasibility_tolerance": 1e-11, "method": "pdlp"}
    summary = pdlp.linprog(*arguments(MINIMIZE), options=options).pdlp.summary
    assert max(summary["primal_residual"], summary["dual_residual"]) <= 1e-11


@pytest.mark.parametrize("limit", ["maxiter", "time_limit"])
def test_a_limit_of_zero(limit):
    got = pdlp.linprog(*arguments(MINIMIZE), options={limit: 0})
    assert (got.status, got.nit) == (1, 0)


@pytest.mark.parametrize("pair", [(np.inf, np.inf), (-np.inf, -np.inf), (1e30, None), (2, 1)])
def test_impossible_bounds_are_infeasible(pair):
    assert pdlp.linprog([1, 1], bounds=[(0, 1), pair]).status == 2


@pytest.mark.parametrize("bad", [{"spam": 1}, {"maxiter": -1}, {"dual_feasibility_tolerance": -1}])
def test_a_bad_option_is_a_warning_as_in_scipy(bad):
    with pytest.warns(optimize.OptimizeWarning, match=next(iter(bad))) as caught:
        assert pdlp.linprog([1], options=bad).success
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("bad", "error", "message"),
    [
        ({"A_ub": [[1, 2, 3]], "b_ub": [1]}, ValueError, "A_ub has 3 columns"),
        ({"A_ub": [1, 2], "b_ub": [1]}, ValueError, "A_ub must have two dimensions"),
        ({"A_eq": [[1, 2]]}, ValueError, "go together"),
        ({"A_eq": [[1, np.inf]], "b_eq": [1]}, ValueError, "A_eq has an entry"),
        ({"A_eq": [[1, 2]], "b_eq": [np.nan]}, ValueError, "b_eq is NaN"),
        ({"A_eq": [[1, 2]], "b_eq": [1, 2]}, ValueError, "b_eq has shape"),
        ({"bounds": [(0, 1)] * 3}, ValueError, "bounds has shape"),
        ({"x0": [1]}, ValueError, "x0 has 1 entries"),
        ({"toll": 1e-3}, pdlp.SolverError, "did you mean tol"),
        ({"method": "newton"}, ValueError, "want halpern"),
        ({"integrality": [0, 1]}, ValueError, "linear programs only"),
        ({"callback": print}, NotImplementedError, "progress="),
        ({"A_ub": [[1j, 1]], "b_ub": [1]}, ValueError, "complex"),
        ({"program": "no-such-program"}, pdlp.SolverError, "PDLP_PROGRAM"),
    ],
)
def test_bad_arguments(bad, error, message):
    with pytest.raises(error, match=message):
        pdlp.linprog([1, 1], **bad)
