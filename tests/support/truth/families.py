"""Families of small LPs that are hard on floating-point arithmetic, each in its own way."""

from dataclasses import replace
from math import inf

import numpy as np
from gmpy2 import mpq
from numpy.random import Generator

from tests.support.models import typed
from tests.support.truth.model import VERDICTS, Model


def planted(rng: Generator, most: int = 60, ties: float = 0.1, kind: str = "") -> Model:
    """Small integers around a primal-dual pair, a Farkas vector or a ray; `ties` is degeneracy."""
    m, n = rng.integers(3, min(most, rng.choice([6, 6, 12, 12, 25, 60])) + 1, 2)
    kind = kind or str(rng.choice(VERDICTS, p=[0.6, 0.2, 0.2]))
    a = rng.integers(-9, 10, (m, n)) * (rng.random((m, n)) < max(0.15, min(0.8, 4 / n))) * 1.0
    x = rng.integers(0, 10, n) * (rng.random(n) < 0.6)
    z = np.r_[x, a @ x]
    side = np.r_[np.where(x > 0, rng.choice([0, -1], n, p=[0.8, 0.2]), 1), rng.integers(-1, 2, m)]
    weight = side * rng.integers(1, 10, n + m) * (rng.random(n + m) > ties)  # > 0 at a lower bound
    room = np.where(rng.random((2, n + m)) < 0.6, inf, rng.integers(1, 20, (2, n + m)))
    room[:, n:][rng.random((2, m)) < ties] = 0
    low, high = np.where(side > 0, z, z - room[0]), np.where(side < 0, z, z + room[1])
    low[:n] = np.where((side[:n] <= 0) & (rng.random(n) < 0.8), 0, low[:n])
    c = a.T @ weight[n:] + weight[:n]
    if kind == "infeasible":  # c.x cannot be below its minimum
        return with_row(
            Model(rng.integers(-9, 10, n) * 1.0, a, low, high), c, c @ x - rng.integers(1, 9), kind
        )
    if kind == "unbounded":  # the bounds in the way of a ray are dropped
        ray = np.r_[1, rng.integers(0, 4, n - 1) * (rng.random(n - 1) < 0.4)]
        move = np.r_[ray, a @ ray]
        low[move < 0], high[move > 0] = -inf, inf
        c[0] -= c @ ray + rng.integers(1, 9)
    return Model(c, a, low, high, (kind, mpq(int(c @ x)) if kind == "optimal" else None))


def with_row(p: Model, row: np.ndarray, most: float, status: str = "") -> Model:
    truth = (status, None) if status else None
    return Model(p.c, np.vstack([p.a, row]), np.r_[p.low, -inf], np.r_[p.high, most], truth)


def rescaled(p: Model, rows: object = 0, columns: object = 0, cost: int = 0) -> Model:
    """The same model in other units; the arguments are powers of ten."""
    r, s = 10.0 ** (rows + np.zeros(len(p.a))), 10.0 ** (columns + np.zeros(len(p.c)))
    truth = p.truth and (p.truth[0], p.truth[1] and p.truth[1] * mpq(10) ** int(cost))
    parts = (
        p.c * s * 10.0**cost,
        p.a * np.outer(r, s),
        p.low * np.r_[1 / s, r],
        p.high * np.r_[1 / s, r],
    )
    return Model(*map(typed, parts), truth)


def units(rng: Generator, power: int) -> Model:
    p = planted(rng)
    return rescaled(p, *(rng.integers(-power, power + 1, size) for size in p.a.shape))


def big_m(rng: Generator) -> Model:
    """A relaxed fixed-charge model: x <= M y, with y in [0, 1] or fixed as in a search tree."""
    p = planted(rng, 15)
    (m, n), big = p.a.shape, 10.0 ** rng.integers(6, 10)
    a, y = np.block([[p.a, np.zeros((m, n))], [np.eye(n), -big * np.eye(n)]]), rng.random(n)
    return Model(
        np.r_[p.c, rng.integers(1, 100, n)],
        a,
        np.r_[p.low[:n], y > 0.9, p.low[n:], [-inf] * n],
        np.r_[p.high[:n], y > 0.1, p.high[n:], np.zeros(n)],
    )


def penalties(rng: Generator) -> Model:
    """Each row may be broken either way, at a huge price."""
    p = planted(rng, 15)
    (m, n), price = p.a.shape, 10.0 ** rng.integers(6, 13)
    return Model(
        np.r_[p.c, [price] * 2 * m],
        np.c_[p.a, np.eye(m), -np.eye(m)],
        np.insert(p.low, n, np.zeros(2 * m)),
        np.insert(p.high, n, [inf] * 2 * m),
    )


def huge_bounds(rng: Generator) -> Model:
    p, huge = planted(rng, 25, rng.choice([0.1, 0.5])), 10.0 ** rng.integers(9, 16)
    limit = np.r_[[huge] * len(p.c), [rng.choice([huge, inf])] * len(p.a)]
    truth = None if p.truth and p.truth[0] == "unbounded" else p.truth
    return Model(p.c, p.a, np.maximum(p.low, -limit), np.minimum(p.high, limit), truth)


def some_tiny_costs(rng: Generator) -> Model:
    p = planted(rng, 20)
    tiny = np.where(rng.random(len(p.c)) < 0.5, 10.0 ** -rng.integers(6, 13), 1)
    return replace(p, c=typed(p.c * tiny), truth=None)


def chain(rng: Generator) -> Model:
    """A stock grows or decays by a factor each period; the last one is wanted large or small."""
    growth = rng.choice([0.1, 0.5, 1.05, 1.5, 2, 3, 10, 100])
    n = rng.integers(3, min(60, int(15 / abs(np.log10(growth)))) + 1)
    a, use = (
        np.eye(n - 1, n, 1) - growth * np.eye(n - 1, n),
        rng.integers(0, 3, n - 1) * rng.integers(2),
    )
    below, above = [(0, 0), (inf, 0), (0, inf)][rng.integers(3)]
    low, high = np.r_[rng.integers(2), np.zeros(n - 1), -use - below], np.r_[[inf] * n, above - use]
    high[rng.choice([0, n - 1])] = rng.choice([10, 1000, inf])
    return Model(np.eye(n)[rng.choice([0, n - 1])] * rng.choice([-1, 1]), a, low, high)


def parallel(rng: Generator) -> Model:
    """Some rows come twice, with coefficients that differ from the 5th to the 10th decimal."""
    p, gap = planted(rng, 15), 10.0 ** -rng.integers(5, 11)
    n, twins = len(p.c), rng.integers(len(p.a), size=rng.integers(1, 4))
    a = typed(p.a[twins] + gap * rng.integers(-2, 3, (len(twins), n)) * (p.a[twins] != 0))
    return Model(
        p.c, np.r_[p.a, a], np.r_[p.low, p.low[n + twins]], np.r_[p.high, p.high[n + twins]]
    )


def hilbert(rng: Generator) -> Model:
    n = rng.integers(3, 13)
    a = 1 / (1 + np.add.outer(np.arange(n), np.arange(n)))
    return Model(a.sum(0), a, np.r_[np.zeros(n), a.sum(1)], np.full(2 * n, inf))


def fit(rng: Generator) -> Model:
    """The polynomial with the least largest error on noisy or smooth data."""
    n = rng.integers(2, 11)
    t = np.linspace(0, 1, rng.integers(n + 2, 26))
    y = np.round(np.sqrt(t + rng.random()) + rng.choice([0, 0.01]) * rng.normal(size=len(t)), 4)
    v, one = np.vander(typed(t * rng.choice([1, 10, 100])), n), np.ones(len(t))
    a = np.r_[np.c_[v, one], np.c_[-v, one]]
    return Model(np.eye(n + 1)[n], a, np.r_[[-inf] * n, 0, y, -y], np.full(n + 1 + len(a), inf))


def decimal(rng: Generator) -> Model:
    """Balanced transport, in amounts with cents: one equation is redundant, but only in decimal."""
    m, n = rng.integers(2, 8, 2)
    a = np.r_[np.kron(np.eye(m), np.ones(n)), np.kron(np.ones(m), np.eye(n))]
    b = a @ (rng.integers(1, 10 ** rng.integers(1, 13, m * n)) * (rng.random(m * n) < 0.6)) / 100
    return Model(
        rng.integers(1, 99, m * n) / 10, a, np.r_[np.zeros(m * n), b], np.r_[[inf] * (m * n), b]
    )


def barely(rng: Generator, sign: int) -> Model:
    """A budget on the old objective, just above or below its minimum."""
    p = planted(rng, 25, kind="optimal")
    assert p.truth
    budget = float(typed(float(p.truth[1]) + sign * 10.0 ** -rng.integers(3, 11)))
    return with_row(replace(p, c=rng.integers(-9, 10, len(p.c)) * 1.0), p.c, budget)


def int64_bounds(rng: Generator) -> Model:
    """Every missing bound is written as a number from 1e16 to 1e19, such as the largest integer."""
    p = planted(rng, 25, rng.choice([0.1, 0.5]))
    huge = rng.choice([1e16, 1e17, 1e18, float(2**63 - 1), 1e19])
    limit = np.r_[[huge] * len(p.c), [rng.choice([huge, inf])] * len(p.a)]
    truth = None if p.truth[0] == "unbounded" else p.truth
    return Model(p.c, p.a, np.maximum(p.low, -limit), np.minimum(p.high, limit), truth)


def raw_fit(rng: Generator, times: np.ndarray, degree: int) -> Model:
    """A polynomial in times that nobody centred, with the least largest or least summed error."""
    count, n = len(times), degree + 1
    y = np.round(50 + np.cumsum(rng.normal(0.5, 2, count)), 2)
    powers = np.vander(times * 1.0, n)
    errors = np.ones((count, 1)) if rng.random() < 0.5 else np.eye(count)
    a, k = np.r_[np.c_[powers, errors], np.c_[-powers, errors]], errors.shape[1]
    low = np.r_[[-inf] * n, np.zeros(k), y, -y]
    return Model(np.r_[np.zeros(n), np.ones(k)], a, low, np.full(len(low), inf))


def fit_on_years(rng: Generator) -> Model:
    degree = rng.integers(1, 6)
    return raw_fit(rng, rng.integers(1950, 2020) + np.arange(rng.integers(degree + 2, 20)), degree)


def fit_on_timestamps(rng: Generator) -> Model:
    """Unix times in seconds or milliseconds, from a second to a day apart."""
    unit, degree = [(1, 1), (1, 2), (1000, 1)][rng.integers(3)]
    steps = rng.choice([1, 60, 3600, 86400]) * np.arange(rng.integers(degree + 2, 16))
    return raw_fit(rng, unit * (rng.integers(1_500_000_000, 1_800_000_000) + steps), degree)


def shortfall(rng: Generator) -> Model:
    """Transport of up to 1e14, whose supply is right or off by a few units or cents."""
    m, n = rng.integers(2, 7, 2)
    a = np.r_[np.kron(np.eye(m), np.ones(n)), np.kron(np.ones(m), np.eye(n))]
    b = a @ rng.integers(1, 10 ** rng.integers(6, 13), m * n)
    b[0] += rng.integers(-3, 2)
    b /= rng.choice([1, 100])
    low = np.r_[np.zeros(m * n), [-inf] * m, b[m:]]
    high = np.r_[[inf] * (m * n), b[:m], b[m:] if rng.random() < 0.5 else [inf] * n]
    return Model(rng.integers(1, 99, m * n) / 10, a, low, high)


def warm_start(rng: Generator) -> Model:
    """A hard model, from the basis of its twin with other costs, which may rest on huge bounds."""
    makers = [int64_bounds, huge_bounds, big_m, penalties, chain, parallel, shortfall]
    p = makers[rng.integers(len(makers))](rng)
    costs = -p.c if rng.random() < 0.5 else rng.integers(-9, 10, len(p.c)) * 1.0
    return replace(p, earlier=replace(p, c=costs, truth=None))


FAMILIES = {
    "plain": planted,
    "degenerate": lambda rng: planted(rng, ties=0.6),
    "units 1e4": lambda rng: units(rng, 4),
    "units 1e8": lambda rng: units(rng, 8),
    "big-M rows": big_m,
    "big-M costs": penalties,
    "huge bounds": huge_bounds,
    "tiny costs": lambda rng: rescaled(planted(rng), cost=-rng.integers(6, 13)),
    "some tiny costs": some_tiny_costs,
    "huge costs": lambda rng: rescaled(planted(rng), cost=rng.integers(6, 13)),
    "tiny rhs": lambda rng: rescaled(planted(rng, 25), -9, 9, -9),
    "chains": chain,
    "parallel rows": parallel,
    "hilbert": hilbert,
    "polynomial fit": fit,
    "decimal": decimal,
    "barely feasible": lambda rng: barely(rng, 1),
    "barely infeasible": lambda rng: barely(rng, -1),
    "bounds to 1e19": int64_bounds,
    "fits on years": fit_on_years,
    "fits on timestamps": fit_on_timestamps,
    "shortfalls": shortfall,
    "warm starts": warm_start,
}


def models_of(family, count, seed):
    number = list(FAMILIES).index(family)
    return [FAMILIES[family](np.random.default_rng([seed, number, i])) for i in range(count)]
