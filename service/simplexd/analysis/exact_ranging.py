"""Sensitivity ranging in exact rational arithmetic, for when floating point is too inaccurate."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from gmpy2 import mpq

from simplexd.core.monitor import Monitor
from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.exact.model import ZERO, ExactModel, rounded
from simplexd.exact.simplex import ExactSimplex
from simplexd.model.problem import Floats, Problem

# A ratio-test candidate: its distance from its limit, and how fast a rise uses that up.
Limit = tuple[mpq, mpq]


def exact_ranges(
    problem: Problem, optimum: Solution, monitor: Monitor, wanted: list[int]
) -> Floats:
    """Compute the sensitivity ranges at an optimal basis, in rational arithmetic.

    `wanted` lists indices of columns and rows, with the rows numbered after the columns. Return a
    [low, high] for each: the range of a column's cost, or of a row's bound, over which the basis
    stays optimal. `monitor` enforces the time limit. The floating-point counterpart is
    `ranging.Ranger`.
    """
    model = ExactModel(problem, monitor.check_in)
    states = optimum.states().tolist()
    simplex = ExactSimplex(model, states)
    values, multipliers = simplex.values, simplex.multipliers()
    lower, upper = model.lower, model.upper

    def by_multiplier(variable: int, rate: mpq) -> list[Limit]:
        state = states[variable]
        if state == BASIC or (lower[variable] is not None and lower[variable] == upper[variable]):
            return []
        own = multipliers.get(variable, ZERO)
        signs = {AT_LOWER: (1,), AT_UPPER: (-1,), AT_ZERO: (1, -1)}[state]
        return [(sign * own, sign * rate) for sign in signs]

    def by_bounds(variable: int, rate: mpq) -> list[Limit]:
        value, low, high = values[variable], lower[variable], upper[variable]
        return ([] if low is None else [(value - low, rate)]) + (
            [] if high is None else [(high - value, -rate)]
        )

    vectors = dict(simplex.tableau_vectors(set(wanted)))
    table = np.empty((len(wanted), 2))
    for place, variable in enumerate(wanted):
        state, entries = states[variable], vectors.get(variable, {})
        if variable < model.structurals:
            limits = by_multiplier(variable, mpq(-1))
            limits += [limit for entry in entries.items() for limit in by_multiplier(*entry)]
            table[place] = _range(model.cost[variable], limits)
        elif state in (AT_LOWER, AT_UPPER):
            limits = [limit for entry in entries.items() for limit in by_bounds(*entry)]
            # It cannot pass the row's other bound.
            limits += [limit for limit in by_bounds(variable, mpq(-1)) if limit[0] > 0]
            table[place] = _range(values[variable], limits)
        else:
            table[place] = _loose_range(values[variable], lower[variable], upper[variable])
    return table


def _range(centre: mpq, limits: Iterable[Limit]) -> tuple[float, float]:
    steps = [(max(room, ZERO) / rate, rate > 0) for room, rate in limits]
    falls = [step for step, rises in steps if not rises]
    rises = [step for step, rises in steps if rises]
    return (
        rounded(centre + max(falls)) if falls else -np.inf,
        rounded(centre + min(rises)) if rises else np.inf,
    )


def _loose_range(activity: mpq, lower: mpq | None, upper: mpq | None) -> tuple[float, float]:
    """Return the sensitivity range (low, high) for the bound of a row that is not binding.

    The bound nearest to the row's `activity` is the one ranged. It can be tightened as far as the
    activity, and loosened without limit. None stands for an infinite bound.
    """
    if lower is not None and lower == upper:
        return rounded(lower), rounded(lower)
    if upper is not None and (lower is None or upper - activity <= activity - lower):
        return rounded(min(activity, upper)), np.inf
    return -np.inf, np.inf if lower is None else rounded(max(activity, lower))
