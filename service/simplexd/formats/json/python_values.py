"""Converting Python, NumPy and SciPy values to the lists, numbers and dicts of JSON."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from simplexd.formats.json.labels import is_labelled, name_of
from simplexd.formats.json.reply import record_document
from simplexd.model.errors import InvalidModelError
from simplexd.model.result import Basis

_SCALARS = (float, int, str, bool, type(None))
# The fields of the matrix form that take an array, with its number of dimensions.
_ARRAY_FIELDS = {
    **dict.fromkeys(["c", "b_ub", "b_eq", "row_lower", "row_upper"], 1),
    **dict.fromkeys(["row", "col", "indptr", "indices", "data"], 1),
    **dict.fromkeys(["A_ub", "A_eq", "A", "bounds"], 2),
}


def json_value(value: Any) -> Any:
    """Convert a Python value, recursively, to the lists, numbers and dicts of JSON.

    Tuples and NumPy arrays become lists, and NumPy scalars become Python scalars. A sparse matrix,
    a pandas Series or a Basis becomes a dict.
    """
    if type(value) in _SCALARS:
        return value
    if isinstance(value, Mapping):
        return {key: json_value(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [item if type(item) in _SCALARS else json_value(item) for item in value]
    if isinstance(value, Basis):
        return record_document(value, value.variable_names, value.constraint_names)
    if is_labelled(value) and value.ndim == 1:
        if value.index.has_duplicates:
            raise InvalidModelError.at("problem", "a Series has the same label twice")
        return {name_of(label): json_value(item) for label, item in value.items()}
    if hasattr(value, "tocoo"):
        return json_value(_coordinates(value))
    return value.tolist() if hasattr(value, "tolist") else value


def problem_value(problem: Any) -> Any:
    """Convert a problem that is given as Python values to the lists, numbers and dicts of JSON.

    If the problem is given as matrices and vectors, such as `c` and `A_ub`, the NumPy arrays in
    those fields are kept as arrays.
    """
    return (
        _keeping_arrays(problem)
        if isinstance(problem, Mapping) and "c" in problem
        else json_value(problem)
    )


def options_value(options: Any) -> Any:
    """Convert the options' Python values to JSON types, but leave a Basis object as it is."""
    if not isinstance(options, Mapping):
        return options
    values = {name: _option_value(value) for name, value in options.items()}
    return (
        values | {"fields": [values["fields"]]} if isinstance(values.get("fields"), str) else values
    )


def _option_value(value: Any) -> Any:
    if isinstance(value, Basis | bool):
        return value
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return json_value(value)


def _keeping_arrays(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Convert a problem's fields to JSON types, but leave its NumPy vectors and matrices as arrays.

    An array is left only if it has the number of dimensions that its field expects, such as one for
    `c` and two for `A_ub`. Any other array becomes a list. The constant _ARRAY_FIELDS gives the
    expected dimensions.
    """
    kept: dict[str, Any] = {}
    for name, value in fields.items():
        if hasattr(value, "tocoo"):
            value = _coordinates(value)
        if isinstance(value, np.ndarray) and value.ndim == _ARRAY_FIELDS.get(name):
            kept[name] = value
        else:
            kept[name] = _keeping_arrays(value) if isinstance(value, Mapping) else json_value(value)
    return kept


def _coordinates(sparse: Any) -> dict[str, Any]:
    """Convert a SciPy sparse matrix to the dict of a COO matrix: shape, row, col and data."""
    matrix = sparse.tocoo()
    data = matrix.data.astype(float, copy=False)
    return {"shape": matrix.shape, "row": matrix.row, "col": matrix.col, "data": data}
