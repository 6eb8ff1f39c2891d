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
    """The weight that a Farkas vector gives each variable's bound, and then each row's."""
    combined, terms = combine_rows(problem, farkas)
    bound = np.where(combined > 0, problem.upper, problem.lower)
    # Where the terms cancel, no bound takes part.
    combined[np.isinf(bound) | (abs(combined) <= CANCELLATION * terms)] = 0.0
    return np.concatenate([-combined, farkas])


def tidied(number: float, scale: float) -> float:
    """Return zero, or else `number` rounded to twelve digits, if that differs only by round-off.

    Round-off is judged relative to the magnitude `scale`. If neither is close enough, `number` is
    returned unchanged.
    """
    for short in (0.0, float(f"{number:.12g}")):
        if abs(short - number) <= TIDY_SHARE * scale:
            return short
    return number
