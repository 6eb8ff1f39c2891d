"""Sets of indices as arrays of 64-bit words: index i is bit i % 64 of word i // 64.

Compiled code inlines the equivalents of these functions in bits.pxd.
"""

from __future__ import annotations


def word_count(size: int) -> int:
    """Return the number of 64-bit words in a bit set that holds the indices 0 to `size`."""
    return (size >> 6) + 1


def bit(index: int) -> int:
    """The mask of `index` within its word."""
    return 1 << (index & 63)


def bits_above(index: int) -> int:
    """The mask of the indices above `index` within its word."""
    return (1 << 64) - (2 << (index & 63))


def lowest_bit(word: int) -> int:
    """The position of the lowest set bit. The word must not be zero."""
    return (word & -word).bit_length() - 1


def highest_bit(word: int) -> int:
    """The position of the highest set bit. The word must not be zero."""
    return word.bit_length() - 1
