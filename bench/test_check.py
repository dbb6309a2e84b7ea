"""The yardstick's own judge, and the models that it generates."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, sparse

from check import judge
from families import FAMILIES
from model import Answer, Model, toy_model


def answer(x, y, reduced_costs=()):
    return Answer("optimal", 0, *(np.array(v, float) for v in (x, y, reduced_costs)))


def with_row(model, entries, lower, upper):
    return replace(
        model,
        matrix=sparse.csc_matrix(sparse.vstack([model.matrix, [entries]])),
        row_lower=np.r_[model.row_lower, lower],
        row_upper=np.r_[model.row_upper, upper],
    )


@pytest.mark.parametrize(
    ("x", "y", "verdict"),
    [
        ([2, 1], [1.4, 0.2], "strict"),
        ([2, 1.001], [1.4, 0.2], "none"),
        ([2, 1], [-1.4, -0.2], "none"),
        ([2, np.nan], [1.4, 0.2], "none"),
        ([2], [1.4, 0.2], "none"),
    ],
)
def test_only_the_optimum_passes(x, y, verdict):
    assert judge(toy_model(), answer(x, y), 1e-6) == verdict


def test_a_loose_cap_excuses_rows_under_the_paper_alone():
    capped = with_row(toy_model(), [1, 1], -np.inf, 1e12)
    assert judge(capped, answer([0, 0], [0, 0, 0]), 1e-6) == "paper"
    assert judge(capped, answer([2, 1], [1.4, 0.2, 0]), 1e-6) == "strict"


def test_a_penalty_excuses_columns_under_the_paper_alone():
    # Minimise 1e12 b - a with a - b <= 5: the optimum is -5, and the origin is not one.
    cost, bound = np.array([-1, 1e12]), np.array([5.0])
    matrix = sparse.csc_matrix([[1.0, -1.0]])
    model = replace(
        toy_model(), matrix=matrix, cost=cost, row_lower=-np.inf * bound, row_upper=bound
    )
    assert judge(model, answer([0, 0], [0]), 1e-6) == "paper"
    assert judge(model, answer([5, 0], [-1]), 1e-6) == "strict"


@pytest.mark.parametrize(
    ("family", "sizes"),
    [
        ("supply", (3, 4, 5)),
        ("matching", (50, 2000, 2)),
        ("energy", (4, 30)),
        ("transport", (9,)),
        ("heat", (5, 10, 20)),
    ],
)
def test_simplex_passes_on_each_family(family, sizes, tmp_path):
    FAMILIES[family](*sizes).problem().write(tmp_path / "model.lpb")
    model = Model.load(tmp_path / "model.lpb")
    rows = model.matrix.shape[0]
    limits = np.r_[model.row_upper, -model.row_lower]
    finite = np.isfinite(limits)
    a = sparse.vstack([model.matrix, -model.matrix], format="csr")[finite]
    result = optimize.linprog(model.cost, a, limits[finite], bounds=np.c_[model.lower, model.upper])
    duals = np.zeros(2 * rows)
    duals[finite] = result.ineqlin.marginals
    assert judge(model, answer(result.x, duals[:rows] - duals[rows:]), 1e-6) == "strict"
