"""Deciding whether an optimum is unique, and finding another if it is not.

The optimal face consists of the feasible points at which every variable with a nonzero reduced
cost, and every row with a nonzero dual, stays at its bound. The values of the remaining nonbasic
variables and rows determine the point, so the optimum is unique exactly when none of them can move
within that face. A zero reduced cost does not prove that a variable can move, since a degenerate
basic variable may block it. So further linear programs are solved over the face, which maximise the
distance of those nonbasic variables and rows from their present values.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from simplexd.analysis.resolver import Resolver
from simplexd.core.products import (
    combine_rows,
    optimal_face,
    states_of,
    variant_of,
)
from simplexd.model.problem import Floats
from simplexd.model.result import Result

# Another optimum is shown at most this many times as far away as the first one's largest value. On
# a huge bound it would be lost to rounding.
FARTHEST_SHOWN = 1e3


def find_alternative(solver: Resolver, result: Result) -> tuple[bool | None, Floats | None]:
    """Decide whether the optimum in `result` is unique, and look for another if it is not.

    Return a pair. The first item is True if the optimum is unique, False if not, and None if that
    could not be decided. The second is the variables' values at another optimum, or None.
    """
    # The duals and reduced costs have been through iterative refinement, so a zero among them is
    # truly zero, even if the model has very large costs.
    assert result.basis and result.solution is not None and result.activities is not None
    problem, start = solver.problem, result.solution
    states = states_of(result.basis)
    lower, upper = optimal_face(problem, result)
    is_loose = (states != "basic") & (lower < upper)
    resting = np.select([states == "lower", states == "upper"], [lower, upper])
    at_start = np.where(states == "basic", np.concatenate([start, result.activities]), resting)
    for push in _pushes(states, is_loose):
        cost = -(push[: problem.columns] + combine_rows(problem, push[problem.columns :])[0])
        solver.load(variant_of(problem, lower, upper, cost))
        found = solver.resolve()
        if found.proof in (None, "doubtful") or found.solution is None or found.activities is None:
            return None, None
        reach = max(1.0, abs(start).max())
        if found.certificate is not None and found.certificate.vector is not None:
            return False, start + reach * found.certificate.vector
        # Beside a huge value a move is lost to rounding, but it shows in the bound that stopped it.
        assert found.basis is not None
        has_moved = np.concatenate([found.solution, found.activities]) != at_start
        if has_moved[is_loose | (states_of(found.basis) != "basic")].any():
            move = found.solution - start
            if not move.any():
                result.warnings.append("The other optima are too near to be told apart in doubles.")
                return False, None
            share = FARTHEST_SHOWN * reach / max(abs(move).max(), FARTHEST_SHOWN * reach)
            return False, found.solution if share == 1 else start + share * move
    return (None if result.proof == "doubtful" else True), None


def _pushes(states: NDArray[np.object_], is_loose: NDArray[np.bool_]) -> Iterator[Floats]:
    """Yield objective vectors to maximise, to test whether an optimum is unique.

    `states` holds the optimal basis states. `is_loose` marks the nonbasic variables whose bounds
    still differ when the problem is restricted to its optimal solutions. The optimum is unique if
    none of these variables can move.

    A variable at a bound can move in only one direction, so one objective tests all of those: the
    sum of their distances from their bounds. Each free variable x gets two objectives, x and -x.
    """
    together = np.select([states == "lower", states == "upper"], [1.0, -1.0]) * is_loose
    if together.any():
        yield together
    for index in np.flatnonzero(is_loose & (states == "zero")):
        for sign in (1.0, -1.0):
            yield sign * (np.arange(len(states)) == index)
