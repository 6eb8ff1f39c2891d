"""Whether an optimum is the only one.

The optimal points are the feasible ones that keep every variable and row with a nonzero dual at
its bound. The other nonbasic ones fix the point, so it is unique exactly when none of them can
move within that face. A zero reduced cost only says that one might: a degenerate basic variable
can still block it. So the face is searched, by maximising how far they have moved.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from simplexd.core.products import (
    bounds_of,
    combine_columns,
    combine_rows,
    states_of,
    variant_of,
)
from simplexd.model.problem import Floats, Problem
from simplexd.model.result import Result
from simplexd.proof.prover import Prover

# A dual is zero when its effect is below the first share of the terms beside it, plus the second
# share of the largest terms anywhere.
NEAR_ROUND_OFF = 1e-10
FAR_ROUND_OFF = 1e-14
# A move, relative to its terms, is none below the first and a new point above the second.
NO_MOVE = 1e-11
CLEAR_MOVE = 1e-8
SAME_OBJECTIVE = 1e-9


def find_alternative(prover: Prover, result: Result) -> tuple[bool | None, Floats | None]:
    """Whether the optimum is unique, or None if that is undecided; and another one if it is not."""
    assert result.basis and result.solution is not None and result.activities is not None
    problem = prover.problem
    states = states_of(result.basis)
    lower, upper = bounds_of(problem)
    is_loose = (states != "basic") & (lower < upper)
    is_held = is_loose & ~_has_zero_dual(problem, result)
    is_loose &= ~is_held
    lower, upper = (
        np.where(is_held & (states == "upper"), upper, lower),
        np.where(is_held & (states == "lower"), lower, upper),
    )
    is_unique: bool | None = True
    for push in _pushes(states, is_loose):
        cost = -(push[: problem.columns] + combine_rows(problem, push[problem.columns :])[0])
        prover.load(variant_of(problem, lower, upper, cost))
        found = prover.solve()
        if found.solution is None or found.status not in ("optimal", "unbounded"):
            return None, None
        point = found.solution
        if found.certificate is not None and found.certificate.vector is not None:
            point = point + max(1.0, abs(point).max()) * found.certificate.vector
        move = _relative_move(problem, result.solution, point)
        if move > CLEAR_MOVE and _is_as_good(problem, result.solution, point):
            return False, point
        if move > NO_MOVE:
            is_unique = None
    return is_unique, None


def _has_zero_dual(problem: Problem, result: Result) -> NDArray[np.bool_]:
    assert result.duals is not None and result.reduced_costs is not None
    terms = abs(problem.cost) + combine_rows(problem, result.duals)[1]
    noise = NEAR_ROUND_OFF * terms + FAR_ROUND_OFF * terms.max(initial=0.0)
    effects = abs(problem.coefficients * result.duals[problem.row_index])
    felt = np.bincount(problem.row_index, effects > noise[problem.entry_columns()], problem.rows)
    return np.concatenate([abs(result.reduced_costs) <= noise, felt == 0])


def _pushes(states: NDArray[np.object_], is_loose: NDArray[np.bool_]) -> Iterator[Floats]:
    """Those at a bound can only move one way, so one sum tests them all. Free ones go singly."""
    together = np.select([states == "lower", states == "upper"], [1.0, -1.0]) * is_loose
    if together.any():
        yield together
    for index in np.flatnonzero(is_loose & (states == "zero")):
        for sign in (1.0, -1.0):
            yield sign * (np.arange(len(states)) == index)


def _relative_move(problem: Problem, start: Floats, end: Floats) -> float:
    """The largest change of a variable, or of the terms of a row, over 1 + their size."""
    size = np.maximum(abs(start), abs(end))
    own = abs(end - start) / (1.0 + size)
    in_rows = combine_columns(problem, end - start)[1] / (1.0 + combine_columns(problem, size)[1])
    return float(max(own.max(), in_rows.max(initial=0.0)))


def _is_as_good(problem: Problem, start: Floats, end: Floats) -> bool:
    sizes = abs(problem.cost) * (abs(start) + abs(end))
    return bool(abs(problem.cost @ (end - start)) <= SAME_OBJECTIVE * (1.0 + sizes.sum()))
