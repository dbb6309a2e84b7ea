"""Big LPs of the kinds that first-order solvers are chosen for, on made-up data.

supply, matching and heat follow the formulations of Oliver Hinder's large-scale LP test problems.
`python bench/families.py supply 300 30 300 out.lpb` writes one.
"""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.sparse.linalg import cg
from scipy.spatial import KDTree

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "python/src"))

import pdlp

INF = np.inf
Indices = NDArray[np.int32]
Shape = tuple[int, ...]


class Sheet:
    """Collects a model in blocks of columns, rows and entries, which broadcast."""

    def __init__(self) -> None:
        self.column_data: list[list[NDArray[Any]]] = []
        self.row_data: list[list[NDArray[Any]]] = []
        self.entries: list[list[NDArray[Any]]] = []

    def columns(
        self, shape: Shape, cost: ArrayLike = 0, lower: ArrayLike = 0, upper: ArrayLike = INF
    ) -> Indices:
        return extend(self.column_data, shape, cost, lower, upper)

    def rows(self, shape: Shape, lower: ArrayLike = -INF, upper: ArrayLike = INF) -> Indices:
        return extend(self.row_data, shape, lower, upper)

    def add(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        self.entries.append([a.ravel() for a in np.broadcast_arrays(rows, columns, values)])

    def problem(self) -> pdlp.Problem:
        (i, j, values), (cost, lower, upper), (row_lower, row_upper) = (
            [np.concatenate(parts) for parts in zip(*blocks, strict=True)]
            for blocks in (self.entries, self.column_data, self.row_data)
        )
        a = sparse.csr_array((values.astype(float), (i, j)), shape=(len(row_lower), len(cost)))
        a.eliminate_zeros()
        return pdlp.Problem(cost, a, row_lower, row_upper, lower, upper)


def extend(blocks: list[list[NDArray[Any]]], shape: Shape, *fields: ArrayLike) -> Indices:
    first = sum(len(block[0]) for block in blocks)
    blocks.append([np.broadcast_to(field, shape).ravel() for field in fields])
    return np.arange(first, first + len(blocks[-1][0]), dtype=np.int32).reshape(shape)


def supply(goods: int, depots: int, stores: int, factories: int = 5) -> Sheet:
    """Goods go from factories through depots, which share a soft capacity, to stores."""
    random, s = np.random.default_rng(1), Sheet()
    factory_at = random.random((goods, factories, 1, 2))
    depot_at, store_at = random.random((depots, 2)), random.random((stores, 2))
    demand = random.poisson(100 * np.exp(random.normal(size=(goods, 1))), (goods, stores))
    into = s.columns((goods, factories, depots), np.linalg.norm(factory_at - depot_at, axis=-1))
    out = s.columns((goods, depots, stores), np.linalg.norm(depot_at[:, None] - store_at, axis=-1))
    overtime = s.columns((depots,), 0.3)
    output = s.rows((goods, factories), upper=demand.sum(1, keepdims=True) / factories)
    s.add(output[..., None], into)
    balance = s.rows((goods, depots), 0, 0)
    s.add(balance[:, None], into)
    s.add(balance[..., None], out, -1)
    s.add(s.rows((goods, stores), demand)[:, None], out)
    capacity = s.rows((depots,), upper=0.95 * demand.sum() / depots)
    s.add(capacity, into)
    s.add(capacity, overtime, -1)
    return s


def matching(treated: int, controls: int, covariates: int = 8, near: int = 10) -> Sheet:
    """Each treated unit takes one near control, and the moments of the two groups must agree."""
    random, s = np.random.default_rng(2), Sheet()
    a, b = random.normal(size=(treated, covariates)), random.normal(0.1, 1, (controls, covariates))
    distance, who = KDTree(b).query(a, near)
    edge, used = s.columns((treated, near), distance), s.columns((controls,), upper=1)
    s.add(s.rows((treated, 1), 1, 1), edge)
    link = s.rows((controls,), 0, 0)
    s.add(link[who], edge)
    s.add(link, used, -1)
    p, q = np.triu_indices(covariates)
    of_a, of_b = (np.hstack([v, v[:, p] * v[:, q]]) for v in (a, b))
    target, room = of_a.mean(0), treated**-0.5
    s.add(s.rows(target.shape, target - room, target + room), used[:, None], of_b / treated)
    return s


def energy(nodes: int, hours: int) -> Sheet:
    """Capacity expansion: wind, sun, gas under a carbon cap, two kinds of storage, and lines."""
    random, s = np.random.default_rng(3), Sheet()
    t, grid, weather = np.arange(hours), (nodes, hours), np.zeros((nodes, hours))
    for h in t[1:]:
        gust = random.normal() + random.normal(size=nodes)
        weather[:, h] = 0.97 * weather[:, h - 1] + 0.17 * gust
    wind = 1 / (1 + np.exp(1 - 1.6 * weather))
    clearness = random.uniform(0.4, 0.9, (nodes, hours // 24 + 1))[:, t // 24]
    sun = np.maximum(0, np.sin((t % 24 - 6) * np.pi / 12)) * clearness
    daily = 1 + 0.2 * np.sin((t % 24 - 9) * np.pi / 12)
    load = random.uniform(500, 8000, (nodes, 1)) * (daily + 0.03 * random.normal(size=grid))
    balance = s.rows(grid, load, load)

    def build(price: float, count: int = nodes) -> Indices:
        return s.columns((count, 1), price * (hours / 8760) * random.uniform(0.9, 1.1, (count, 1)))

    def limited(
        capacity: Indices, cost: float = 0, share: NDArray[Any] | int = 1, lower: float = 0
    ) -> Indices:
        shape = (len(capacity), hours)
        use, row = s.columns(shape, cost, lower), s.rows(shape, upper=0)
        s.add(row, use)
        s.add(row, capacity, -share)
        return use

    s.add(balance, limited(build(110e3), 0.015, wind.round(4)))
    s.add(balance, limited(build(45e3), 0.01, sun.round(4)))
    gas = limited(build(48e3), 60)
    s.add(balance, gas)
    s.add(s.rows((1, 1), upper=0.03 * load.sum()), gas, 0.45)
    s.add(balance, s.columns(grid, 1e4))
    for power, store, efficiency in ((20e3, 13e3, 0.96), (150e3, 200, 0.62)):
        converter = build(power)
        charge, release, level = limited(converter), limited(converter, 0.01), limited(build(store))
        s.add(balance, charge, -1)
        s.add(balance, release)
        row = s.rows(grid, 0, 0)
        s.add(row, level)
        s.add(row, np.roll(level, 1, 1), -1)
        s.add(row, charge, -efficiency)
        s.add(row, release, 1 / efficiency)
    start = np.r_[np.arange(nodes), np.arange(0, nodes, 2)]
    end = (start + np.r_[np.ones(nodes, int), np.full(len(start) - nodes, 3)]) % nodes
    line = build(15e3, len(start))
    flow, back = limited(line, lower=-INF), s.rows((len(start), hours), 0)
    s.add(back, flow)
    s.add(back, line)
    s.add(balance[start], flow, -1)
    s.add(balance[end], flow)
    return s


def transport(points: int) -> Sheet:
    """Optimal transport between two clouds in the plane, with masses that sum to 1."""
    random, s = np.random.default_rng(4), Sheet()
    a, b = random.random((points, 1, 2)), random.normal(0.5, 0.2, (points, 2))
    mass = random.dirichlet(np.full(points, 5.0), 2)
    plan = s.columns((points, points), ((a - b) ** 2).sum(-1))
    s.add(s.rows((points,), mass[0], mass[0])[:, None], plan)
    s.add(s.rows((points,), mass[1], mass[1]), plan)
    return s


def heat(side: int, sites: int = 100, sensors: int = 250) -> Sheet:
    """The least heat, at candidate sites in a cube, that explains some measured temperatures."""
    random, s, n = np.random.default_rng(5), Sheet(), side**3
    second = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side))
    laplace: Any = sparse.kronsum(sparse.kronsum(second, second), second).tocoo()
    candidates, measured = random.choice(n, sites, False), random.choice(n, sensors, False)
    source, lower, upper = np.zeros(n), np.full(n, -INF), np.full(n, INF)
    source[candidates[:5]] = random.uniform(50, 150, 5)
    truth, _ = cg(laplace.tocsr(), source, rtol=1e-14)
    lower[measured] = upper[measured] = truth[measured]
    temperature, row = s.columns((n,), 0, lower, upper), s.rows((n,), 0, 0)
    s.add(row[laplace.row], temperature[laplace.col], laplace.data)
    s.add(row[candidates], s.columns((sites,), 1), -1)
    return s


FAMILIES: dict[str, Callable[..., Sheet]] = {
    family.__name__: family for family in (supply, matching, energy, transport, heat)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("sizes", type=int, nargs="+")
    parser.add_argument("out", type=Path)
    arguments = parser.parse_args()
    FAMILIES[arguments.family](*arguments.sizes).problem().write(arguments.out)
