import io
import signal
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from models import ENDLESS, ITERATING, MAXIMIZE, MINIMIZE, TOLERANCE, close, run_highs
from scipy import sparse

import pdlp

POWER = Path(__file__).parents[2] / "examples" / "power.lp"


def assert_agrees(got, want):
    assert got.status == want.status
    assert (got.primal_ray is not None) == (want.status == "unbounded")
    if want.status == "optimal":
        for field in ("objective", "x", "y", "reduced_costs"):
            assert getattr(got, field) == close(getattr(want, field))


def highs_on(model, **changes):
    return run_highs(replace(model, **changes).to_highs())


def test_agrees_with_highs(model):
    got = pdlp.solve(model.to_problem(), tol=TOLERANCE)
    assert_agrees(got, model.answer)
    assert (got.dual_ray is not None) == (model.status == "infeasible")


def test_repeated_entries_are_summed_in_a_copy():
    a = sparse.csr_matrix(([1.0, 1.0, 3.0], [1, 0, 1], [0, 3]), shape=(1, 2))
    assert pdlp.solve(pdlp.Problem([0, -1], a, row_upper=8)).x == close([0, 2])
    assert a.indices.tolist() == [1, 0, 1]


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0)])
def test_empty_models(shape):
    problem = pdlp.Problem(1, np.zeros(shape), constant=3)
    problem.write("empty.lpb")
    got = pdlp.solve(pdlp.read("empty.lpb"))
    assert (got.objective, got.y.size, got.x.size) == (3, *shape)


def test_attributes_may_be_changed():
    problem = MINIMIZE.to_problem()
    problem.cost, problem.maximize = list(MAXIMIZE.cost), True
    assert_agrees(pdlp.solve(problem, tol=TOLERANCE), MAXIMIZE.answer)
    problem.lower[0] = np.nan
    with pytest.raises(pdlp.SolverError, match='column "C0" has bounds'):
        pdlp.solve(problem)


def test_an_option_overrides_the_sense():
    problem = pdlp.Problem([5, 4], [[2, 1], [1, 2]], row_upper=[10, 8], maximize=True)
    assert pdlp.solve(problem, minimize=True).objective == close(0)
    assert pdlp.solve(problem, maximize=False, minimize=False).objective == close(28)
    with pdlp.Solver(problem, minimize=np.True_) as solver:
        assert solver.solve().objective == pdlp.solve(solver.problem).objective == close(0)
    for unclear in ({"maximize": False}, {"maximize": True, "minimize": True}):
        with pytest.raises(pdlp.SolverError, match="minimize"):
            pdlp.solve(problem, **unclear)


def test_warm_start():
    want = MINIMIZE.answer
    assert pdlp.solve(MINIMIZE.to_problem(), x0=want.x, y0=want.y).summary["iterations"] == 0


def test_basis_and_ranges_agree_with_highs():
    problem, highs = MINIMIZE.to_problem(), MINIMIZE.to_highs()
    got = pdlp.solve(problem, ranging=True, basis="a.bas")
    run_highs(highs)
    words = {"kBasic": "basic", "kLower": "lower", "kUpper": "upper", "kZero": "free"}
    basis, (_, ranging) = highs.getBasis(), highs.getRanging()
    assert got.column_status == [words[status.name] for status in basis.col_status]
    assert [s == "basic" for s in got.row_status] == [s.name == "kBasic" for s in basis.row_status]
    ends = np.column_stack([ranging.col_cost_dn.value_, ranging.col_cost_up.value_])
    np.testing.assert_allclose(got.cost_range, ends[: problem.cost.size], rtol=1e-7)
    assert got.row_lower_range.shape == got.row_upper_range.shape == (9, 2)

    pair = got.column_status, got.row_status
    for start in ({"basis0": got}, {"basis0": pair}, {"warm_start": "a.bas"}):
        again = pdlp.solve(problem, **start)
        assert (again.summary["iterations"], again.summary["pivots"]) == (0, 0)
        assert again.x == close(got.x)
    (member,) = pdlp.solve_batch(problem, cost=[2 * problem.cost], ranging=np.True_)
    np.testing.assert_allclose(member.cost_range, 2 * got.cost_range, rtol=1e-7)


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"basis0": (["up"] * 14, ["basic"] * 9)}, '"up" is not basic'),
        ({"basis0": pdlp.Result("optimal")}, "no basis"),
        ({"basis": True}, "no switch"),
        ({"x0": np.zeros(14), "warm_start": "a.json"}, "excludes"),
    ],
)
def test_bad_starts_and_files(bad, message):
    with pytest.raises(ValueError, match=message):
        pdlp.solve(MINIMIZE.to_problem(), **bad)


def test_files_are_in_the_callers_folder(monkeypatch):
    problem = MINIMIZE.to_problem()
    pdlp.solve(problem)
    Path("später").mkdir()
    monkeypatch.chdir("später")
    pdlp.solve(problem, tol=TOLERANCE, solution=Path("a.json"), report="a.html", checkpoint="state")
    assert {"a.json", "a.html"} <= {path.name for path in Path().iterdir()}
    assert pdlp.solve(problem, warm_start="a.json").summary["iterations"] == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_does_not_lose_the_answer():
    with pytest.raises(pdlp.SolverError, match="cannot write") as caught:
        pdlp.solve(MINIMIZE.to_problem(), solution="/dev/full")
    assert caught.value.result.status == "optimal"


@pytest.mark.parametrize("name", ["a.lpb", "a.mps.gz", "a.lp", "no-extension"])
def test_write_and_read(name):
    n = 3000  # which makes an .lpb file of several blocks
    names = {"row_names": [f"é{i}" for i in range(n)], "column_names": [f"x{j}" for j in range(n)]}
    a = sparse.diags_array(np.arange(1.0, n + 1))
    problem = pdlp.Problem(np.arange(1, n + 1), a, row_upper=2, upper=5, maximize=True, **names)
    if name == "a.lp":
        problem.row_names = [f"r{i}" for i in range(n)]
    problem.write(name)
    again = pdlp.read(Path(name))
    assert (again.A != problem.A).nnz == 0
    for field in ("cost", "lower", "upper", "row_lower", "row_upper", "maximize", *names):
        assert np.array_equal(getattr(again, field), getattr(problem, field))


def test_read_tells_of_faults():
    Path("a.lp").write_text("max\n x\nst\n r: 2 x <= 3\ngeneral\n x\nend\n")
    with pytest.warns(pdlp.SolverWarning, match="relaxed"):
        assert pdlp.read("a.lp").column_names == ["x"]
    Path("b.lp").write_text("max\n x\nst\n r: x y\n")
    with pytest.raises(pdlp.SolverError, match=r"b\.lp:4"):
        pdlp.read("b.lp")
    with pytest.raises(FileNotFoundError):
        pdlp.read("c.lp")


def test_progress_and_log():
    seen, log = [], io.StringIO()
    got = pdlp.solve(pdlp.read(POWER), method="pdlp", progress=seen.append, verbose=log)
    assert [p.phase for p in seen[:3]] == ["presolve", "setup", "iterate"]
    assert seen[0].gap is None
    assert seen[-1].gap < seen[3].gap
    assert 0 < seen[-1].iterations <= got.summary["iterations"]
    assert "Status      optimal" in log.getvalue()


def stopping_with(action):
    def progress(p):
        if p.iterations >= 100:
            progress.at = p.iterations
            action()

    return progress


def throw(error):
    raise error


def test_the_callback_stops_the_solve():
    progress = stopping_with(lambda: throw(StopIteration))
    got = pdlp.solve(MINIMIZE.to_problem(), progress=progress, **ENDLESS)
    assert (got.status, got.summary["iterations"]) == ("interrupted", progress.at)
    with pytest.raises(ZeroDivisionError):
        pdlp.solve(MINIMIZE.to_problem(), progress=stopping_with(lambda: 1 / 0), **ENDLESS)
    assert pdlp.solve(MINIMIZE.to_problem()).status == "optimal"


def test_solver_follows_its_updates():
    problem, rng, changes = MINIMIZE.to_problem(), np.random.default_rng(3), {}
    with pdlp.Solver(problem, tol=TOLERANCE) as solver:
        assert_agrees(solver.solve(), MINIMIZE.answer)
        for name, sign in (("cost", 0.01), ("lower", -1), ("upper", 1), ("row_lower", -1)):
            old = getattr(MINIMIZE, name)
            changes[name] = old + 0.1 * sign * rng.random(old.size)
            solver.update(**{name: changes[name]})
            assert_agrees(solver.solve(), highs_on(MINIMIZE, **changes))
        solver.update(row_upper={0: -1e3})
        assert solver.solve().status == "infeasible"
    assert np.array_equal(problem.cost, MINIMIZE.cost)
    with pytest.raises(pdlp.SolverError, match="closed"):
        solver.solve()


def test_a_solver_is_not_for_its_own_callback():
    solver = pdlp.Solver(MINIMIZE.to_problem(), progress=lambda _: solver.update(cost=0))
    with solver, pytest.raises(pdlp.SolverError, match="its own progress"):
        solver.solve()


def test_solver_starts_from_its_last_point():
    with pdlp.Solver(pdlp.read(POWER), method="pdlp") as solver:
        first = solver.solve()
        assert solver.solve().summary["iterations"] < first.summary["iterations"] / 4
        solver.update(upper={"gas_18": 0})
        assert solver.solve().summary["conflict"][0]["name"] == "demand_18"


@pytest.mark.parametrize(
    ("bad", "error"),
    [
        ({"upper": [1, 2]}, ValueError),
        ({"upper": -np.inf}, ValueError),
        ({"upper": {0: np.nan}}, ValueError),
        ({"upper": {99: 1}}, IndexError),
        ({"upper": {"absent": 1}}, KeyError),
    ],
)
def test_a_bad_update_changes_nothing(bad, error):
    with pdlp.Solver(MINIMIZE.to_problem(), tol=TOLERANCE) as solver:
        with pytest.raises(error):
            solver.update(cost=0, **bad)
        assert_agrees(solver.solve(), MINIMIZE.answer)


@pytest.mark.parametrize("from_base", [False, True])
def test_batch_agrees_with_highs(from_base):
    rng, members = np.random.default_rng(4), 40
    cost = MAXIMIZE.cost * rng.uniform(0.99, 1.01, (members, MAXIMIZE.cost.size))
    row_upper = MAXIMIZE.row_upper + rng.random((members, len(MAXIMIZE.a)))
    row_upper[7, 0] = -1e3
    got = pdlp.solve_batch(
        MAXIMIZE.to_problem(), cost=cost, row_upper=row_upper, from_base=from_base, tol=1e-10
    )
    for result, c, b in zip(got, cost, row_upper, strict=True):
        assert_agrees(result, highs_on(MAXIMIZE, cost=c, row_upper=b))
    assert -1e3 in [bound["bound"] for bound in got[7].summary["conflict"]]


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({}, "at least one"),
        ({"cost": np.ones(14)}, "a row for each member"),
        ({"cost": np.ones((2, 14)), "upper": np.ones((3, 14))}, r"want \(2, 14\)"),
        ({"lower": np.full((2, 14), np.inf)}, r"lower\[0, 0\] cannot be inf"),
        ({"cost": np.ones((2, 14)), "checkpoint": "state"}, "of solve alone"),
    ],
)
def test_bad_batches(bad, message):
    with pytest.raises(ValueError, match=message):
        pdlp.solve_batch(MINIMIZE.to_problem(), **bad)


def test_ctrl_c_keeps_the_members_so_far():
    press = stopping_with(lambda: signal.raise_signal(signal.SIGINT))
    cost = np.tile(MINIMIZE.cost, (100, 1))
    with pytest.raises(KeyboardInterrupt) as caught:
        pdlp.solve_batch(MINIMIZE.to_problem(), cost=cost, progress=press, **ENDLESS)
    results = caught.value.result
    assert [r.status for r in results] == ["interrupted"] * 100
    assert (results[0].x.size, results[-1].x) == (14, None)


def test_limits_apply_to_each_solve_and_member():
    problem, limit = MINIMIZE.to_problem(), {"iteration_limit": 5, **ITERATING}
    with pdlp.Solver(problem, **limit) as solver:
        results = [solver.solve(), solver.solve()]
    results += pdlp.solve_batch(problem, cost=[problem.cost] * 2, **limit)
    assert [(r.status, r.summary["iterations"]) for r in results] == [("iteration_limit", 5)] * 4
