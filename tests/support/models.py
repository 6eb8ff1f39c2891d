"""Seeded random models, small enough for thousands of them and awkward on purpose."""

import dataclasses

import numpy as np
from scipy import sparse

from simplexd import Problem

INF = np.inf
FAMILIES = ("degenerate", "rank_deficient", "free", "boxed", "empty", "wild", "sparse", "decimal")


def build(cost, matrix, row_lower, row_upper, lower=0.0, upper=INF, **fields):
    shape = (len(row_lower), len(cost))
    columns = sparse.csc_array(matrix if sparse.issparse(matrix) else np.reshape(matrix, shape))
    columns.sort_indices()
    return Problem(
        cost=cost,
        lower=np.broadcast_to(lower, len(cost)),
        upper=np.broadcast_to(upper, len(cost)),
        row_lower=row_lower,
        row_upper=row_upper,
        column_start=columns.indptr,
        row_index=columns.indices,
        coefficients=columns.data,
        **fields,
    )


def matrix_of(problem):
    parts = (problem.coefficients.copy(), problem.row_index.copy(), problem.column_start.copy())
    return sparse.csc_array(parts, shape=(problem.rows, problem.columns))


def random_problem(seed, family=None, size=9):
    """Mostly built around a feasible point and feasible duals; `wild` is built around nothing."""
    random = np.random.default_rng(seed)
    family = family or FAMILIES[seed % len(FAMILIES)]
    if family == "sparse":
        size *= 3
    rows, columns = random.integers(0 if family == "empty" else 1, size + 1, 2)
    density = {"sparse": 2.2 / max(rows, columns, 1), "empty": 0.2}.get(family, 0.6)
    matrix = random.integers(-4, 5, (rows, columns)) * (random.random((rows, columns)) < density)
    matrix = matrix * (random.integers(1, 100, matrix.shape) / 10 if family == "decimal" else 1.0)
    if family in ("rank_deficient", "sparse"):
        _repeat_lines(random, matrix, combine=family == "rank_deficient")
        _repeat_lines(random, matrix.T, combine=False)

    point = random.integers(-3, 6, columns) * (0.1 if family == "decimal" else 1.0)
    tightness = 0.8 if family == "degenerate" else 0.3
    shares = {"free": (5, 1, 1, 1, 0), "boxed": (0, 0, 0, 8, 1)}.get(family, (1, 5, 1, 2, 0.5))
    lower, upper = _bounds_around(random, point, shares, tightness)
    row_lower, row_upper = _bounds_around(random, matrix @ point, (0.3, 3, 3, 1, 3), tightness)
    cost = matrix.T @ _multipliers(random, row_lower, row_upper) + _multipliers(
        random, lower, upper
    )
    if family == "wild" or random.random() < 0.15:
        cost = random.integers(-5, 6, columns) * (random.random(columns) < 0.7)
    if family == "wild" or random.random() < 0.1:
        shift = random.integers(-9, 10, rows) * (random.random(rows) < 0.4)
        row_lower, row_upper = row_lower + shift, row_upper + shift
    sense = ("min", "max")[random.integers(2)]
    return build(
        cost if sense == "min" else -cost,
        matrix,
        row_lower,
        row_upper,
        lower,
        upper,
        sense=sense,
        offset=float(random.integers(-2, 3)),
    )


def _repeat_lines(random, matrix, combine):
    for _ in range(len(matrix) // 4 + (len(matrix) > 1)):
        target, source, extra = random.integers(len(matrix), size=3)
        factor = random.choice([-2, -1, 1, 1, 3])
        matrix[target] = factor * matrix[source] + combine * random.integers(2) * matrix[extra]


def _bounds_around(random, values, shares, tightness):
    """`shares` weighs free, lower only, upper only, two-sided and fixed."""
    kind = random.choice(5, len(values), p=np.divide(shares, sum(shares)))
    below, above = random.integers(1, 6, (2, len(values))) * (
        random.random((2, len(values))) > tightness
    )
    lower = np.select([kind == 4, kind % 2 == 1], [values, values - below], -INF)
    upper = np.select([kind == 4, kind >= 2], [values, values + above], INF)
    return lower, upper


def _multipliers(random, lower, upper):
    drawn = random.integers(-3, 4, len(lower)) * (random.random(len(lower)) < 0.6)
    return drawn * np.isfinite(np.where(drawn > 0, lower, upper))


def typed(numbers):
    """The numbers as a person would write them, without the round-off of their making."""
    return np.vectorize(lambda number: float(f"{number:.14g}"), otypes=[float])(numbers)


def disguised(problem, seed, largest_power=3):
    """The same problem with rows and columns shuffled and rescaled by powers of ten."""
    random = np.random.default_rng(seed)
    rows, columns = random.permutation(problem.rows), random.permutation(problem.columns)
    row_scale, column_scale = (
        10.0 ** random.integers(-largest_power, largest_power + 1, len(order))
        for order in (rows, columns)
    )
    matrix = matrix_of(problem)[rows][:, columns] * row_scale[:, None] * column_scale
    matrix.data = typed(matrix.data)
    return build(
        typed(problem.cost[columns] * column_scale),
        matrix,
        typed(problem.row_lower[rows] * row_scale),
        typed(problem.row_upper[rows] * row_scale),
        typed(problem.lower[columns] / column_scale),
        typed(problem.upper[columns] / column_scale),
        sense=problem.sense,
        offset=problem.offset,
    )


def with_moved_sides(problem, seed, share=0.01, size=0.01):
    """That share of the nonzero right-hand sides, at least one, each moved by up to `size`."""
    random = np.random.default_rng(seed)
    sides = np.where(np.isfinite(problem.row_upper), problem.row_upper, problem.row_lower)
    movable = np.flatnonzero(np.isfinite(sides) & (sides != 0))
    count = min(max(round(share * problem.rows), 1), len(movable))
    chosen = random.choice(movable, count, replace=False)
    shift = np.zeros(problem.rows)
    shift[chosen] = sides[chosen] * random.uniform(-size, size, count)
    return dataclasses.replace(
        problem, row_lower=problem.row_lower + shift, row_upper=problem.row_upper + shift
    )


def hard_problem(size, seed=0):
    """Feasible and bounded, with factors that fill in: a few thousand rows take minutes."""
    random = np.random.default_rng(seed)
    columns = 2 * size
    places = (random.integers(size, size=8 * columns), np.repeat(np.arange(columns), 8))
    matrix = sparse.coo_array((random.uniform(-1, 1, 8 * columns), places), (size, columns))
    sides = matrix @ random.random(columns)
    return build(random.uniform(-1, 1, columns), matrix, sides, sides, 0.0, 2.0)


def filling_basis(size):
    """A problem and a basis of it whose factors fill in: 30,000 rows take minutes to factorise."""
    basis = {"variables": ["basic"] * size + ["lower"] * size, "constraints": ["lower"] * size}
    return hard_problem(size), basis


BAKERY = {
    "name": "bakery",
    "sense": "max",
    "objective": {"bread": 1, "cake": 6},
    "constraints": [{"name": "oven", "terms": {"bread": 1, "cake": 1}, "upper": 400}],
    "bounds": {"bread": [0, 200], "cake": [0, 300]},
}  # its optimum is 1900, with 100 bread and 300 cakes
# The orders need 460 minutes of an oven that has 420.
OVERBOOKED = BAKERY | {
    "constraints": [
        {"name": "oven", "terms": {"bread": 1, "cake": 2}, "upper": 420},
        {"name": "orders", "terms": {"cake": 1}, "lower": 180},
    ],
    "bounds": {"bread": [100, 200], "cake": [0, 300]},
}
