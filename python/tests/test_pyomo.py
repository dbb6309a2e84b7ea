import numpy as np
import pyomo.environ as pyo
import pytest
from models import MINIMIZE, TOLERANCE, close
from pyomo.common.errors import ApplicationError


def solve(m, **options):
    solver = pyo.SolverFactory("pdlp")
    assert solver.available()
    return solver.solve(m, options={"tol": TOLERANCE, **options}, load_solutions=False)


def test_agrees_with_highs(model):
    m, want = model.to_pyomo(), model.answer
    m.dual, m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.ipopt_zL_out = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.ipopt_zU_out = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    results = solve(m)
    assert results.solver.termination_condition == want.status
    if want.status == "optimal":
        m.solutions.load_from(results)
        assert pyo.value(m.objective) == close(want.objective)
        assert [x.value for x in m.x.values()] == close(want.x)
        assert [m.dual[row] for row in m.rows.values()] == close(want.y)
        assert [m.rc[x] for x in m.x.values()] == close(want.reduced_costs)
        # JuMP takes these as the duals of the two bounds.
        for suffix, bound in ((m.ipopt_zL_out, model.lower), (m.ipopt_zU_out, model.upper)):
            rests = np.isclose(want.x, bound)
            assert [suffix[x] for x in m.x.values()] == close(want.reduced_costs * rests)


@pytest.mark.parametrize("limit", [{"iteration_limit": 1}, {"time_limit": 1e-9}])
def test_a_limit_is_not_optimal(limit):
    results = solve(MINIMIZE.to_pyomo(), presolve=False, **limit)
    assert results.solver.termination_condition == "maxIterations"


def test_a_second_solve_starts_from_the_first():
    m = MINIMIZE.to_pyomo()
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    m.solutions.load_from(solve(m))
    assert "; 0 iterations" in solve(m, tol=1e-6).solver.message


def test_relaxed_integers_are_a_warning_unless_asked_for():
    m = MINIMIZE.to_pyomo()
    m.x[3].domain = pyo.Integers
    results = solve(m)
    assert results.solver.status == "warning"
    assert not pyo.check_optimal_termination(results)
    assert "relax=1" in results.solver.message
    assert pyo.check_optimal_termination(solve(m, relax=True))


def test_a_nonlinear_model_is_refused_by_name(caplog):
    m = MINIMIZE.to_pyomo()
    m.circle = pyo.Constraint(expr=m.x[0] ** 2 + m.x[1] ** 2 <= 9)
    with pytest.raises(ApplicationError):
        pyo.SolverFactory("pdlp").solve(m, symbolic_solver_labels=True)
    assert 'nonlinear constraint "circle"' in caplog.text
