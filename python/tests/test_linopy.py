import logging
import runpy
import signal
from pathlib import Path

import linopy
import numpy as np
import pandas as pd
import pytest
from models import ENDLESS, TOLERANCE, close

import pdlp

EXAMPLE = Path(__file__).parents[2] / "examples" / "energy.py"
HIGHS = {"solver_name": "highs", "log_to_console": False, "io_api": "direct"}
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")  # of linopy and PyPSA


def farm(sense="max", land=10):
    """It has every kind of row, with masked and removed labels among them."""
    m, crops = linopy.Model(), pd.Index(["wheat", "oats", "rice", "maize"], name="crop")

    def by_crop(*values):
        return pd.Series(values, crops)

    m.add_variables(name="gone")
    mask = by_crop(True, True, False, True)
    area = m.add_variables(0, 7, coords=[crops], name="area", mask=mask)
    m.remove_variables("gone")
    m.add_constraints(area.sum() <= land, name="land")
    m.add_constraints(area >= by_crop(1, 2, 0, -np.inf), name="contract", mask=mask)
    m.add_constraints((by_crop(2, -1, 0, -1.5) * area).sum() == 1, name="rotation")
    profit = (by_crop(5, 1, 9, 3) * area).sum()
    m.add_objective(profit if sense == "max" else -profit, sense=sense)
    return m


@pytest.mark.parametrize("sense", ["max", "min"])
def test_agrees_with_highs(sense):
    ours, theirs = farm(sense), farm(sense)
    assert pdlp.linopy.solve(ours, tol=TOLERANCE) == theirs.solve(**HIGHS) == ("ok", "optimal")
    assert ours.objective.value == close(theirs.objective.value)
    np.testing.assert_allclose(ours.solution["area"], theirs.solution["area"], atol=1e-6)
    for name, constraint in ours.constraints.items():
        np.testing.assert_allclose(constraint.dual, theirs.constraints[name].dual, atol=1e-6)


def test_a_conflict_has_the_users_names(caplog):
    with caplog.at_level(logging.WARNING, "pdlp"):
        assert pdlp.linopy.solve(farm(land=2)) == ("warning", "infeasible")
    assert '"land" <= 2' in caplog.text
    assert '"contract[oats]" >= 2' in caplog.text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda m: m.add_variables(binary=True), "integer"),
        (lambda m: m.add_variables(0, 3, integer=True), "integer"),
        (lambda m: m.add_variables(1, 3, semi_continuous=True), "semi-continuous"),
        (
            lambda m: m.add_sos_constraints(
                m.add_variables(0, 1, [pd.RangeIndex(2, name="k")]), 1, "k"
            ),
            "ordered",
        ),
        (lambda m: m.add_objective((m["area"] * m["area"]).sum(), overwrite=True), "quadratic"),
    ],
)
def test_refuses_what_is_not_linear(change, message):
    change(m := farm())
    with pytest.raises(pdlp.SolverError, match=message):
        pdlp.linopy.solve(m)


@pytest.fixture(scope="module")
def example():
    return runpy.run_path(str(EXAMPLE))


def test_the_example_has_the_objective_and_prices_of_highs(example, capsys):
    ours, theirs = example["build"](hours=48), example["build"](hours=48)
    example["plan"](ours, tol=TOLERANCE)
    theirs.optimize(**HIGHS, include_objective_constant=False)
    assert f"optimal: {theirs.objective / 1e6:.1f} million" in capsys.readouterr().out
    assert theirs.global_constraints.mu["CO2"] < -1  # so that there is a price to compare
    assert type(ours.model) is linopy.Model
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-7)
    for table in (
        lambda n: n.buses_t.marginal_price,
        lambda n: n.generators.p_nom_opt,
        lambda n: n.global_constraints.mu,
    ):
        np.testing.assert_allclose(table(ours), table(theirs), rtol=1e-5, atol=1e-3)


def test_ctrl_c_leaves_the_best_point_in_the_network(example):
    def press(progress):
        if progress.iterations > 0:
            signal.raise_signal(signal.SIGINT)

    def fix_the_lines(network, snapshots):
        assert len(snapshots) == 2
        network.model.add_constraints(network.model["Line-s_nom"] == 90, name="corridors")

    network = example["build"](hours=4)
    with pytest.raises(KeyboardInterrupt):
        pdlp.linopy.optimize(
            network,
            network.snapshots[:2],
            extra_functionality=fix_the_lines,
            include_objective_constant=False,
            progress=press,
            solver_options=ENDLESS,
        )
    assert network.model.termination_condition == "user_interrupt"
    assert network.model.constraints["corridors"].dual.notnull().all()
    assert network.is_solved
