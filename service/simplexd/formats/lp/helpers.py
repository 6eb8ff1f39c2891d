"""The helper variables that simplexd adds to the LP files it writes, and removes on reading them.

Solvers disagree on how to read a constant in the objective or a row with two bounds. So the
constant is written as the cost of a variable that is fixed at 1, and such a row as an equation with
a bounded slack variable. These helpers come after the model's own variables. Names that had to be
changed are given in comments.
"""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from simplexd.model.errors import InvalidModelError
from simplexd.model.problem import Problem

NOTE = "Names that start with ~ are helpers, for a constant or for a row with two sides or none."
ONE = "~one"
NO_ROW = "~none"  # GLPK wants at least one
_CHANGE = re.compile(rb'^\\ (variable|constraint) (\S+) is ("[ -~]*")$', re.MULTILINE)


def side_name(row: int) -> str:
    return f"~side{row + 1}"


def without_helpers(text: bytes, problem: Problem) -> Problem:
    """Undo the changes that simplexd makes to a problem when it writes an LP file.

    `text` is the LP file, and `problem` is the result of parsing it. If simplexd did not write the
    file, `problem` is returned unchanged.

    The writer adds extra variables to represent a constant in the objective and rows with two
    bounds. They are removed, unless someone has since edited them in the file. The writer also
    changes names that are not valid in an LP file, and the original names are restored.
    """
    if not text.startswith(f"\\ {NOTE}".encode()):
        return problem
    with suppress(ValueError, InvalidModelError):  # which an edited comment may cause
        problem = _folded(problem) or problem
        return _with_own_names(text, problem)
    return problem


def _folded(problem: Problem) -> Problem | None:
    """Return the problem without the extra variables that simplexd adds to its LP files.

    The writer represents the objective's constant as the cost of a variable that is fixed at 1. It
    represents a row with two bounds as an equation with a bounded slack variable. This function
    restores the constant and the rows' bounds.

    Returns None if the extra variables or their rows have changed since they were written, as when
    someone has edited the file.
    """
    names, row_names = problem.all_variable_names(), problem.all_constraint_names()
    own = next((column for column, name in enumerate(names) if name.startswith("~")), len(names))
    start, offset = problem.column_start, problem.offset
    lower, upper = problem.row_lower.copy(), problem.row_upper.copy()
    for column in range(own, len(names)):
        entries = slice(start[column], start[column + 1])
        rows, values = problem.row_index[entries].tolist(), problem.coefficients[entries].tolist()
        cost, bounds = problem.cost[column], (problem.lower[column], problem.upper[column])
        if names[column] == ONE and not rows and bounds == (1, 1):
            offset += float(cost)
        elif values == [-1] and not cost and names[column] == side_name(rows[0]):
            if (lower[rows[0]], upper[rows[0]]) != (0, 0):
                return None
            lower[rows[0]], upper[rows[0]] = bounds
        else:
            return None
    is_placeholder = list(row_names) == [NO_ROW] and not start[-1] and lower[0] <= 0 <= upper[0]
    kept = 0 if is_placeholder else len(row_names)
    changed: dict[str, Any] = {
        **{name: getattr(problem, name)[:own] for name in ("cost", "lower", "upper")},
        **{name: getattr(problem, name)[: start[own]] for name in ("row_index", "coefficients")},
        "column_start": np.array(start[: own + 1]),
        "row_lower": lower[:kept],
        "row_upper": upper[:kept],
        "offset": offset,
        "variable_names": tuple(names[:own]),
        "constraint_names": tuple(row_names[:kept]),
    }
    return replace(problem, **changed)


def _with_own_names(text: bytes, problem: Problem) -> Problem:
    own = {(kind, name.decode()): json.loads(old) for kind, name, old in _CHANGE.findall(text)}
    if not own:
        return problem
    variables = tuple(own.get((b"variable", name), name) for name in problem.all_variable_names())
    rows = tuple(own.get((b"constraint", name), name) for name in problem.all_constraint_names())
    "".join(variables + rows).encode()  # raises for half of a surrogate pair
    return replace(problem, variable_names=variables, constraint_names=rows)
