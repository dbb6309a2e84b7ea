"""The tests that SciPy, CVXPY and PuLP run on their own solvers, run on pdlp at its defaults."""

import inspect

import pulp
import pytest
from cvxpy.tests import solver_test_helpers as cvxpy_tests
from pulp.tests import test_pulp as pulp_tests
from scipy.optimize.tests import test_linprog as scipy_tests

import pdlp

SCIPY_FAILURES = {
    "test_callback": "as under HiGHS, there is no callback with each iterate",
    "test_integrality_without_highs": "integers are refused, where HiGHS solves for them",
}


class TestScipy(scipy_tests.LinprogCommonTests):
    method = "highs"
    options = {}  # noqa: RUF012 (the suite's own way)

    @pytest.fixture(autouse=True)
    def ours(self, monkeypatch, request):
        monkeypatch.setattr(scipy_tests, "linprog", pdlp.linprog)
        if reason := SCIPY_FAILURES.get(request.node.name):
            request.applymarker(pytest.mark.xfail(reason=reason, strict=True))


CVXPY_TESTS = [
    test
    for suite in (cvxpy_tests.StandardTestLPs, cvxpy_tests.StandardTestInfeasibleProblems)
    for name, test in inspect.getmembers(suite)
    if name.startswith("test_lp_") and name != "test_lp_7"  # which is for the solver SDPA alone
]
assert len(CVXPY_TESTS) == 10


@pytest.mark.parametrize("test", CVXPY_TESTS, ids=lambda test: test.__name__)
def test_cvxpy(test):
    test(solver=pdlp.cvxpy.PDLP())


PULP_INTEGER_TESTS = {
    *("mip", "mip_floats_objective", "export_dict_MIP", "feasibility_only", "initial_value"),
    *("fixed_value", "integer_infeasible", "integer_infeasible_2"),
}


class TestPulp(pulp_tests.BaseSolverTest.PuLPTest):
    solveInst = pdlp.pulp.PDLP

    @pytest.fixture(autouse=True)
    def integers_are_refused(self, request):
        if request.node.name.removeprefix("test_") in PULP_INTEGER_TESTS:
            request.applymarker(pytest.mark.xfail(raises=pulp.PulpSolverError, strict=True))
