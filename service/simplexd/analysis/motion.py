"""A problem whose costs or bounds move with a parameter t, and what one solve says of other t."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np

from simplexd.analysis.naming import quantities_named
from simplexd.analysis.numbers import CANCELLATION, farkas_weights
from simplexd.core.products import bounds_of, with_bounds
from simplexd.model.errors import InvalidOptionError
from simplexd.model.options import SweepRates
from simplexd.model.problem import INFINITE, Floats, Problem
from simplexd.model.result import Result


class Motion:
    """The rates of a sweep as arrays: `of_cost`, and the stacked `of_lower` and `of_upper`.

    Where it has one, the optimum of the minimisation is concave in the costs and convex in the
    bounds. Beyond that range the status is `lapse`.
    """

    def __init__(self, problem: Problem, rates: SweepRates) -> None:
        """Raises InvalidOptionError at an unknown name, or if a number would grow too large."""
        self.problem = problem
        self.sign = -1.0 if problem.sense == "max" else 1.0
        self.moves_costs = bool(rates.objective)
        self.lapse: Literal["infeasible", "unbounded"] = (
            "unbounded" if self.moves_costs else "infeasible"
        )
        self.of_cost = np.zeros(problem.columns)
        priced = quantities_named(problem, "variable", rates.objective, "sweep", "objective")
        self.of_cost[priced] = list(rates.objective.values())
        self._bounds = np.stack(bounds_of(problem))
        self._of_bounds = np.zeros_like(self._bounds)
        rows = quantities_named(problem, "constraint", rates.constraints, "sweep", "constraints")
        self._of_bounds[:, rows] = list(rates.constraints.values())
        columns = quantities_named(problem, "variable", rates.bounds, "sweep", "bounds")
        self._of_bounds[:, columns] = np.reshape(list(rates.bounds.values()), (-1, 2)).T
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

    def slope(self, optimum: Result) -> float:
        """The slope of a line that touches the optimum at this result's t, and never crosses it."""
        if self.moves_costs:
            assert optimum.solution is not None
            return _sum(self.of_cost * optimum.solution)
        assert optimum.reduced_costs is not None and optimum.duals is not None
        multipliers = np.concatenate([optimum.reduced_costs, optimum.duals])
        return _sum(multipliers * np.where(self.sign * multipliers > 0, *self._of_bounds))

    def margin(self, moved: Problem, lapsed: Result) -> tuple[float, float]:
        """By how much a result's certificate holds, and how fast that grows with t."""
        assert lapsed.certificate is not None
        vector = lapsed.certificate.vector
        if self.moves_costs:
            assert vector is not None
            return -self.sign * _sum(moved.cost * vector), -self.sign * _sum(self.of_cost * vector)
        lower, upper = bounds_of(moved)
        if vector is None:
            worst = (lower - upper).argmax()
            return float(lower[worst] - upper[worst]), float((self.of_lower - self.of_upper)[worst])
        weights = farkas_weights(moved, vector)
        bounds = np.select([weights > 0, weights < 0], [lower, upper])
        return _sum(weights * bounds), _sum(weights * np.where(weights > 0, *self._of_bounds))


def _sum(terms: Floats) -> float:
    """The sum with no round-off of its own, or zero if the terms cancel to within theirs."""
    terms = terms[terms != 0]
    total = math.fsum(terms.tolist())
    return total if abs(total) > CANCELLATION * abs(terms).sum() else 0.0
