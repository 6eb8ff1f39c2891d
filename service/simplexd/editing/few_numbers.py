"""A fast path for changing a few entries of a vector, which avoids the overhead of NumPy calls.

It accepts only arguments that are obviously valid. All others go through the full checks in
`arguments.py`, which report what is wrong.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from simplexd.model.problem import Floats

MOST_ENTRIES = 32
LARGEST_PLAIN = 1e19  # a larger bound may stand for infinity
NUMPY_TYPES = (np.ndarray, np.generic)


def with_few_numbers(vector: Floats, places: Any, numbers: Any, absent: float) -> Floats | None:
    """Return `vector` with `numbers` put at the indices `places`, copying it if anything changes.

    This is a fast path for at most MOST_ENTRIES numbers. If there are more, or an index or number
    is not obviously valid, it returns None and the caller must do the full checks.

    `absent` is the value that stands for no bound: -inf for lower bounds and +inf for upper ones.
    It is 0 for a vector whose entries must be finite, such as the costs.
    """
    listed = _as_list(places, 1)
    given = _as_list(numbers, len(listed))
    if not 0 < len(listed) == len(given):
        return None
    size = len(vector)
    changed = vector
    for entry in range(len(listed)):
        place = listed[entry]
        number = given[entry]
        if type(place) is not int or not 0 <= place < size:
            return None
        if number is None and absent != 0.0:
            number = absent
        if type(number) is not float and type(number) is not int:
            return None
        if not (-LARGEST_PLAIN < number < LARGEST_PLAIN or number == absent):
            return None
        if changed.item(place) != number:
            changed = vector.copy() if changed is vector else changed
            changed[place] = number
    return changed


def _as_list(given: Any, count: int) -> list[Any]:
    """Convert a short list or array to a list of Python values, or repeat a scalar `count` times.

    Return an empty list if `given` has more than MOST_ENTRIES entries, or is an array that is not
    numeric.
    """
    if type(given) is list:
        return given if len(given) <= MOST_ENTRIES else []
    is_scalar = type(given) is int or type(given) is float
    if not is_scalar and isinstance(given, NUMPY_TYPES):
        is_plain = given.size <= MOST_ENTRIES and given.dtype.kind in "iuf"
        return _as_list(given.tolist(), count) if is_plain else []
    return [given] * count
