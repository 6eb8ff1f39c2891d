"""The matrix form: stacks A_ub, A_eq and A into one Problem."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from simplexd.formats.json_schema import CooMatrix, CsrMatrix, MatrixProblem
from simplexd.model.errors import InvalidModelError
from simplexd.model.limits import Limits
from simplexd.model.problem import INFINITE, Floats, Problem, by_columns

Entries = tuple[NDArray[Any], NDArray[Any], Floats]

# Each matrix with the fields that hold its rows' lower and upper bounds.
_BLOCKS = (("A_ub", None, "b_ub"), ("A_eq", "b_eq", "b_eq"), ("A", "row_lower", "row_upper"))


def problem_from_matrices(given: MatrixProblem, limits: Limits, warnings: list[str]) -> Problem:
    columns = len(given.c)
    limits.check_shape("problem.c", columns=columns)
    rows = 0
    blocks: list[tuple[Any, ...]] = [(np.empty(0, np.int64),) * 2 + (np.empty(0),) * 3]
    for name, lower_name, upper_name in _BLOCKS:
        matrix = getattr(given, name)
        height = _height(name, matrix, rows, limits)
        sides = _sides(given, name, height, lower_name, upper_name)
        if matrix is not None and (height or not isinstance(matrix, list)):
            row, column, value = _entries(f"problem.{name}", matrix, columns)
            blocks.append((row + rows, column, value, *sides))
            rows += height
    row, column, value, row_lower, row_upper = map(np.concatenate, zip(*blocks, strict=True))
    limits.check_shape("problem", nonzeros=int(np.count_nonzero(value)))
    lower, upper = _variable_bounds(given.bounds, columns)
    return Problem(
        name=given.name or "",
        sense=given.sense,
        offset=given.offset,
        cost=np.array(given.c, np.float64),
        lower=lower,
        upper=upper,
        row_lower=row_lower,
        row_upper=row_upper,
        warnings=tuple(warnings),
        **by_columns(row, column, value, rows, columns),
    )


def bound_array(values: Any, is_upper: bool, location: str) -> Floats:
    """Nulls become infinite. `location` has {} where the index goes."""
    bounds = np.array(values, np.float64)
    bounds[np.isnan(bounds)] = np.inf if is_upper else -np.inf
    impossible = bounds <= -INFINITE if is_upper else bounds >= INFINITE
    if impossible.any():
        side = "an upper bound cannot be minus" if is_upper else "a lower bound cannot be plus"
        raise InvalidModelError.at(location.format(impossible.argmax()), f"{side} infinity")
    return bounds


def _height(name: str, matrix: Any, rows_before: int, limits: Limits) -> int:
    if matrix is None:
        return 0
    height, width = (len(matrix), 0) if isinstance(matrix, list) else matrix.shape
    limits.check_shape(f"problem.{name}", rows=rows_before + height, columns=width)
    return int(height)


def _sides(
    given: MatrixProblem, name: str, height: int, lower_name: str | None, upper_name: str
) -> list[Floats]:
    sides = []
    for side_name, is_upper in ((lower_name, False), (upper_name, True)):
        values = getattr(given, side_name) if side_name else None
        if values is None:
            sides.append(np.full(height, np.inf if is_upper else -np.inf))
        elif len(values) != height:
            has = f"has {height} rows" if getattr(given, name) is not None else "is missing"
            raise InvalidModelError.at(
                f"problem.{side_name}", f"has {len(values)} entries, but {name} {has}"
            )
        else:
            sides.append(bound_array(values, is_upper, f"problem.{side_name}[{{}}]"))
    if height and getattr(given, upper_name) is None and not getattr(given, lower_name or "", None):
        needed = "row_lower or row_upper" if name == "A" else upper_name
        raise InvalidModelError.at(f"problem.{upper_name}", f"{name} needs {needed}")
    return sides


def _entries(
    location: str, matrix: list[list[float]] | CsrMatrix | CooMatrix, width: int
) -> Entries:
    if isinstance(matrix, list):
        for index, row in enumerate(matrix):
            if len(row) != width:
                raise InvalidModelError.at(
                    f"{location}[{index}]", f"has {len(row)} entries, but c has {width}"
                )
        dense = np.array(matrix, np.float64)
        columns, rows = dense.T.nonzero()
        return rows, columns, dense[rows, columns]
    height = matrix.shape[0]
    if matrix.shape[1] != width:
        raise InvalidModelError.at(
            f"{location}.shape", f"has {matrix.shape[1]} columns, but c has {width} entries"
        )
    values = np.array(matrix.data, np.float64)
    if isinstance(matrix, CooMatrix):
        rows = _indices(f"{location}.row", matrix.row, len(values), height)
        return rows, _indices(f"{location}.col", matrix.col, len(values), width), values
    columns = _indices(f"{location}.indices", matrix.indices, len(values), width)
    starts = np.array(matrix.indptr, np.int64)
    if len(starts) != height + 1:
        raise InvalidModelError.at(
            f"{location}.indptr", f"has {len(starts)} entries, but {height} rows need {height + 1}"
        )
    lengths = np.diff(starts)
    if starts[0] != 0 or starts[-1] != len(values) or (lengths < 0).any():
        raise InvalidModelError.at(
            f"{location}.indptr", f"must rise from 0 to {len(values)}, the length of data"
        )
    return np.repeat(np.arange(height), lengths), columns, values


def _indices(location: str, given: list[int], length: int, size: int) -> NDArray[np.int64]:
    if len(given) != length:
        raise InvalidModelError.at(location, f"has {len(given)} entries, but data has {length}")
    indices = np.array(given, np.int64)
    if length and indices.max() >= size:
        place = int((indices >= size).argmax())
        raise InvalidModelError.at(
            f"{location}[{place}]",
            f"index {indices[place]} is out of range for a size of {size}; indices start at 0",
        )
    return indices


def _variable_bounds(given: list[Any] | None, columns: int) -> tuple[Floats, Floats]:
    if given is None:
        return np.zeros(columns), np.full(columns, np.inf)
    pairs = np.array(given, np.float64).reshape(-1, 2)
    if len(pairs) not in (1, columns):
        raise InvalidModelError.at(
            "problem.bounds", f"has {len(pairs)} pairs, but c has {columns} entries"
        )
    place = "[{}]" if given and isinstance(given[0], list) else ""
    lower = bound_array(pairs[:, 0], False, f"problem.bounds{place}[0]")
    upper = bound_array(pairs[:, 1], True, f"problem.bounds{place}[1]")
    return (
        (lower, upper) if len(pairs) == columns else (lower.repeat(columns), upper.repeat(columns))
    )
