"""Converts a problem's numbers to fractions, and computes exact dot and matrix-vector products."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from simplexd.model.errors import quote
from simplexd.model.problem import Floats, Problem

ZERO = Fraction(0)
Vector = list[Fraction]


def fraction_of(number: float) -> Fraction:
    """Return the shortest decimal that gives this double, so that 0.1 is exactly 1/10."""
    return Fraction(Decimal(repr(number)))


class Sum(NamedTuple):
    """A sum's `value`, and its `size`: the total of the absolute values of its terms."""

    value: Fraction
    size: Fraction


def dot(pairs: Iterable[tuple[Fraction, Fraction]]) -> Sum:
    """Return the sum of the pairs' products, and the sum of those products' magnitudes."""
    terms = [left * right for left, right in pairs if left and right]
    return Sum(sum(terms, ZERO), sum(map(abs, terms), ZERO))


class Bounded(NamedTuple):
    """A variable or a constraint, with its bounds. A missing bound is None."""

    kind: str
    name: str
    lower: Fraction | None
    upper: Fraction | None

    def __str__(self) -> str:
        return f"{self.kind} {quote(self.name)}"

    def bound_towards(self, direction: Fraction) -> Fraction | None:
        """Return the upper bound for a positive direction, and otherwise the lower."""
        return self.upper if direction > 0 else self.lower


class RationalModel:
    """A problem in fractions.

    `sign` is 1 for a minimisation, and -1 for a maximisation. `has_computed_data` is true if a cost
    or coefficient takes 16 digits or more to write, as the results of arithmetic in doubles do.
    """

    def __init__(self, problem: Problem) -> None:
        self.sign = 1 if problem.sense == "min" else -1
        self.offset = fraction_of(float(problem.offset))
        self.cost = list(map(fraction_of, problem.cost.tolist()))
        data = {*problem.cost.tolist(), *problem.coefficients.tolist()}
        self.has_computed_data = any(float(f"{number:.15g}") != number for number in data)
        self.variables = _bounded(
            "variable", problem.all_variable_names(), problem.lower, problem.upper
        )
        self.constraints = _bounded(
            "constraint", problem.all_constraint_names(), problem.row_lower, problem.row_upper
        )
        self._rows: list[list[tuple[int, Fraction]]] = [[] for _ in self.constraints]
        self._columns: list[list[tuple[int, Fraction]]] = [[] for _ in self.variables]
        coefficients = map(functools.cache(fraction_of), problem.coefficients.tolist())
        for row, column, coefficient in zip(
            problem.row_index.tolist(), problem.entry_columns().tolist(), coefficients, strict=True
        ):
            self._rows[row].append((column, coefficient))
            self._columns[column].append((row, coefficient))

    def times(self, x: Vector) -> list[Sum]:
        """Return Ax, which has an entry for each constraint."""
        return [dot((entry, x[column]) for column, entry in row) for row in self._rows]

    def transpose_times(self, y: Vector) -> list[Sum]:
        """Return A'y, which has an entry for each variable."""
        return [dot((entry, y[row]) for row, entry in column) for column in self._columns]


def _bounded(kind: str, names: Iterable[str], lower: Floats, upper: Floats) -> list[Bounded]:
    return [
        Bounded(kind, name, *(None if math.isinf(end) else fraction_of(end) for end in ends))
        for name, *ends in zip(names, lower.tolist(), upper.tolist(), strict=True)
    ]
