"""Seeded models of the shapes that call for a method of their own, of every verdict."""

import numpy as np
from scipy import sparse

from tests.support.models import INF, build, matrix_of, random_problem


def around(random, matrix, spoil):
    """A model on this matrix with bounds of every kind. `spoil` is None, "sides" or "costs"."""
    rows, columns = matrix.shape
    point = random.integers(0, 4, columns) * (random.random(columns) < 0.5)

    def bounds(values, shares):
        kind = random.choice(5, len(values), p=np.divide(shares, sum(shares)))
        below, above = random.integers(0, 5, (2, len(values)))
        lower = np.select([kind == 4, kind % 2 == 1], [values, values - below], -INF)
        return lower, np.select([kind == 4, kind >= 2], [values, values + above], INF)

    def multipliers(lower, upper):
        drawn = random.integers(-9, 10, len(lower)) * (random.random(len(lower)) < 0.9)
        return drawn * np.isfinite(np.where(drawn > 0, lower, upper))

    lower, upper = bounds(point, (0.05, 6, 1, 3, 0.2))
    row_lower, row_upper = bounds(matrix @ point, (0.1, 2, 2, 1, 3 if rows < columns else 0.02))
    cost = matrix.T @ multipliers(row_lower, row_upper) + multipliers(lower, upper)
    if spoil == "costs":
        cost = random.integers(-5, 6, columns)
    if spoil == "sides":
        lower, upper = np.maximum(lower, point - 4), np.minimum(upper, point + 4)
        shift = (
            random.integers(-1, 2, rows) * (random.random(rows) < 0.1) * 10.0 * abs(matrix).sum(1)
        )
        row_lower, row_upper = row_lower + shift, row_upper + shift
    sense = ("min", "max")[random.integers(2)]
    cost = cost if sense == "min" else -cost
    return build(cost, matrix, row_lower, row_upper, lower, upper, sense=sense, offset=3.0)


def spoiling(seed):
    return (None, None, None, "sides", "costs")[seed % 5]


def scattered(random, rows, columns, per_column):
    count = per_column * columns
    places = (random.integers(rows, size=count), np.repeat(np.arange(columns), per_column))
    matrix = sparse.csc_array((random.choice([-3.0, -1, 1, 1, 2], count), places), (rows, columns))
    matrix.eliminate_zeros()
    return matrix


def network(seed, nodes=120, arcs=1300):
    """A network in disguise: its rows and columns are scaled, some by negative factors."""
    random = np.random.default_rng(seed)
    tails = random.integers(nodes + 1, size=arcs)
    heads = (tails + random.integers(1, nodes + 1, arcs)) % (nodes + 1)
    entries = (np.repeat([1.0, -1.0], arcs), (np.r_[tails, heads], np.tile(np.arange(arcs), 2)))
    matrix = sparse.csr_array(entries, (nodes + 1, arcs))[: nodes + seed % 2]
    factors = [random.choice([-2, -1, 1, 1, 0.5], count) for count in matrix.shape]
    return around(
        random, sparse.csc_array(matrix * factors[0][:, None] * factors[1]), spoiling(seed)
    )


def wide(seed, rows=40, columns=2500):
    random = np.random.default_rng(seed)
    return around(random, scattered(random, rows, columns, 6), spoiling(seed))


def cover(seed, rows=80, columns=4000):
    """Set covering, whose columns have no upper bound."""
    random = np.random.default_rng(seed)
    matrix = abs(scattered(random, rows, columns, 5)).sign()
    return build(random.integers(10, 300, columns), matrix, np.full(rows, 50.0), np.full(rows, INF))


def tall(seed, rows=500, columns=30):
    random = np.random.default_rng(seed)
    return around(random, scattered(random, columns, rows, 7).T.tocsc(), spoiling(seed))


def linked(seed, rows=600):
    """A band with a few columns through all its rows, like capacities over a time series."""
    random = np.random.default_rng(seed)
    band = sparse.diags_array([1.0, -2.0, 1.0], offsets=[0, 1, 3], shape=(rows, rows + 3))
    through = sparse.csc_array(random.integers(1, 4, (rows, 3)).astype(float))
    return around(random, sparse.hstack([band, through], format="csc"), spoiling(seed))


def dense(seed, rows=60, columns=300):
    random = np.random.default_rng(seed)
    matrix = sparse.csc_array(random.integers(-4, 5, (rows, columns)).astype(float))
    return around(random, matrix, spoiling(seed))


def blocks(seed):
    """Small awkward models side by side, with dependent rows among them."""
    parts = [matrix_of(random_problem(seed + k, "rank_deficient", 12)) for k in range(30)]
    return around(np.random.default_rng(seed), sparse.block_diag(parts, "csc"), spoiling(seed))
