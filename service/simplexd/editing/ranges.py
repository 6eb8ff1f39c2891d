"""Checks that the indices and numbers in a model edit lie within their valid ranges.

They are written as plain loops, which are faster than NumPy calls on short arrays.
"""

from __future__ import annotations

from simplexd.model.problem import Floats, Indices
from simplexd.native.memory import Storage


def first_outside(numbers: Floats, low: float, high: float) -> int:
    """Return the index of the first number that is not strictly between `low` and `high`, or -1."""
    values = Storage().borrow_doubles(numbers)
    for place in range(len(numbers)):
        if not low < values[place] < high:
            return place
    return -1


def are_indices(numbers: Indices, size: int) -> bool:
    """Whether every number is at least 0 and less than `size`."""
    values = Storage().borrow_integers(numbers)
    for place in range(len(numbers)):  # noqa: SIM110
        if not 0 <= values[place] < size:
            return False
    return True


def first_bad_bound(numbers: Floats, huge: float, absent: float) -> int:
    """Return the index of the first invalid bound, or -1, and make huge bounds infinite in place.

    `absent` is -inf for lower bounds and +inf for upper ones. A bound of that sign and of magnitude
    `huge` or more becomes `absent`. NaN, or a huge bound of the other sign, is invalid.
    """
    values = Storage().borrow_doubles(numbers)
    for place in range(len(numbers)):
        outward = values[place] if absent > 0.0 else -values[place]
        if not outward > -huge:
            return place
        if outward >= huge:
            values[place] = absent
    return -1
