"""HiGHS judges our bases and our ranges, through the files that the command writes."""

import csv
import json
import os
import subprocess
from pathlib import Path

import highspy
import numpy as np
import pytest

import pdlp

Status = highspy.HighsBasisStatus

NETLIB = """25fv47 80bau3b adlittle agg bandm bnl2 boeing1 capri cre-a cycle degen2 e226 etamacro
fit1d ganges grow15 ken-07 maros modszk1 nesm pds-02 perold pilot4 scfxm3 seba shell stair
stocfor2 tuff woodw"""


def solve(model, *flags):
    subprocess.run([pdlp.find_program(), "solve", model, "--quiet", *flags], check=True)


def new_highs():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("solver", "simplex")
    return highs


def basis_in(path, model):
    """Reads the MPS basis format."""
    columns = {
        name: Status.kLower if lower > -np.inf else Status.kZero
        for name, lower in zip(model.col_names_, model.col_lower_, strict=True)
    }
    rows = dict.fromkeys(model.row_names_, Status.kBasic)
    for code, column, *row in map(str.split, path.read_text().splitlines()[1:-1]):
        columns[column] = Status.kUpper if code == "UL" else Status.kBasic
        if row:
            rows[row[0]] = Status.kUpper if code == "XU" else Status.kLower
    basis = highspy.HighsBasis()
    basis.col_status, basis.row_status = list(columns.values()), list(rows.values())
    return basis


@pytest.mark.parametrize("name", NETLIB.split())
def test_highs_has_little_to_do_from_our_basis(name, tmp_path):
    if not os.environ.get("PDLP_DATA"):
        pytest.skip("PDLP_DATA is not set")
    model = Path(os.environ["PDLP_DATA"], "netlib", f"{name}.mps.gz")
    solve(model, "--basis", tmp_path / "b.bas", "--solution", tmp_path / "s.json")
    highs = new_highs()
    highs.readModel(str(model))
    assert highs.setBasis(basis_in(tmp_path / "b.bas", highs.getLp())) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    assert highs.getInfo().simplex_iteration_count <= 2
    ours = json.loads((tmp_path / "s.json").read_text())["objective"]
    assert ours == pytest.approx(highs.getInfo().objective_function_value, rel=1e-10)


@pytest.mark.parametrize("seed", range(10))
def test_ranges_agree_with_highs(seed, tmp_path):
    # Random real numbers make a model nondegenerate.
    random, rows, columns = np.random.default_rng(seed), 12, 20
    highs = new_highs()
    highs.addVars(columns, np.zeros(columns), random.uniform(2, 5, columns))
    highs.changeColsCost(columns, np.arange(columns), random.normal(size=columns))
    point = random.uniform(0.5, 1.5, columns)
    for i in range(rows):
        used, values = random.choice(columns, 8, replace=False), random.normal(size=8)
        at = values @ point[used]
        lower, upper = [(at, at), (-np.inf, at + 1), (at - 1, np.inf)][i % 3]
        highs.addRow(lower, upper, 8, used, values)
    if seed % 2:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    highs.writeModel(str(tmp_path / "m.mps"))
    highs.run()
    theirs = highs.getRanging()[1]

    solve(tmp_path / "m.mps", "--ranging", tmp_path / "r.csv")
    with (tmp_path / "r.csv").open() as file:
        ours = np.array([(line["from"], line["to"]) for line in csv.DictReader(file)], dtype=float)
    costs = np.transpose([theirs.col_cost_dn.value_, theirs.col_cost_up.value_])[:columns]
    np.testing.assert_allclose(ours[:columns], costs, rtol=1e-7)
    # For a row that is not on its bound, HiGHS ranges the activity instead.
    active = np.array([status != Status.kBasic for status in highs.getBasis().row_status])
    bounds = np.transpose([theirs.row_bound_dn.value_, theirs.row_bound_up.value_])
    assert active.sum() > rows // 3
    np.testing.assert_allclose(ours[columns:][active], bounds[active], rtol=1e-7)
