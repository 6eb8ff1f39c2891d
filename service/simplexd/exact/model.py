"""Holds a linear program in rational numbers, and checks proofs about it exactly.

A proof shows that a point is optimal, or that the program is infeasible or unbounded.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise

from gmpy2 import mpq

from simplexd.core.products import bounds_of
from simplexd.model.problem import Problem

Sparse = dict[int, mpq]
ZERO = mpq(0)


def rounded(number: mpq) -> float:
    """Round a rational to the nearest double, or to infinity if it is too large."""
    try:
        return int(number.numerator) / int(number.denominator)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def _rational(number: float) -> mpq:
    """The shortest decimal that gives this double, so that 0.1 is 1/10."""
    is_short_whole = number.is_integer() and abs(number) < 1e15
    return mpq(int(number) if is_short_whole else Fraction(repr(number)))


class ExactModel:
    """A linear program in rational numbers, written as a minimisation with equations only.

    Each row gets an extra variable, which equals the row's activity and has the row's bounds. With
    A the matrix, x the original variables and r the extra ones, the constraints are Ax - r = 0. The
    extra variables are numbered after the original ones. An infinite bound is stored as None.
    """

    def __init__(self, problem: Problem, tick: Callable[[], None]) -> None:
        """Convert a problem's numbers to rationals.

        `tick` is a callback that enforces the time limit by raising an exception. It is called
        often during long computations.
        """
        rational = functools.cache(_rational)
        self.tick = tick
        self.structurals, self.rows = problem.columns, problem.rows
        self.sign = -1 if problem.sense == "max" else 1
        self.offset = rational(float(problem.offset))
        self.cost = [self.sign * rational(cost) for cost in problem.cost.tolist()]
        self.cost += [ZERO] * problem.rows
        self.lower, self.upper = (
            [rational(bound) if math.isfinite(bound) else None for bound in side.tolist()]
            for side in bounds_of(problem)
        )
        index, values = problem.row_index.tolist(), problem.coefficients.tolist()
        self.columns: list[Sparse] = []
        for start, end in pairwise(problem.column_start.tolist()):
            tick()
            self.columns.append(
                {index[k]: rational(values[k]) for k in range(start, end) if values[k]}
            )
        self.columns += [{row: mpq(-1)} for row in range(problem.rows)]
        self.by_row: list[Sparse] = [{} for _ in range(problem.rows)]
        for variable, column in enumerate(self.columns):
            tick()
            for row, value in column.items():
                self.by_row[row][variable] = value

    def combine_rows(self, weights: Sparse) -> Sparse:
        return self._combine(self.by_row, weights)

    def combine_columns(self, weights: Sparse) -> Sparse:
        return self._combine(self.columns, weights)

    def _combine(self, vectors: list[Sparse], weights: Sparse) -> Sparse:
        total: Sparse = {}
        for major, weight in weights.items():
            self.tick()
            for index, value in vectors[major].items():
                total[index] = total.get(index, ZERO) + weight * value
        return {index: value for index, value in total.items() if value}

    def reduced_costs(self, cost: Sequence[mpq], duals: Sparse) -> Sparse:
        priced = self.combine_rows(duals)
        reduced = ((j, own - priced.get(j, ZERO)) for j, own in enumerate(cost))
        return {variable: value for variable, value in reduced if value}

    def violation(self, variable: int, value: mpq) -> mpq:
        """Return how far `value` lies outside the bounds of `variable`, or zero if within them.

        The result is negative below the lower bound, and positive above the upper bound.
        """
        lower, upper = self.lower[variable], self.upper[variable]
        if lower is not None and value < lower:
            return value - lower
        return value - upper if upper is not None and value > upper else ZERO

    def is_feasible(self, point: Sequence[mpq]) -> bool:
        balanced = not self.combine_columns({j: value for j, value in enumerate(point) if value})
        return balanced and not any(self.violation(*entry) for entry in enumerate(point))

    def is_optimal(self, point: Sequence[mpq], duals: Sparse) -> bool:
        return self.is_feasible(point) and all(
            point[j] == (self.lower[j] if reduced > 0 else self.upper[j])
            for j, reduced in self.reduced_costs(self.cost, duals).items()
        )

    def is_farkas(self, multipliers: Sparse) -> bool:
        """Whether the rows, summed with these weights, give an equation that the bounds forbid."""
        return bool(self.contradiction(multipliers) > 0)

    def contradiction(self, multipliers: Sparse) -> mpq:
        """Return a margin that is positive only if these row multipliers prove infeasibility.

        Let y be the `multipliers`, A the matrix, x the variables and r the rows' activities. Every
        feasible point has y.(r - Ax) = 0. The margin is the minimum of y.(r - Ax) when x and r vary
        independently within their bounds. If that minimum is minus infinity, return zero.
        """
        least = ZERO
        for variable, weight in self.combine_rows(multipliers).items():
            bound = self.upper[variable] if weight > 0 else self.lower[variable]
            if bound is None:
                return ZERO
            least -= weight * bound
        return least

    def is_ray(self, ray: Sparse) -> bool:
        return (
            not self.combine_columns(ray)
            and all((self.upper if move > 0 else self.lower)[j] is None for j, move in ray.items())
            and sum((self.cost[j] * move for j, move in ray.items()), ZERO) < 0
        )
