"""NumPy helpers on a problem: products with its matrix, and its stacked bounds and states.

A stacked vector has an entry for each column first, and then one for each row's activity.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from simplexd.model.problem import Floats, Problem
from simplexd.model.result import Basis, Result


def bounds_of(problem: Problem) -> tuple[Floats, Floats]:
    """Return the lower and the upper bounds, each with the columns first and then the rows."""
    return (
        np.concatenate([problem.lower, problem.row_lower]),
        np.concatenate([problem.upper, problem.row_upper]),
    )


def states_of(basis: Basis) -> NDArray[np.object_]:
    """Return the states of a basis as one array, with the columns first and then the rows."""
    return np.concatenate([basis.variables, basis.constraints])


def variant_of(problem: Problem, lower: Floats, upper: Floats, cost: Floats) -> Problem:
    """Return an unnamed minimisation with the problem's matrix, and these bounds and costs.

    The bounds list the columns and then the rows. The arrays are neither checked nor copied.
    """
    nameless = {"sense": "min", "offset": 0.0, "variable_names": None, "constraint_names": None}
    return with_bounds(problem, lower, upper).already_changed(nameless | {"cost": cost})


def combine_rows(problem: Problem, weights: Floats) -> tuple[Floats, Floats]:
    """Return A transposed times `weights`, and the same product with all terms made positive.

    A is the problem's matrix. The second vector serves to estimate the round-off in the first.
    """
    return _sums(
        problem.entry_columns(), problem.coefficients * weights[problem.row_index], problem.columns
    )


def combine_columns(problem: Problem, weights: Floats) -> tuple[Floats, Floats]:
    """Return A times `weights`, and the same product with all terms made positive.

    A is the problem's matrix. The second vector serves to estimate the round-off in the first.
    """
    terms = problem.coefficients * weights[problem.entry_columns()]
    return _sums(problem.row_index, terms, problem.rows)


def _sums(groups: NDArray[Any], terms: Floats, size: int) -> tuple[Floats, Floats]:
    """Add up `terms` by group, and return two arrays: the sums, and the sums of absolute values.

    `groups[k]` is the number of the group to which `terms[k]` belongs, and there are `size` groups.
    """
    sums, sizes = (
        np.bincount(groups, each, size).astype(np.float64) for each in (terms, abs(terms))
    )
    return sums, sizes


def with_bounds(problem: Problem, lower: Floats, upper: Floats) -> Problem:
    """Return the problem with new bounds, which list the columns and then the rows.

    The arrays are neither checked nor copied.
    """
    split = problem.columns
    bounds = {"lower": lower[:split], "upper": upper[:split]}
    bounds |= {"row_lower": lower[split:], "row_upper": upper[split:]}
    return problem.already_changed(bounds)


def part_of(problem: Problem, rows: NDArray[np.bool_], columns: NDArray[np.bool_]) -> Problem:
    """Return the subproblem of the rows and columns that the masks select, without names."""
    kept = rows[problem.row_index] & columns.repeat(np.diff(problem.column_start))
    kept_before = np.zeros(len(kept) + 1, np.int32)
    kept.cumsum(out=kept_before[1:])
    return problem.already_changed(
        {name: getattr(problem, name)[columns] for name in ("cost", "lower", "upper")}
        | {name: getattr(problem, name)[rows] for name in ("row_lower", "row_upper")}
        | {
            "column_start": kept_before[problem.column_start[np.append(columns, True)]],
            "row_index": (rows.cumsum(dtype=np.int32) - np.int32(1))[problem.row_index[kept]],
            "coefficients": problem.coefficients[kept],
            "variable_names": None,
            "constraint_names": None,
        }
    )


def optimal_face(problem: Problem, optimum: Result) -> tuple[Floats, Floats]:
    """Return lower and upper bounds that restrict the problem to its optimal solutions.

    Each column or row with a nonzero reduced cost or dual is fixed at its active bound. The arrays
    list the columns and then the rows.
    """
    assert optimum.basis and optimum.reduced_costs is not None and optimum.duals is not None
    states = states_of(optimum.basis)
    lower, upper = bounds_of(problem)
    pressure = np.concatenate([optimum.reduced_costs, optimum.duals])
    pressure *= -1.0 if problem.sense == "max" else 1.0
    return (
        np.where((states == "upper") & (pressure < 0), upper, lower),
        np.where((states == "lower") & (pressure > 0), lower, upper),
    )
