"""Small models, each tool's form of them, and HiGHS's answers."""

from dataclasses import dataclass, replace
from functools import cached_property

import highspy
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
from numpy import inf
from scipy import sparse

import pdlp

TOLERANCE = 1e-9
# Options under which a solve only iterates, and under which it also never ends.
ITERATING = {"method": "pdhg", "no_presolve": True}
ENDLESS = {**ITERATING, "tol": 1e-300, "time_limit": 600}


def close(expected):
    return None if expected is None else pytest.approx(expected, rel=1e-6, abs=1e-6)


@dataclass(frozen=True)
class Answer:
    status: str
    objective: float
    x: np.ndarray
    y: np.ndarray
    reduced_costs: np.ndarray


def run_highs(highs):
    highs.setOptionValue("presolve", "off")  # it may not tell infeasible from unbounded
    highs.run()
    s, status = highs.getSolution(), highs.modelStatusToString(highs.getModelStatus()).lower()
    vectors = map(np.array, (s.col_value, s.row_dual, s.col_dual))
    return Answer(status, highs.getObjectiveValue(), *vectors)


def new_highs():
    highs = highspy.Highs()
    highs.silent()
    return highs


def finite(bound):
    return float(bound) if np.isfinite(bound) else None


@dataclass(frozen=True)
class Model:
    """Each row is an equation or has one bound, so every tool has one dual for it."""

    name: str
    status: str
    cost: np.ndarray
    a: np.ndarray
    row_lower: np.ndarray
    row_upper: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    maximize: bool = False
    constant: float = 0.0

    @cached_property
    def answer(self):
        answer = run_highs(self.to_highs())
        assert answer.status == self.status
        return answer

    def constraints(self, x):
        for row, lower, upper in zip(self.a, self.row_lower, self.row_upper, strict=True):
            body = sum(float(row[j]) * x[int(j)] for j in np.flatnonzero(row))
            if lower == upper:
                yield body == float(lower)
            else:
                yield body <= float(upper) if upper < inf else body >= float(lower)

    def objective(self, x):
        return sum(float(cost) * x[j] for j, cost in enumerate(self.cost)) + self.constant

    def bounds(self):
        return [(finite(lo), finite(up)) for lo, up in zip(self.lower, self.upper, strict=True)]

    def to_problem(self):
        bounds = self.row_lower, self.row_upper, self.lower, self.upper
        return pdlp.Problem(
            self.cost, self.a, *bounds, maximize=self.maximize, constant=self.constant
        )

    def to_highs(self):
        highs, a = new_highs(), sparse.csr_array(self.a)
        highs.addVars(len(self.cost), self.lower, self.upper)
        highs.changeColsCost(len(self.cost), np.arange(len(self.cost)), self.cost)
        highs.addRows(
            len(self.a), self.row_lower, self.row_upper, a.nnz, a.indptr, a.indices, a.data
        )
        highs.changeObjectiveOffset(self.constant)
        if self.maximize:
            highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        return highs

    def to_pulp(self):
        problem = pulp.LpProblem("model", pulp.LpMaximize if self.maximize else pulp.LpMinimize)
        x = [problem.add_variable(f"x{j}", *bounds) for j, bounds in enumerate(self.bounds())]
        problem += self.objective(x)
        for constraint in self.constraints(x):
            problem += constraint
        return problem, x

    def to_pyomo(self):
        m, bounds = pyo.ConcreteModel(), self.bounds()
        m.x = pyo.Var(range(len(bounds)), bounds=lambda _, j: bounds[j])
        sense = pyo.maximize if self.maximize else pyo.minimize
        m.objective = pyo.Objective(expr=self.objective(m.x), sense=sense)
        m.rows = pyo.ConstraintList()
        for constraint in self.constraints(m.x):
            m.rows.add(constraint)
        return m


def random_model(rows=9, columns=14, seed=1):
    """Feasible and bounded by construction, and with one optimum, as its numbers are random."""
    rng = np.random.default_rng(seed)
    a = rng.normal(size=(rows, columns)) * (rng.random((rows, columns)) < 0.6)
    x, i, j = rng.normal(size=columns), np.arange(rows) % 3, np.arange(columns) % 4
    lower = np.where(j < 2, x - rng.random(columns), -inf)
    upper = np.where(j % 2 == 0, x + rng.random(columns), inf)
    row_lower = np.choose(i, [a @ x, a @ x - rng.random(rows), -inf])
    row_upper = np.choose(i, [a @ x, inf, a @ x + rng.random(rows)])
    y = rng.random(rows) * np.choose(i, [-1, 1, -1])
    cost = a.T @ y + rng.random(columns) * np.choose(j, [-1, 1, -1, 0])
    return Model("minimize", "optimal", cost, a, row_lower, row_upper, lower, upper)


def two_columns(name, cost, a, row_lower, row_upper):
    arrays = (np.array(v, float) for v in (cost, a, row_lower, row_upper, [0, 0], [inf, inf]))
    return Model(name, name, *arrays)


MINIMIZE = random_model()
MAXIMIZE = replace(MINIMIZE, name="maximize", cost=-2 * MINIMIZE.cost, maximize=True)
MODELS = [
    MINIMIZE,
    MAXIMIZE,
    replace(MAXIMIZE, name="constant", constant=7.5),
    two_columns("infeasible", [1, 1], [[1, 2], [2, 1], [1, 1]], [3, 3, -inf], [inf, inf, 1]),
    two_columns("unbounded", [-1, -1], [[1, -2], [-2, 1]], [-inf, -inf], [1, 1]),
]
