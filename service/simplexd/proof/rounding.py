"""Finding a point in doubles that holds, when the true one does not survive being rounded.

Rounding x moves row i by up to the sum of |a_ij| times half the spacing of the doubles at x_j.
Beside values of 1e9 and more that can exceed the tolerance, though a point next to it would do.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

import numpy as np

from simplexd.core.products import bounds_of, combine_columns, with_bounds
from simplexd.core.solution import Solution
from simplexd.model.problem import Floats, Problem
from simplexd.proof.ladder import Ladder


def nearby_points(ladder: Ladder, answer: Solution) -> Generator[Floats]:
    """Points near the answer's that may round better. Each is still to be measured."""
    problem = ladder.problem
    try:
        for variant in _variants(problem, answer.values(), ladder.plan.feasibility_tolerance):
            ladder.load(variant)
            yield ladder.verify(answer, "optimal").answer.values()
            yield ladder.verify(ladder.run(answer), "optimal").answer.values()
    finally:
        ladder.load(problem)


def _variants(problem: Problem, point: Floats, tolerance: float) -> Iterator[Problem]:
    spacing = np.spacing(abs(point))
    is_resting = (point == problem.lower) | (point == problem.upper)
    columns = problem.columns

    # Each inequality is drawn in by as much as rounding can move it; and then by as much as reading
    # the values and the coefficients as decimals can, too.
    for blur in (np.where(is_resting, 0.0, spacing / 2), 2 * spacing):
        lower, upper = bounds_of(problem)
        drift = combine_columns(problem, blur)[1]
        drift = np.where(upper[columns:] - lower[columns:] > 2 * drift, drift, 0.0)
        lower[columns:] += drift
        upper[columns:] -= drift
        yield with_bounds(problem, lower, upper)

    # The variables that round coarsely are fixed, for the others to make up for them.
    largest = np.zeros(columns)
    np.maximum.at(largest, problem.entry_columns(), abs(problem.coefficients))
    is_coarse = np.flatnonzero(spacing * largest > tolerance)
    lower, upper = bounds_of(problem)
    lower[is_coarse] = upper[is_coarse] = point[is_coarse]
    yield with_bounds(problem, lower, upper)
