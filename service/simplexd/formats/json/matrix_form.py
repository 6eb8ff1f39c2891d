"""Building a Problem from a request that gives it as matrices and vectors, such as c and A_ub.

NumPy arrays in the input are used as arrays, without conversion to Python lists.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from simplexd.formats.assembly import Assembly, Side
from simplexd.formats.json.schema import CooMatrix, CsrMatrix, MatrixProblem
from simplexd.model.errors import InvalidModelError
from simplexd.model.limits import Limits
from simplexd.model.problem import Floats, Problem

# Each matrix with the fields that hold its rows' lower and upper bounds.
_BLOCKS = (("A_ub", "", "b_ub"), ("A_eq", "b_eq", "b_eq"), ("A", "row_lower", "row_upper"))


def problem_from_matrices(given: MatrixProblem, limits: Limits, warnings: list[str]) -> Problem:
    """Build a Problem from a JSON problem that is given as matrices and vectors.

    The rows of A_ub come first, then those of A_eq, then those of A. Raises if the sizes of the
    matrices and vectors do not agree.
    """
    fields = vars(given)
    columns = len(given.c)
    assembly = Assembly()
    row_lower: list[Side] = []
    row_upper: list[Side] = []
    first_row = 0
    for name, lower_name, upper_name in _BLOCKS:
        matrix, lower, upper = fields[name], fields.get(lower_name), fields[upper_name]
        if (
            matrix is None
            and (lower is None or not len(lower))
            and (upper is None or not len(upper))
        ):
            continue
        height, width = matrix.shape if hasattr(matrix, "shape") else (len(matrix or ()), 0)
        limits.check_shape(f"problem.{name}", first_row + height, width)
        if height and lower is None and upper is None:
            needed = "row_lower or row_upper" if name == "A" else upper_name
            raise InvalidModelError.at(f"problem.{upper_name}", f"{name} needs {needed}")
        for side_name, side, stacked in (
            (lower_name, lower, row_lower),
            (upper_name, upper, row_upper),
        ):
            if side is not None and len(side) != height:
                has = "is missing" if matrix is None else f"has {height} rows"
                message = f"has {len(side)} entries, but {name} {has}"
                raise InvalidModelError.at(f"problem.{side_name}", message)
            stacked.append([None] * height if side is None else side)
        _add_matrix(assembly, f"problem.{name}", matrix, first_row, columns)
        first_row += height
    limits.check_shape("problem", columns=columns, nonzeros=assembly.count())
    return assembly.problem(
        given.c,
        _variable_bounds(given.bounds, columns),
        (_stacked(row_lower, -np.inf), _stacked(row_upper, np.inf)),
        warnings,
        name=given.name or "",
        format="json",
        sense=given.sense,
        offset=given.offset,
    )


def _stacked(parts: list[Side], absent: float) -> Side:
    """Join the row bounds of the matrices A_ub, A_eq and A into one vector of bounds.

    `parts` has one list or NumPy array for each matrix. The function is used either for lower
    bounds, with `absent` set to -inf, or for upper bounds, with `absent` set to +inf.

    A single part is returned unchanged. Several lists are joined into a list, in which None still
    means no bound. If any of several parts is an array, they are joined into an array, with
    `absent` in place of each None.
    """
    if len(parts) == 1:
        return parts[0]
    if all(isinstance(part, list) for part in parts):
        return [side for part in parts for side in part]
    sides = np.concatenate([np.asarray(part, np.float64) for part in parts])
    return np.where(np.isnan(sides), absent, sides)


def _add_matrix(
    assembly: Assembly,
    location: str,
    matrix: list[list[float]] | Floats | CsrMatrix | CooMatrix,
    first_row: int,
    width: int,
) -> None:
    """Validate a dense, CSR or COO matrix, and add its entries to `assembly`.

    The matrix must have `width` columns. Its first row becomes row `first_row` of the problem.
    `location` is the matrix's path in the request, for error messages.
    """
    if isinstance(matrix, list):
        for index, row in enumerate(matrix):
            if len(row) != width:
                message = f"has {len(row)} entries, but c has {width}"
                raise InvalidModelError.at(f"{location}[{index}]", message)
        assembly.add_dense(first_row, matrix)
        return
    if isinstance(matrix, np.ndarray):
        if matrix.shape[1] != width:
            message = f"has {matrix.shape[1]} entries, but c has {width}"
            raise InvalidModelError.at(f"{location}[0]", message)
        assembly.add_dense_array(first_row, matrix)
        return
    if matrix.shape[1] != width:
        message = f"has {matrix.shape[1]} columns, but c has {width} entries"
        raise InvalidModelError.at(f"{location}.shape", message)
    count = len(matrix.data)
    if isinstance(matrix, CooMatrix):
        rows = _in_range(f"{location}.row", matrix.row, count, matrix.shape[0])
        columns = _in_range(f"{location}.col", matrix.col, count, width)
    else:
        columns = _in_range(f"{location}.indices", matrix.indices, count, width)
        rows = _rows_of(f"{location}.indptr", matrix.indptr, count, matrix.shape[0])
    assembly.add_arrays(first_row + rows, columns, np.asarray(matrix.data, np.float64))


def _in_range(location: str, given: list[int], count: int, size: int) -> NDArray[np.int64]:
    """Return a sparse matrix's row or column indices, `given`, as an array.

    Raises, naming the field `location`, unless there are `count` indices and all are below `size`.
    """
    indices = np.asarray(given, np.int64)
    if len(indices) != count:
        raise InvalidModelError.at(location, f"has {len(indices)} entries, but data has {count}")
    if count and indices.max() >= size:
        place = int((indices >= size).argmax())
        message = f"index {indices[place]} is out of range for a size of {size}; indices start at 0"
        raise InvalidModelError.at(f"{location}[{place}]", message)
    return indices


def _rows_of(location: str, starts: list[int], count: int, height: int) -> NDArray[np.int64]:
    """Check a CSR matrix's row pointers, `starts`, and return the row index of each entry.

    The matrix should have `count` entries and `height` rows. `location` is the path of the row
    pointers in the request, for error messages.
    """
    if len(starts) != height + 1:
        message = f"has {len(starts)} entries, but {height} rows need {height + 1}"
        raise InvalidModelError.at(location, message)
    lengths = np.diff(starts).astype(np.int64)
    if starts[0] != 0 or starts[-1] != count or (lengths < 0).any():
        raise InvalidModelError.at(location, f"must rise from 0 to {count}, the length of data")
    return np.repeat(np.arange(height), lengths)


def _variable_bounds(given: Any, columns: int) -> tuple[Side, Side]:
    """Expand the `bounds` field into a lower and an upper bound for every variable.

    The field may be None for the default of [0, infinity), one pair for all, or a pair for each.
    """
    if isinstance(given, np.ndarray) and len(given) in (1, columns):
        return np.broadcast_to(given[:, 0], columns), np.broadcast_to(given[:, 1], columns)
    if given is None:
        given = (0.0, None)
    elif isinstance(given, list) and len(given) == 1:
        given = given[0]
    if isinstance(given, tuple):
        return [given[0]] * columns, [given[1]] * columns
    if len(given) != columns:
        message = f"has {len(given)} pairs, but c has {columns} entries"
        raise InvalidModelError.at("problem.bounds", message)
    return [pair[0] for pair in given], [pair[1] for pair in given]
