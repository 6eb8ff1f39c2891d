"""NumPy helpers on a problem: products with its matrix, and its stacked bounds and states.

A stacked vector lists the variables x first, then the rows Ax.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from simplexd.model.problem import Floats, Problem
from simplexd.model.result import Basis


def bounds_of(problem: Problem) -> tuple[Floats, Floats]:
    """The lower and the upper bounds, each with the variables first and then the rows."""
    return (
        np.concatenate([problem.lower, problem.row_lower]),
        np.concatenate([problem.upper, problem.row_upper]),
    )


def states_of(basis: Basis) -> NDArray[np.object_]:
    """The states of a basis, with the variables first and then the rows."""
    return np.concatenate([basis.variables, basis.constraints])


def variant_of(problem: Problem, lower: Floats, upper: Floats, cost: Floats) -> Problem:
    """A nameless minimisation with the problem's matrix and the given stacked bounds and costs.

    It takes over the given arrays, without checking or copying them.
    """
    nameless = {"sense": "min", "offset": 0.0, "variable_names": None, "constraint_names": None}
    return Problem.already_checked(
        vars(with_bounds(problem, lower, upper)) | nameless | {"cost": cost}
    )


def combine_rows(problem: Problem, weights: Floats) -> tuple[Floats, Floats]:
    """Compute A' weights, and for each entry the sum of its terms' magnitudes."""
    return _sums(
        problem.entry_columns(), problem.coefficients * weights[problem.row_index], problem.columns
    )


def combine_columns(problem: Problem, weights: Floats) -> tuple[Floats, Floats]:
    """Compute A weights, and for each entry the sum of its terms' magnitudes."""
    terms = problem.coefficients * weights[problem.entry_columns()]
    return _sums(problem.row_index, terms, problem.rows)


def _sums(lines: NDArray[Any], terms: Floats, size: int) -> tuple[Floats, Floats]:
    """Sum the terms, and their magnitudes, grouped by the index in `lines`."""
    sums, sizes = (
        np.bincount(lines, each, size).astype(np.float64) for each in (terms, abs(terms))
    )
    return sums, sizes


def with_bounds(problem: Problem, lower: Floats, upper: Floats) -> Problem:
    """The problem with other stacked bounds, which it takes over without checking or copying."""
    split = problem.columns
    bounds = {"lower": lower[:split], "upper": upper[:split]}
    bounds |= {"row_lower": lower[split:], "row_upper": upper[split:]}
    return Problem.already_checked(vars(problem) | bounds)
