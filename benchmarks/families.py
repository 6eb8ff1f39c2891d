"""Write seeded LPs of the shapes that applications produce, as MPS files.

Public collections hold few of these: dense data fitting, networks, long time series.
`--size` scales the number of nonzeros about linearly.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from numpy.random import Generator
from scipy import sparse

INF = np.inf
eye, kron = sparse.eye_array, sparse.kron


@dataclass
class Lp:
    """Minimise cost . x with row_lower <= matrix x <= row_upper and lower <= x <= upper."""

    cost: Any
    matrix: Any
    row_lower: Any
    row_upper: Any
    lower: Any = 0.0
    upper: Any = INF


FAMILIES: dict[str, Callable[[Generator, float], Lp]] = {}


def family(build: Callable[[Generator, float], Lp]) -> Callable[[Generator, float], Lp]:
    FAMILIES[build.__name__.replace("_", "-")] = build
    return build


def runs(*parts: tuple[int, Any]) -> np.ndarray:
    return np.concatenate([np.broadcast_to(value, count) for count, value in parts]).astype(float)


def marginals(n: int) -> Any:
    return sparse.vstack([kron(eye(n), np.ones((1, n))), kron(np.ones((1, n)), eye(n))])


def network(rng: Generator, nodes: int, degree: int) -> Any:
    """Node-arc incidence of a random graph whose first `nodes` arcs form a ring."""
    tails = np.tile(np.arange(nodes), degree)
    hops = np.r_[np.ones(nodes, int), rng.integers(1, nodes, nodes * (degree - 1))]
    arcs = np.arange(len(tails))
    entries = (
        runs((len(arcs), 1), (len(arcs), -1)),
        (np.r_[tails, (tails + hops) % nodes], np.r_[arcs, arcs]),
    )
    return sparse.coo_array(entries)


def previous(periods: int) -> Any:
    return eye(periods, k=-1)


@family
def transport(rng: Generator, size: float) -> Lp:
    n = int(500 * size**0.5)
    cost = ((rng.random((n, 1, 2)) - rng.random((1, n, 2))) ** 2).sum(axis=2).ravel()
    supply = rng.integers(1, 100, n)
    sides = np.r_[supply, rng.permutation(supply)]
    return Lp(cost, marginals(n), sides, sides)


@family
def assignment(rng: Generator, size: float) -> Lp:
    n = int(500 * size**0.5)
    return Lp(rng.integers(1, 1000, n * n), marginals(n), 1, 1)


@family
def min_cost_flow(rng: Generator, size: float) -> Lp:
    nodes = int(15000 * size)
    matrix = network(rng, nodes, 8)
    capacity = rng.integers(10, 200, matrix.shape[1])
    sides = matrix @ (rng.integers(0, capacity) * (rng.random(len(capacity)) < 0.05))
    return Lp(rng.integers(1, 1000, len(capacity)), matrix, sides, sides, upper=capacity)


@family
def multicommodity(rng: Generator, size: float) -> Lp:
    nodes, goods = int(250 * size), 30
    incidence = network(rng, nodes, 4)
    arcs = incidence.shape[1]
    flows = rng.integers(1, 20, (goods, arcs)) * (rng.random((goods, arcs)) < 0.03)
    sides = (incidence @ flows.T).T.ravel()
    capacity = flows.sum(axis=0) + rng.integers(5, 30, arcs)
    matrix = sparse.vstack([kron(eye(goods), incidence), kron(np.ones((1, goods)), eye(arcs))])
    cost = np.tile(rng.integers(1, 100, arcs), goods)
    return Lp(cost, matrix, np.r_[sides, np.full(arcs, -INF)], np.r_[sides, capacity])


@family
def quantile_regression(rng: Generator, size: float) -> Lp:
    n, k = int(10000 * size), 30
    data = rng.normal(size=(n, k))
    observed = data @ rng.normal(size=k) + rng.standard_t(3, n)
    matrix = sparse.hstack([sparse.csc_array(data), eye(n), -eye(n)])
    return Lp(
        runs((k, 0), (n, 0.8), (n, 0.2)), matrix, observed, observed, runs((k, -INF), (2 * n, 0))
    )


@family
def minimax_fit(rng: Generator, size: float) -> Lp:
    n, k = int(10000 * size), 40
    data = rng.normal(size=(n, k))
    observed = data @ rng.normal(size=k) + rng.uniform(-1, 1, n)
    matrix = np.c_[np.r_[data, -data], -np.ones(2 * n)]
    return Lp(runs((k, 0), (1, 1)), matrix, -INF, np.r_[observed, -observed], -INF)


@family
def cvar_portfolio(rng: Generator, size: float) -> Lp:
    n, k = int(5000 * size), 100
    returns = rng.normal(0, 0.01, (n, 5)) @ rng.normal(0.5, 0.3, (5, k)) + rng.normal(
        5e-4, 0.02, (n, k)
    )
    losses = sparse.hstack([sparse.csc_array(returns), np.ones((n, 1)), eye(n)])
    matrix = sparse.vstack([losses, runs((k, 1), (n + 1, 0))[None]])
    cost = runs((k, 0), (1, 1), (n, 1 / (0.05 * n)))
    lower, upper = runs((k, 0), (1, -INF), (n, 0)), runs((k, 0.1), (n + 1, INF))
    return Lp(cost, matrix, runs((n, 0), (1, 1)), runs((n, INF), (1, 1)), lower, upper)


@family
def basis_pursuit(rng: Generator, size: float) -> Lp:
    m, n = int(300 * size**0.5), int(1000 * size**0.5)
    data = rng.normal(size=(m, n))
    observed = data @ (rng.normal(size=n) * (rng.random(n) < 0.05))
    return Lp(1, np.c_[data, -data], observed, observed)


@family
def dense_packing(rng: Generator, size: float) -> Lp:
    n = int(700 * size**0.5)
    return Lp(-rng.random(n), rng.normal(0.1, 1, (n, n)), -INF, rng.uniform(1, 2, n), upper=10)


@family
def set_cover(rng: Generator, size: float) -> Lp:
    m, n, per_column = 600, int(60000 * size), 8
    entries = (rng.integers(0, m, n * per_column), np.repeat(np.arange(n), per_column))
    matrix = sparse.csc_array((np.ones(n * per_column), entries)).sign()
    return Lp(rng.integers(10, 30, n), matrix, 1, INF)


@family
def production_plan(rng: Generator, size: float) -> Lp:
    """Make and stock products, week by week, on shared machines; lost sales are dear."""
    weeks, products, machines = 52, int(400 * size), int(40 * size)
    n = weeks * products
    hours = sparse.random_array((machines, products), density=3 / machines, rng=rng)
    season = 1 + 0.5 * np.sin(np.arange(weeks)[:, None] / 8 - 1.5 + rng.random(products))
    demand = (season * rng.integers(0, 100, (weeks, products))).round().ravel()
    stock = kron(previous(weeks) - eye(weeks), eye(products))
    matrix = sparse.block_array([[eye(n), stock, eye(n)], [kron(eye(weeks), hours), None, None]])
    cost = runs(
        (n, rng.uniform(5, 6, n)), (n, np.tile(rng.uniform(0.1, 1, products), weeks)), (n, 50)
    )
    capacity = np.tile(hours @ np.full(products, 55), weeks)
    return Lp(cost, matrix, np.r_[demand, np.full(len(capacity), -INF)], np.r_[demand, capacity])


@family
def make_or_buy(rng: Generator, size: float) -> Lp:
    """Meet demand from one line, from stock, or by buying at a high price."""
    weeks, products = 50, int(200 * size)
    n = weeks * products
    hours = kron(np.ones((1, products)), eye(weeks)) @ sparse.diags_array(
        rng.uniform(1, 2, n).round(2)
    )
    stock = kron(eye(products), previous(weeks) - eye(weeks))
    matrix = sparse.block_array([[eye(n), stock, eye(n)], [hours, None, None]])
    cost, demand = (
        runs((n, rng.uniform(10, 15, n).round(2)), (n, 0.5), (n, 40)),
        rng.integers(50, 151, n),
    )
    return Lp(
        cost, matrix, runs((n, demand), (weeks, -INF)), runs((n, demand), (weeks, 155 * products))
    )


@family
def energy_expansion(rng: Generator, size: float) -> Lp:
    """Size the wind, sun, gas and storage of regions in a ring, and run them hour by hour."""
    hours, regions = int(1500 * size), 5
    n, clock = hours * regions, np.arange(hours)[:, None]
    gusts = np.apply_along_axis(
        np.convolve, 0, rng.normal(size=(hours, regions)), np.ones(24) / 5, "same"
    )
    wind = np.clip(0.35 + 0.25 * gusts, 0, 1).round(3)
    sun = (np.clip(np.sin(clock * np.pi / 12), 0, 1) * rng.uniform(0.4, 1, (hours, regions))).round(
        3
    )
    load = (100 + 20 * np.sin(clock * np.pi / 12 - 1) + rng.normal(0, 5, (hours, regions))).ravel()
    one, each = eye(n), kron(np.ones((hours, 1)), eye(regions))
    ring = kron(eye(hours), eye(regions, k=1) + eye(regions, k=1 - regions) - eye(regions))
    level = kron(previous(hours) + eye(hours, k=hours - 1) - eye(hours), eye(regions))
    # Columns: wind, sun, gas, charge, discharge, level, flow; then the four capacities.
    rows = [
        [one, one, one, -one, one, None, ring] + [None] * 4,
        [None] * 3 + [0.9 * one, -one / 0.9, level] + [None] * 5,
    ]
    for use, capacity, share in (
        (0, 7, wind),
        (1, 8, sun),
        (2, 9, 1),
        (3, 10, 0.25),
        (4, 10, 0.25),
        (5, 10, 1),
    ):
        rows.append([None] * 11)
        rows[-1][use], rows[-1][capacity] = (
            one,
            -sparse.diags_array(runs((n, np.ravel(share)))) @ each,
        )
    build = np.repeat([12, 5, 6, 1.5], regions) * hours * rng.uniform(0.9, 1.1, 4 * regions)
    cost = runs((2 * n, 0.01), (n, 90), (4 * n, 0), (4 * regions, build))
    lower, upper = (
        runs((6 * n, 0), (n, -40), (4 * regions, 0)),
        runs((6 * n, INF), (n, 40), (4 * regions, INF)),
    )
    return Lp(
        cost,
        sparse.block_array(rows),
        runs((n, load), (n, 0), (6 * n, -INF)),
        runs((n, load), (7 * n, 0)),
        lower,
        upper,
    )


@family
def image_denoising(rng: Generator, size: float) -> Lp:
    """Least absolute error plus total variation on a square grid."""
    side = int(110 * size**0.5)
    n, step = side * side, eye(side - 1, side, k=1) - eye(side - 1, side)
    blocks = np.kron(rng.random((side // 10 + 1,) * 2), np.ones((10, 10)))[:side, :side]
    terms = sparse.vstack([eye(n), kron(step, eye(side)), kron(eye(side), step)])
    m = terms.shape[0]
    sides = runs((n, blocks.ravel() + rng.normal(0, 0.1, n)), (m - n, 0))
    weights = runs((n, 1), (m - n, 0.8))
    return Lp(
        np.r_[np.zeros(n), weights, weights],
        sparse.hstack([terms, eye(m), -eye(m)]),
        sides,
        sides,
        runs((n, -INF), (2 * m, 0)),
    )


@family
def markov_decisions(rng: Generator, size: float) -> Lp:
    """The value function of a discounted process whose moves stay near each state."""
    states, actions, outcomes = int(4000 * size), 5, 4
    m = states * actions
    origin = np.repeat(np.arange(states), actions)
    target = (np.repeat(origin, outcomes) + rng.integers(-30, 31, m * outcomes)) % states
    moves = sparse.csc_array(
        (rng.dirichlet(np.ones(outcomes), m).ravel(), (np.repeat(np.arange(m), outcomes), target))
    )
    return Lp(1, kron(eye(states), np.ones((actions, 1))) - 0.95 * moves, rng.random(m), INF, -INF)


def write(lp: Lp, path: Path) -> None:
    matrix = sparse.csc_array(lp.matrix, dtype=float)
    matrix.eliminate_zeros()
    m, n = matrix.shape
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = m, n
    model.col_cost_, model.col_lower_, model.col_upper_ = (
        runs((n, v)) for v in (lp.cost, lp.lower, lp.upper)
    )
    model.row_lower_, model.row_upper_ = runs((m, lp.row_lower)), runs((m, lp.row_upper))
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = (
        matrix.indptr,
        matrix.indices,
        matrix.data,
    )
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.passModel(model)
    highs.writeModel(str(path))
    print(f"{path.name}: {m} rows, {n} columns, {matrix.nnz} nonzeros")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--size", type=float, default=1.0)
    parser.add_argument("--only", default="", help="write the families whose name contains this")
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    for name, build in FAMILIES.items():
        if args.only in name:
            write(build(np.random.default_rng(args.seed), args.size), args.folder / f"{name}.mps")
