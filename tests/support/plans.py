"""Seeded plans with equations, most of them infeasible."""

import numpy as np

from tests.support.models import INF, build


def plan_with_equations(seed):
    """Short decimals in mixed units, so that the repaired bounds are seldom short themselves."""
    random = np.random.default_rng(seed)
    columns, rows = random.integers(2, 7), random.integers(3, 10)
    matrix = random.integers(1, 40, (rows, columns)) * (random.random((rows, columns)) < 0.7)
    matrix = matrix * random.choice([1, 1, -1], matrix.shape) / 10.0 ** random.integers(0, 3)
    sides = random.integers(1, 200, rows) * 10.0 ** random.integers(0, 4)
    if seed % 2:  # sides that all but agree, so that a move is small beside its row's terms
        sides = (matrix @ random.integers(1, 9000, columns) + random.normal(size=rows)).round(1)
    kind = np.r_[0, 0, random.integers(0, 3, rows - 2)]
    lower, upper = np.where(kind == 1, -INF, sides), np.where(kind == 2, INF, sides)
    most = random.choice([50, 1e4], columns)
    least = np.where(random.random(columns) < 0.1, most, 0)
    return build(random.integers(-9, 10, columns), matrix, lower, upper, least, most)
