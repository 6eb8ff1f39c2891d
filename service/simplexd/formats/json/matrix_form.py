"""The matrix form: stacks A_ub, A_eq and A into one Problem."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from simplexd.formats.assembly import Assembly
from simplexd.formats.json.schema import CooMatrix, CsrMatrix, MatrixProblem
from simplexd.model.errors import InvalidModelError
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem

Side = list[float | None]

# Each matrix with the fields that hold its rows' lower and upper bounds.
_BLOCKS = (("A_ub", "", "b_ub"), ("A_eq", "b_eq", "b_eq"), ("A", "row_lower", "row_upper"))


def problem_from_matrices(given: MatrixProblem, limits: Limits, warnings: list[str]) -> Problem:
    fields = vars(given)
    columns = len(given.c)
    assembly = Assembly()
    row_lower: Side = []
    row_upper: Side = []
    for name, lower_name, upper_name in _BLOCKS:
        matrix, lower, upper = fields[name], fields.get(lower_name), fields[upper_name]
        if matrix is None and not lower and not upper:
            continue
        first_row = len(row_lower)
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
            stacked += [None] * height if side is None else side
        _add_matrix(assembly, f"problem.{name}", matrix, first_row, columns)
    limits.check_shape("problem", columns=columns, nonzeros=assembly.count())
    return assembly.problem(
        given.c,
        _variable_bounds(given.bounds, columns),
        (row_lower, row_upper),
        warnings,
        name=given.name or "",
        sense=given.sense,
        offset=given.offset,
    )


def _add_matrix(
    assembly: Assembly,
    location: str,
    matrix: list[list[float]] | CsrMatrix | CooMatrix,
    first_row: int,
    width: int,
) -> None:
    if isinstance(matrix, list):
        for index, row in enumerate(matrix):
            if len(row) != width:
                message = f"has {len(row)} entries, but c has {width}"
                raise InvalidModelError.at(f"{location}[{index}]", message)
        assembly.add_dense(first_row, matrix)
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
    assembly.add_lists(first_row, rows, columns, matrix.data)


def _in_range(location: str, indices: list[int], count: int, size: int) -> list[int]:
    if len(indices) != count:
        raise InvalidModelError.at(location, f"has {len(indices)} entries, but data has {count}")
    if count and max(indices) >= size:
        place = next(place for place, index in enumerate(indices) if index >= size)
        message = f"index {indices[place]} is out of range for a size of {size}; indices start at 0"
        raise InvalidModelError.at(f"{location}[{place}]", message)
    return indices


def _rows_of(location: str, starts: list[int], count: int, height: int) -> list[int]:
    if len(starts) != height + 1:
        message = f"has {len(starts)} entries, but {height} rows need {height + 1}"
        raise InvalidModelError.at(location, message)
    if starts[0] != 0 or starts[-1] != count or starts != sorted(starts):
        raise InvalidModelError.at(location, f"must rise from 0 to {count}, the length of data")
    rows: list[int] = []
    for row, (start, end) in enumerate(pairwise(starts)):
        rows += [row] * (end - start)
    return rows


def _variable_bounds(given: Any, columns: int) -> tuple[Side, Side]:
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
