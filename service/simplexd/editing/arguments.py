"""Checking the arguments of `Model`'s methods, and converting them to arrays."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any

import numpy as np

from simplexd.editing.axis import Axis
from simplexd.editing.edition import Edition
from simplexd.editing.few_numbers import with_few_numbers
from simplexd.editing.ranges import are_indices, first_bad_bound, first_outside
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.problem import INFINITE, Floats, Indices

Entries = tuple[Indices, Indices, Floats]  # the new row or column, the index in it, the value


def with_costs(edition: Edition, indices: Any, values: Any) -> Edition:
    """Validate the arguments, and return a new version of the model with these costs changed."""
    if (cost := with_few_numbers(edition.problem.cost, indices, values, 0.0)) is not None:
        return edition.with_fields({"cost": cost})
    places = places_of(indices, edition.columns, "indices")
    return edition.with_values(places, cost=finite_numbers(values, len(places), "values"))


def with_sides(edition: Edition, of_rows: bool, indices: Any, lower: Any, upper: Any) -> Edition:
    """Validate the arguments, and return a new version of the model with these bounds changed.

    `indices` selects rows if `of_rows` is true, and otherwise columns.
    """
    below, above = ("row_lower", "row_upper") if of_rows else ("lower", "upper")
    lowers = with_few_numbers(getattr(edition.problem, below), indices, lower, -inf)
    uppers = with_few_numbers(getattr(edition.problem, above), indices, upper, inf)
    if lowers is not None and uppers is not None:
        return edition.with_fields({below: lowers, above: uppers})
    places = places_of(indices, edition.rows if of_rows else edition.columns, "indices")
    lower, upper = sides_from(lower, upper, len(places))
    return edition.with_values(places, **{below: lower, above: upper})


def places_of(given: Any, axis: Axis, location: str) -> Indices:
    """Convert one or several names or indices of rows or columns to an array of valid indices."""
    if not isinstance(given, np.ndarray) or given.dtype.kind not in "iu":
        is_many = isinstance(given, Iterable) and not isinstance(given, str)
        members = enumerate(given if is_many else [given])
        return np.array([_place(each, axis, location, k) for k, each in members], np.int32)
    if given.ndim > 1:
        raise InvalidModelError.at(location, "expected a flat list of indices or names")
    places = _indices(given.ravel(), len(axis))
    return places_of(given.ravel().tolist(), axis, location) if places is None else places


def _indices(given: Any, size: int) -> Indices | None:
    """Copy integers to a 32-bit array, or return None unless all are in `range(size)`."""
    if given.dtype != np.int32 and first_outside(given.astype(np.float64), -1, size) >= 0:
        return None
    indices: Indices = given.astype(np.int32)
    return indices if are_indices(indices, size) else None


def _place(given: Any, axis: Axis, location: str, position: object) -> int:
    if isinstance(given, str):
        if (place := axis.find(given)) >= 0:
            return place
        complaint = axis.complaint_about(given)
    elif isinstance(given, bool) or not isinstance(given, int | np.integer):
        complaint = f"expected an index or a name, not {quote(given)}"
    elif 0 <= given < len(axis):
        return int(given)
    else:
        complaint = f"{given} is no index of the model's {len(axis):,} {axis.kind}s"
    raise InvalidModelError.at(f"{location}[{quote(position)}]", complaint)


def finite_numbers(given: Any, count: int | None, location: str) -> Floats:
    """Convert `given` to an array of `count` finite floats, or raise InvalidModelError.

    A single number is repeated `count` times. If `count` is None, any length is accepted.
    `location` names the argument in error messages.
    """
    numbers = _floats(given, count, location)
    if (bad := first_outside(numbers, -np.inf, np.inf)) >= 0:
        raise InvalidModelError.at(f"{location}[{bad}]", "expected a finite number")
    return numbers


def sides_from(lower: Any, upper: Any, count: int) -> tuple[Floats, Floats]:
    """Convert a caller's `lower` and `upper` bounds to two arrays of length `count`.

    Either may be a single number, which is then used for all `count` entries.
    """
    return _bounds_from(lower, count, "lower", -inf), _bounds_from(upper, count, "upper", inf)


def _bounds_from(given: Any, count: int, location: str, absent: float) -> Floats:
    """Convert a caller's argument to an array of `count` lower bounds, or of upper bounds.

    `absent` stands for no bound: -inf for lower bounds, and +inf for upper ones. It replaces None,
    and any number of its sign that is large enough to count as infinite. `location` names the
    argument in error messages.
    """
    if isinstance(given, list | tuple):
        given = [absent if each is None else each for each in given]
    numbers = _floats(absent if given is None else given, count, location)
    if (bad := first_bad_bound(numbers, INFINITE, absent)) >= 0:
        raise InvalidModelError.at(
            f"{location}[{bad}]", f"cannot be NaN, {-absent:+}, or as far as {INFINITE:g} that way"
        )
    return numbers


def _floats(given: Any, count: int | None, location: str) -> Floats:
    try:
        numbers = np.asarray(given)
        if numbers.dtype.kind not in "fiuO":
            raise TypeError
        numbers = numbers.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InvalidModelError.at(location, "expected numbers") from None
    if numbers.ndim == 0:
        return numbers.repeat(1 if count is None else count)
    if numbers.ndim > 1 or count not in (None, len(numbers)):
        wanted = "" if count is None else f"{count:,} "
        raise InvalidModelError.at(
            location, f"expected one number, or a flat list of {wanted}numbers"
        )
    return numbers


def new_names(given: Iterable[str] | None, count: int, axis: Axis) -> list[str | None]:
    """Check that the names of `count` new rows or columns are unused, and return them as a list.

    If no names are given, the list holds None for each.
    """
    if given is None:
        return [None] * count
    names = [given] if isinstance(given, str) else list(given)
    if len(names) != count:
        raise InvalidModelError.at("names", f"expected {count:,} of them")
    seen = set()
    for number, name in enumerate(names):
        if not (isinstance(name, str) and name):
            raise InvalidModelError.at(f"names[{number}]", "expected a string that is not empty")
        if name in seen or axis.find(name) >= 0:
            message = f"there is already a {axis.kind} {quote(name)}"
            raise InvalidModelError.at(f"names[{number}]", message)
        seen.add(name)
    return [str(name) for name in names]


def entries_of(matrix: Any, across: Axis) -> tuple[int, Entries]:
    """Read the coefficients of rows or columns that are being added to a model.

    When rows are added, `across` lists the model's existing columns. When columns are added, it
    lists the existing rows. `matrix` is a dense or sparse matrix, with constraints as rows and
    variables as columns. It may instead be one mapping, such as {"x": 2.0}, for each new row or
    column.

    Return the number of new rows or columns, and the coefficients as three parallel arrays: the
    index among the new rows or columns, the index in `across`, and the value.
    """
    if isinstance(matrix, Mapping):
        matrix = [matrix]
    if isinstance(matrix, list | tuple) and all(isinstance(each, Mapping) for each in matrix):
        return len(matrix), _entries_by_name(matrix, across)
    dimension = 0 if across.kind == "variable" else 1  # 0 for new rows, 1 for new columns
    shape, *indices, values = (
        _sparse(matrix) if hasattr(matrix, "tocoo") else _dense(matrix, dimension)
    )
    if len(shape) != 2 or shape[1 - dimension] != len(across):
        side = "row" if dimension else "column"
        message = f"expected a {side} for each of the model's {len(across):,} {across.kind}s"
        raise InvalidModelError.at("matrix", message)
    values = _floats(values, len(indices[0]), "matrix")
    new, old = (
        _indices(indices[dimension], shape[dimension]),
        _indices(indices[1 - dimension], len(across)),
    )
    if new is None or old is None or len(new) != len(old):
        raise InvalidModelError.at("matrix", "its indices do not fit its shape")
    if (bad := first_outside(values, -np.inf, np.inf)) >= 0:
        location = f"matrix[{indices[0][bad]}][{indices[1][bad]}]"
        raise InvalidModelError.at(location, "expected a finite number")
    return shape[dimension], (new, old, values)


def _entries_by_name(terms: Iterable[Mapping[Any, Any]], across: Axis) -> Entries:
    new, old, values = [], [], []
    for number, mapping in enumerate(terms):
        location = f"matrix[{number}]"
        new += [number] * len(mapping)
        old += [_place(key, across, location, key) for key in mapping]
        values.append(finite_numbers(list(mapping.values()), len(mapping), location))
    return np.array(new, np.int32), np.array(old, np.int32), np.concatenate([[], *values])


def _sparse(matrix: Any) -> tuple[Any, ...]:
    """Return a SciPy sparse matrix's shape, and the rows, columns and values of its entries."""
    if matrix.format in ("csr", "csc") and matrix.ndim == 2:  # converting would take far longer
        starts = matrix.indptr
        axis = np.arange(len(starts) - 1).repeat(starts[1:] - starts[:-1])
        indices = (axis, matrix.indices) if matrix.format == "csr" else (matrix.indices, axis)
        return matrix.shape, *indices, matrix.data
    listed = matrix.tocoo()
    return listed.shape, listed.row, listed.col, listed.data


def _dense(matrix: Any, dimension: int) -> tuple[Any, ...]:
    """Convert a dense matrix to coordinate form, and return (shape, rows, columns, values).

    The last three are arrays with one item per nonzero. A one-dimensional `matrix` is read as a
    single row if `dimension` is 0, and as a single column if `dimension` is 1.
    """
    try:
        array = np.asarray(matrix)
    except ValueError:
        raise InvalidModelError.at("matrix", "its rows differ in length") from None
    shape = (1, *array.shape)[:: -1 if dimension else 1] if array.ndim == 1 else array.shape
    if len(shape) != 2:
        raise InvalidModelError.at("matrix", "expected two dimensions, or a list of mappings")
    array = _floats(array.ravel(), None, "matrix").reshape(shape)
    rows, columns = array.nonzero()
    return shape, rows, columns, array[rows, columns]
