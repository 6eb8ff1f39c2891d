"""Sensitivity ranging, in floating point where that is accurate enough, and else in rationals."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from simplexd.analysis.ranging import Ranger
from simplexd.analysis.resolver import Resolver
from simplexd.core.products import bounds_of, combine_rows
from simplexd.core.solution import Solution
from simplexd.core.states import BASIC
from simplexd.model.problem import Floats, Problem
from simplexd.model.result import Ranging

# A range is a difference of numbers, and of quotients of a tableau's entries. Doubles keep eight
# digits of it while the basis amplifies errors by less than the first, and the data of each kind
# spread by less than the second.
TAME_AMPLIFICATION = 1e7
TAME_DATA = 1e8
# Other models are ranged in rationals: up to this many rows, or if doubles would keep no digit.
EXACT_RANGING_ROWS = 200
HOPELESS_AMPLIFICATION = 1e13
# In a larger model, so is a range that cancels a number of this size down to this share of it.
LARGE_NUMBER = 4e9
CANCELLED_SHARE = 1e-8


def find_ranging(solver: Resolver) -> Ranging:
    """Compute the cost and right-hand-side ranges at the solver's optimum.

    Raises OutOfTimeError at the time limit.
    """
    problem, verdict = solver.problem, solver.verdict
    assert verdict is not None
    optimum = verdict.solution
    is_tame = verdict.amplification < TAME_AMPLIFICATION and _has_tame_data(problem)
    is_hopeless = verdict.amplification >= HOPELESS_AMPLIFICATION
    if is_hopeless or (problem.rows <= EXACT_RANGING_ROWS and not is_tame):
        table = np.empty((problem.columns + problem.rows, 2))
        is_lost = np.ones(len(table), bool)
    else:
        table = Ranger(solver.engine(), solver.program, optimum).ranges()
        is_lost = _lost_to_cancellation(problem, optimum, table)
    if is_lost.any():
        from simplexd.analysis.exact_ranging import exact_ranges  # loading GMP can wait until here

        wanted = np.flatnonzero(is_lost).tolist()
        table[is_lost] = exact_ranges(problem, optimum, solver.monitor, wanted)
    cost, sides = table[: problem.columns], table[problem.columns :]
    if problem.sense == "max":
        cost = np.ascontiguousarray(-cost[:, ::-1])
    return Ranging(cost + 0.0, sides + 0.0)


def _has_tame_data(problem: Problem) -> bool:
    for data in (problem.cost, problem.coefficients, np.concatenate(bounds_of(problem))):
        sizes = abs(data[(data != 0) & np.isfinite(data)])
        if sizes.max(initial=1.0) > TAME_DATA * sizes.min(initial=1.0):
            return False
    return True


def _lost_to_cancellation(problem: Problem, optimum: Solution, table: Floats) -> NDArray[np.bool_]:
    """Return a mask of the sensitivity ranges that may have lost digits to cancellation.

    `table` holds the ranges as computed in floating point: a [low, high] for each column's cost,
    and then for each row's bound.
    """
    columns = problem.columns
    is_basic = optimum.states() == BASIC
    values = np.concatenate([optimum.values(), optimum.activities()])
    # An end is a basic cost or an active bound plus a step, or else the price of a nonbasic column.
    prices = combine_rows(problem, optimum.duals(1.0))[1]
    costs = np.where(is_basic[:columns], abs(problem.cost), prices)
    size = np.concatenate([costs, abs(values * ~is_basic)[columns:]])
    is_lost: NDArray[np.bool_] = _is_cancelled(size, abs(table).min(axis=1))
    # The step of an active bound is the room between a basic value and its bound.
    lower, upper = bounds_of(problem)
    if _is_cancelled(abs(values), np.minimum(values - lower, upper - values))[is_basic].any():
        is_lost[columns:] |= ~is_basic[columns:]
    return is_lost


def _is_cancelled(size: Floats, remainder: Floats) -> NDArray[np.bool_]:
    return (size >= LARGE_NUMBER) & (remainder < CANCELLED_SHARE * size)
