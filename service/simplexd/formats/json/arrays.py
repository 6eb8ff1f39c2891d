"""A pydantic validator that accepts a NumPy array in place of a list, without converting it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import ValidatorFunctionWrapHandler, WrapValidator


def or_array(
    dimensions: int, holds: Callable[[NDArray[Any]], NDArray[np.bool_]], whole: bool = False
) -> WrapValidator:
    """Return a pydantic validator that accepts a NumPy array in place of a list.

    The array stays an array if it has `dimensions` dimensions, its entries are numbers (integers,
    if `whole` is true), and the elementwise test `holds` is true for every entry. Any other array
    is converted to a list and validated as one, so that the error names the faulty entry.
    """

    def validate(value: Any, as_list: ValidatorFunctionWrapHandler) -> Any:
        if not isinstance(value, np.ndarray):
            return as_list(value)
        if (
            value.ndim == dimensions
            and value.size
            and value.dtype.kind in ("iu" if whole else "fiu")
        ):
            array = np.asarray(value, np.int64 if whole else np.float64)
            if not np.ma.is_masked(value) and holds(array).all():
                return array
        return as_list(value.tolist())

    return WrapValidator(validate)
