"""Writing a problem as the JSON of a request."""

from __future__ import annotations

import math
from typing import Any

from simplexd.formats.text.writing import rows_of
from simplexd.model.problem import Floats, Problem


def problem_document(problem: Problem) -> dict[str, Any]:
    """Convert a Problem to the `problem` object of a JSON request.

    The object gives variables and constraints by name (the named form). If the problem has no
    names, the object gives matrices and vectors instead (the matrix form).
    """
    document: dict[str, Any] = {"name": problem.name} if problem.name else {}
    document |= {"sense": problem.sense, "offset": problem.offset}
    is_named = problem.variable_names is not None or problem.constraint_names is not None
    return document | (_named(problem) if is_named else _matrices(problem))


def _bounds(values: Floats) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]


def _pairs(lower: Floats, upper: Floats) -> list[list[float | None]]:
    return [list(pair) for pair in zip(_bounds(lower), _bounds(upper), strict=True)]


def _named(problem: Problem) -> dict[str, Any]:
    variables = problem.all_variable_names()
    rows = zip(
        problem.all_constraint_names(),
        rows_of(problem),
        _pairs(problem.row_lower, problem.row_upper),
        strict=True,
    )
    costs = zip(variables, problem.cost.tolist(), strict=True)
    bounds = zip(variables, _pairs(problem.lower, problem.upper), strict=True)
    return {
        "variables": list(variables),
        "objective": {name: cost for name, cost in costs if cost},
        "constraints": [
            {"name": name, "terms": {variables[j]: value for j, value in terms}, **_sides(*sides)}
            for name, terms, sides in rows
        ],
        "bounds": {name: pair for name, pair in bounds if pair != [0, None]},
    }


def _sides(lower: float | None, upper: float | None) -> dict[str, float | None]:
    """Return the JSON fields (`lower`, `upper` or `equal`) that state a constraint's bounds."""
    if lower is None:
        return {"upper": upper}
    if upper is None:
        return {"lower": lower}
    return {"equal": lower} if lower == upper else {"lower": lower, "upper": upper}


def _matrices(problem: Problem) -> dict[str, Any]:
    return {
        "c": problem.cost.tolist(),
        "A": {
            "shape": [problem.rows, problem.columns],
            "row": problem.row_index.tolist(),
            "col": problem.entry_columns().tolist(),
            "data": problem.coefficients.tolist(),
        },
        "row_lower": _bounds(problem.row_lower),
        "row_upper": _bounds(problem.row_upper),
        "bounds": _pairs(problem.lower, problem.upper),
    }
