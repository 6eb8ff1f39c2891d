"""Setting entries of a column-wise sparse matrix, while keeping each column sorted by row."""

from __future__ import annotations

from math import inf
from typing import Any

import numpy as np

from simplexd.model.errors import InvalidModelError
from simplexd.model.problem import Floats, Indices, Problem
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage


def spliced_matrix(
    problem: Problem, rows: Indices, columns: Indices, values: Floats, adds_up: bool
) -> dict[str, Any]:
    """Return a copy of the problem's sparse matrix in which the given entries are set.

    Entry (rows[k], columns[k]) is set to values[k], or deleted if that is zero. If one position is
    given several times, its values are summed if `adds_up`, and otherwise the last one counts. The
    indices must be in range. The result is a dict of the three compressed-sparse-column arrays,
    keyed by their field names in `Problem`.
    """
    views = Storage()
    width = int(problem.columns)
    count = len(values)
    order = np.lexsort((rows, columns))
    given_row = views.borrow_integers(rows[order])
    given_column = views.borrow_integers(columns[order])
    given_value = views.borrow_doubles(values[order])
    old_start = views.borrow_integers(problem.column_start)
    old_row = views.borrow_integers(problem.row_index)
    old_value = views.borrow_doubles(problem.coefficients)
    starts = np.zeros(width + 1, np.int32)
    indices = np.empty(problem.nonzeros + count, np.int32)
    numbers = np.empty(len(indices))
    start = views.borrow_integers(starts)
    row = views.borrow_integers(indices)
    value = views.borrow_doubles(numbers)
    used = given = old = 0
    for column in range(width):
        end = old_start[column + 1]
        while given < count and given_column[given] == column:
            target = given_row[given]
            while old < end and old_row[old] <= target:
                row[used] = old_row[old]
                value[used] = old_value[old]
                used += one_if(old_row[old] < target)
                old += 1
            total = 0.0
            while given < count and given_column[given] == column and given_row[given] == target:
                total = total + given_value[given] if adds_up else given_value[given]
                given += 1
            if not abs(total) < inf:
                raise InvalidModelError.at(
                    "matrix", "repeated entries add up past the largest double"
                )
            row[used] = target
            value[used] = total
            used += one_if(total != 0.0)
        while old < end:
            row[used] = old_row[old]
            value[used] = old_value[old]
            used += 1
            old += 1
        start[column + 1] = used
    return {"column_start": starts, "row_index": indices[:used], "coefficients": numbers[:used]}
