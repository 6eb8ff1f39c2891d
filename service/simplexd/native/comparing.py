"""Finding where two long arrays differ. comparing.pxd holds the compiled equivalents."""

from __future__ import annotations

from simplexd.native.memory import Doubles, Integers


def next_difference(first: Doubles, second: Doubles, shift: int, begin: int, end: int) -> int:
    """Return the first k from `begin` up to `end` with first[k] != second[shift + k].

    Return `end` if there is none.
    """
    return next((k for k in range(begin, end) if first[k] != second[shift + k]), end)


def next_integer_difference(first: Integers, second: Integers, begin: int, end: int) -> int:
    return next((k for k in range(begin, end) if first[k] != second[k]), end)
