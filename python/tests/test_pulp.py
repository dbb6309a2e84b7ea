import signal
from pathlib import Path

import pulp
import pytest
from models import ENDLESS, ITERATING, MINIMIZE, TOLERANCE, close

from pdlp.pulp import PDLP


def test_agrees_with_highs(model):
    (problem, x), want = model.to_pulp(), model.answer
    status = problem.solve(PDLP(msg=False, tol=TOLERANCE))
    assert pulp.LpStatus[status].lower() == want.status
    if want.status != "optimal":
        assert [v.varValue for v in x] == [None, None]
        return
    rows = problem.constraints()
    assert problem.objective.value() == close(want.objective)
    assert [v.varValue for v in x] == close(want.x)
    assert [v.dj for v in x] == close(want.reduced_costs)
    assert [row.pi for row in rows] == close(want.y)
    assert [row.slack for row in rows] == close([-row.value() for row in rows])


def test_a_limit_is_not_optimal():
    problem, x = MINIMIZE.to_pulp()
    assert problem.solve(PDLP(msg=False, iteration_limit=1, **ITERATING)) == pulp.LpStatusNotSolved
    assert x[0].varValue is not None


def test_warm_start():
    problem, _ = MINIMIZE.to_pulp()
    solver = PDLP(msg=False, warmStart=True)
    problem.solve(solver, tol=TOLERANCE, method="pdlp")
    assert solver.result.summary["iterations"] > 0
    assert problem.solve(solver) == pulp.LpStatusOptimal
    assert solver.result.summary["iterations"] == 0


def test_integers_need_consent():
    problem = pulp.LpProblem("pick", pulp.LpMaximize)
    x = problem.add_variable("x", 0, 2.5, pulp.LpInteger)
    problem += x
    with pytest.raises(pulp.PulpSolverError, match="mip=False"):
        problem.solve(PDLP(msg=False))
    assert problem.solve(PDLP(mip=False, msg=False)) == pulp.LpStatusOptimal
    assert x.varValue == 2.5


def test_no_objective():
    problem = pulp.LpProblem("any")
    x = problem.add_variable("x")
    problem += 2 * x == 3
    assert problem.solve(PDLP(msg=False)) == pulp.LpStatusOptimal
    assert x.varValue == close(1.5)


def test_available():
    assert PDLP().available()
    assert not PDLP(program="no-such-program").copy().available()


@pytest.mark.parametrize("kind", ["sos1", "sos2"])
def test_special_ordered_sets_need_consent(kind):
    problem, x = MINIMIZE.to_pulp()
    getattr(problem, kind)["set"] = {x[0]: 1, x[1]: 2, x[2]: 3}
    with pytest.raises(pulp.PulpSolverError, match="special ordered sets"):
        problem.solve(PDLP(msg=False))
    assert problem.solve(PDLP(mip=False, msg=False)) == pulp.LpStatusOptimal


def test_the_usual_arguments_survive_a_dict():
    usual = {"gapRel": 0.1, "gapAbs": 1, "maxNodes": 5, "threads": 1, "presolve": False}
    usual |= {"logPath": "a.log", "keepFiles": True, "path": "pdlp", "warmStart": True}
    solver = PDLP(timeLimit=60, options=["tol=1e-9", "--method pdlp", "polish"], **usual)
    again = pulp.getSolverFromDict(solver.toDict()).copy()
    assert again.toDict() == solver.toDict()
    problem, _ = MINIMIZE.to_pulp()
    assert problem.solve(again) == pulp.LpStatusOptimal
    assert again.result.summary["method"] == "pdlp"
    assert again.result.summary["gap"] <= 1e-9
    assert "optimal" in Path("a.log").read_text()
    assert "x13" in Path("model-pulp.mps").read_text()
    assert "x13" in Path("model-pulp.sol").read_text()


def test_a_conflict_has_the_users_names():
    problem, solver = pulp.LpProblem("short"), PDLP(msg=False)
    coal, gas = problem.add_variable("coal", 0, 4), problem.add_variable("gas", 0, 3)
    problem += coal + gas >= 9, "demand"
    assert problem.solve(solver) == pulp.LpStatusInfeasible
    assert {b["name"] for b in solver.result.summary["conflict"]} == {"demand", "coal", "gas"}


def test_ctrl_c_leaves_the_best_point():
    problem, x = MINIMIZE.to_pulp()

    def press(progress):
        if progress.iterations > 0:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        problem.solve(PDLP(msg=False, progress=press, **ENDLESS))
    assert problem.status == pulp.LpStatusNotSolved
    assert x[0].varValue is not None
