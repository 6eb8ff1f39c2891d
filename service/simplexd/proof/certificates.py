"""Cleaning and checking the proofs of infeasibility and unboundedness on the caller's model.

Every test is relative to the terms of the sum that it concerns, so no choice of units can make
a false proof pass.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simplexd.core.products import combine_columns, combine_rows
from simplexd.model.problem import Floats, Problem

# A sum that should be zero may miss by this share of its terms.
CANCELLATION = 5e-10
# An inequality that carries the proof must hold by this share of its terms.
MARGIN = 2e-11
# Entries whose effect is below these shares of the largest are tried as round-off, in this order.
DUST_LEVELS = (1e-12, 0.0, 1e-14, 1e-10, 1e-8)


def _cleanings(problem: Problem, vector: Floats, lines: NDArray[Any]) -> Iterator[Floats]:
    """The vector with a largest entry of 1, and with more or less of its dust removed.

    `lines` gives, for each entry of the matrix, the entry of the vector that multiplies it.
    """
    if not (np.isfinite(vector).all() and vector.any()):
        return
    vector = vector / np.abs(vector).max()
    weight = np.bincount(lines, np.abs(problem.coefficients), len(vector))
    effect = np.abs(vector) * np.where(weight > 0, weight, 1.0)
    for level in DUST_LEVELS:
        kept = np.where(effect > level * effect.max(), vector, 0.0)
        yield kept / np.abs(kept).max() + 0.0


def farkas_proof(problem: Problem, multipliers: Floats) -> Floats | None:
    """The cleaned Farkas vector, or None if the multipliers prove nothing."""
    row_bound = np.where(multipliers > 0, problem.row_lower, problem.row_upper)
    usable = np.isfinite(row_bound)
    row_bound = np.where(usable, row_bound, 0.0)
    for vector in _cleanings(problem, np.where(usable, multipliers, 0.0), problem.row_index):
        combined, terms = combine_rows(problem, vector)
        bound = np.where(combined > 0, problem.upper, problem.lower)
        unlimited = np.isinf(bound)
        if (np.abs(combined[unlimited]) > CANCELLATION * terms[unlimited]).any():
            continue
        bound[unlimited] = 0.0
        demanded, reachable = vector * row_bound, combined * bound
        noise = MARGIN * (np.abs(demanded).sum() + np.abs(reachable).sum())
        noise += np.finfo(float).eps * (terms * np.abs(bound)).sum()
        if demanded.sum() - reachable.sum() > noise:
            return vector
    return None


def ray_proof(problem: Problem, direction: Floats) -> Floats | None:
    """The cleaned ray, or None if the direction is blocked or does not improve the objective."""
    cost = problem.cost if problem.sense == "min" else -problem.cost
    unlimited = np.isinf(np.where(direction > 0, problem.upper, problem.lower))
    for ray in _cleanings(problem, np.where(unlimited, direction, 0.0), problem.entry_columns()):
        movement, terms = combine_columns(problem, ray)
        limited = np.isfinite(np.where(movement > 0, problem.row_upper, problem.row_lower))
        is_blocked = (np.abs(movement[limited]) > CANCELLATION * terms[limited]).any()
        if not is_blocked and (cost * ray).sum() < -MARGIN * np.abs(cost * ray).sum():
            return ray
    return None
