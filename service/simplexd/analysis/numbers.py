"""Arithmetic that several analyses share."""

from __future__ import annotations

import numpy as np

from simplexd.core.products import combine_rows
from simplexd.model.problem import Floats, Problem

# A sum below this share of its terms' magnitudes is taken to be zero but for round-off.
CANCELLATION = 1e-14
# A computed number is this near a short decimal by round-off, and by chance one time in a hundred.
TIDY_SHARE = 1e-14


def farkas_weights(problem: Problem, farkas: Floats) -> Floats:
    """Return the multipliers of all the bounds in a Farkas proof of infeasibility.

    `farkas` holds the row multipliers y. The result is -A'y for the variables, followed by y for
    the rows. A positive entry multiplies a lower bound, and a negative entry an upper bound.
    """
    combined, terms = combine_rows(problem, farkas)
    bound = np.where(combined > 0, problem.upper, problem.lower)
    # Where the terms cancel, no bound takes part.
    combined[np.isinf(bound) | (abs(combined) <= CANCELLATION * terms)] = 0.0
    return np.concatenate([-combined, farkas])


def tidied(number: float, scale: float) -> float:
    """Remove round-off from a number, so that 0.30000000000000004 becomes 0.3, for example.

    Zero is tried first, and then `number` rounded to twelve significant digits. The first that
    differs from `number` by at most TIDY_SHARE * `scale` is returned. If neither does, `number` is
    returned unchanged.
    """
    for short in (0.0, float(f"{number:.12g}")):
        if abs(short - number) <= TIDY_SHARE * scale:
            return short
    return number
