"""HiGHS: its four LP solvers, and its MPS reader."""

from pathlib import Path

import highspy
import numpy as np

from model import Answer, Clock, Model, Settings


def new_highs(settings: Settings) -> highspy.Highs:
    highs = highspy.Highs()
    # By default HiGHS drops entries under 1e-9, which would change the model.
    common: Settings = {"output_flag": False, "small_matrix_value": 1e-12}
    for name, value in (common | settings).items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name}={value}")
    return highs


def solve(model: Model, tolerance: float, settings: Settings, clock: Clock) -> Answer:
    """Settings are options of HiGHS."""
    tolerances: Settings = {
        "kkt_tolerance": tolerance,
        "pdlp_optimality_tolerance": tolerance,
        "ipm_optimality_tolerance": tolerance,
    }
    if settings["solver"] == "simplex":
        tolerances = {}  # A vertex is as exact as it can be.
    highs = new_highs(tolerances | settings)
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = model.matrix.shape
    lp.col_cost_, lp.offset_ = model.cost, model.constant
    lp.col_lower_, lp.col_upper_ = model.lower, model.upper
    lp.row_lower_, lp.row_upper_ = model.row_lower, model.row_upper
    lp.a_matrix_.start_ = model.matrix.indptr
    lp.a_matrix_.index_ = model.matrix.indices
    lp.a_matrix_.value_ = model.matrix.data
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refuses the model")

    with clock():
        highs.run()

    status, info, point = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
    return Answer(
        status=highs.modelStatusToString(status).lower(),
        iterations=max(
            info.simplex_iteration_count,
            info.ipm_iteration_count,
            info.pdlp_iteration_count,
        ),
        x=np.array(point.col_value),
        y=np.array(point.row_dual),
        reduced_costs=np.array(point.col_dual),
    )


def read(path: Path, clock: Clock) -> None:
    highs = new_highs({})
    with clock():
        status = highs.readModel(str(path))
    if status == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS cannot read {path}")
