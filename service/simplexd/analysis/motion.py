"""Representing a problem whose costs or bounds vary linearly with a parameter t.

This module also computes tangents to the graph of the optimal value against t.
"""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simplexd.analysis.naming import variables_named
from simplexd.analysis.numbers import CANCELLATION, farkas_weights, tidied
from simplexd.core.products import bounds_of, with_bounds
from simplexd.model.errors import InvalidOptionError
from simplexd.model.options import SweepRates
from simplexd.model.problem import INFINITE, Floats, Problem
from simplexd.model.result import Result

# Two numbers are the same if they differ by less than this share of the terms that they came from.
SAME_SHARE = 1e-13


class Line(NamedTuple):
    """The linear function height + slope * t.

    `height_terms` and `slope_terms` are the sums of the magnitudes of the terms that were added up
    to give `height` and `slope`, and serve to estimate their round-off. The height is computed
    directly from the problem's data at t = 0, so it loses no accuracy if the line was found at a
    distant t.
    """

    height: float
    slope: float
    height_terms: float
    slope_terms: float

    def meets(self, other: Line, t: float) -> bool:
        miss = (self.height - other.height) + (self.slope - other.slope) * t
        terms = (
            self.height_terms + other.height_terms + abs(t) * (self.slope_terms + other.slope_terms)
        )
        return abs(miss) <= SAME_SHARE * terms

    def is_parallel_to(self, other: Line) -> bool:
        return abs(self.slope - other.slope) <= SAME_SHARE * (self.slope_terms + other.slope_terms)

    def crossing(self, other: Line) -> float:
        """Return the t at which this function equals `other`, which must have a different slope."""
        t = (
            0.0
            if self.meets(other, 0.0)
            else (other.height - self.height) / (self.slope - other.slope)
        )
        return tidied(t, abs(t))


class Motion:
    """A problem in which either the costs or the bounds change linearly with a parameter t.

    The arrays `of_cost`, `of_lower` and `of_upper` hold the changes per unit of t. The two arrays
    for the bounds list the columns and then the rows.

    An optimum exists over one interval of t. There, the optimal value of a minimisation is concave
    in t if the costs change, and convex if the bounds change. The attribute `lapse` is the status
    outside that interval: `unbounded` if the costs change, and `infeasible` if the bounds change.
    """

    def __init__(self, problem: Problem, rates: SweepRates) -> None:
        """Set up a problem whose costs or bounds change by a parameter t times the given `rates`.

        The rates are keyed by variable or constraint name, and are stored as arrays. Raises
        InvalidOptionError if a name is unknown. The same error is raised if the requested range of
        t is too wide: t, the changes in the costs, and the moving bounds must all stay below the
        magnitude that counts as infinite.
        """
        self.problem = problem
        self.sign = -1.0 if problem.sense == "max" else 1.0
        self.moves_costs = bool(rates.objective)
        self.lapse: Literal["infeasible", "unbounded"] = (
            "unbounded" if self.moves_costs else "infeasible"
        )
        self.of_cost = np.zeros(problem.columns)
        priced = variables_named(problem, "variable", rates.objective, "sweep", "objective")
        self.of_cost[priced] = list(rates.objective.values())
        self._bounds = np.stack(bounds_of(problem))
        self._of_bounds = np.zeros_like(self._bounds)
        rows = variables_named(problem, "constraint", rates.constraints, "sweep", "constraints")
        self._of_bounds[:, rows] = list(rates.constraints.values())
        columns = variables_named(problem, "variable", rates.bounds, "sweep", "bounds")
        self._of_bounds[:, columns] = np.reshape(
            [[rate or 0.0 for rate in pair] for pair in rates.bounds.values()], (-1, 2)
        ).T
        self._of_bounds[np.isinf(self._bounds)] = 0.0
        self.of_lower, self.of_upper = self._of_bounds
        fastest = float(
            max(abs(self.of_cost).max(initial=1.0), abs(self._of_bounds).max(initial=0.0))
        )
        largest = abs(self._bounds[self._of_bounds != 0]).max(initial=0.0)
        if not max(abs(rates.from_), abs(rates.to)) * fastest + largest < INFINITE:
            message = f"t, and all that it moves, must stay below {INFINITE:g} in size"
            raise InvalidOptionError.at("options.sweep", message)

    def at(self, t: float) -> Problem:
        if self.moves_costs:
            return self.problem.already_changed({"cost": self.problem.cost + t * self.of_cost})
        return with_bounds(self.problem, *(self._bounds + t * self._of_bounds))

    def tangent(self, optimum: Result) -> Line:
        """Return a tangent line to the graph of the optimal value against the parameter t.

        The line touches the graph at the t for which `optimum` was found, and never crosses it. The
        objective's constant term is left out.
        """
        if self.moves_costs:
            assert optimum.solution is not None
            return self._cost_line(optimum.solution)
        assert optimum.reduced_costs is not None and optimum.duals is not None
        multipliers = np.concatenate([optimum.reduced_costs, optimum.duals])
        return self._bound_line(multipliers, self.sign * multipliers > 0)

    def margin(self, moved: Problem, lapsed: Result) -> Line:
        """Find the parameter values t at which a proof of infeasibility or unboundedness holds.

        `moved` is the problem with its costs or bounds evaluated at one value of t. `lapsed` is the
        result of solving that problem, and holds the proof (such as a Farkas vector or a ray).
        Return a linear function of t that is positive wherever the same proof is valid.
        """
        assert lapsed.certificate is not None
        vector = lapsed.certificate.vector
        if vector is None:
            worst = np.subtract(*bounds_of(moved)).argmax()
            crossing = np.array([1.0, -1.0])
            return _line(crossing, self._bounds[:, worst], self._of_bounds[:, worst])
        if self.moves_costs:
            return self._cost_line(-self.sign * vector)
        weights = farkas_weights(moved, vector)
        return self._bound_line(weights, weights > 0)

    def _cost_line(self, weights: Floats) -> Line:
        return _line(weights, self.problem.cost, self.of_cost)

    def _bound_line(self, weights: Floats, takes_lower: NDArray[np.bool_]) -> Line:
        """Return a weighted sum of column and row bounds, as a linear function of the parameter t.

        Each weight multiplies the lower bound where `takes_lower` is true, and otherwise the upper.
        Infinite bounds are left out of the sum. This is safe because the weights come from a dual
        solution or a Farkas vector, where an infinite bound's weight is zero within the tolerance.
        """
        bounds = np.where(takes_lower, *self._bounds)
        rates = np.where(takes_lower, self.of_lower, self.of_upper)
        return _line(weights, np.where(np.isinf(bounds), 0.0, bounds), rates)


def _line(weights: Floats, at_zero: Floats, rates: Floats) -> Line:
    """Return the dot product of `weights` and `at_zero + t * rates`, as a linear function of t."""
    (height, height_terms), (slope, slope_terms) = _sum(weights * at_zero), _sum(weights * rates)
    return Line(height, slope, height_terms, slope_terms)


def _sum(terms: Floats) -> tuple[float, float]:
    """Return a pair: the sum of the terms, and the sum of their magnitudes.

    The first is set to exactly zero if the terms cancel to within round-off.
    """
    terms = terms[terms != 0]
    total, size = math.fsum(terms.tolist()), float(abs(terms).sum())
    return total if abs(total) > CANCELLATION * size else 0.0, size
