"""Range checks on the few numbers of an edit, for which NumPy's calls would take far longer."""

from __future__ import annotations

from simplexd.model.problem import Floats, Indices
from simplexd.native.memory import Storage


def first_outside(numbers: Floats, low: float, high: float) -> int:
    """The place of the first number that is not strictly between the two, or -1."""
    values = Storage().borrow_doubles(numbers)
    for place in range(len(numbers)):
        if not low < values[place] < high:
            return place
    return -1


def are_indices(numbers: Indices, size: int) -> bool:
    """Whether all lie from 0 up to `size`."""
    values = Storage().borrow_integers(numbers)
    for place in range(len(numbers)):  # noqa: SIM110
        if not 0 <= values[place] < size:
            return False
    return True


def first_bad_bound(numbers: Floats, huge: float, absent: float) -> int:
    """Make each `huge` bound of its sign the infinity `absent`. Return the first bad one, or -1."""
    values = Storage().borrow_doubles(numbers)
    for place in range(len(numbers)):
        outward = values[place] if absent > 0.0 else -values[place]
        if not outward > -huge:
            return place
        if outward >= huge:
            values[place] = absent
    return -1
