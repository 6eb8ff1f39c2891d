"""Finding where two long arrays differ. comparing.pxd holds the compiled twins."""

from __future__ import annotations

from simplexd.native.memory import Doubles, Integers


def next_difference(first: Doubles, second: Doubles, shift: int, begin: int, end: int) -> int:
    """The least k from `begin` on with first[k] != second[shift + k], or else `end`."""
    return next((k for k in range(begin, end) if first[k] != second[shift + k]), end)


def next_integer_difference(first: Integers, second: Integers, begin: int, end: int) -> int:
    return next((k for k in range(begin, end) if first[k] != second[k]), end)
