"""Sets of indices as arrays of 64-bit words: index i is bit i % 64 of word i // 64.

The compiled code inlines the twins of these functions from bits.pxd.
"""

from __future__ import annotations


def word_count(size: int) -> int:
    """Words needed for the indices 0 to `size`."""
    return (size >> 6) + 1


def bit(index: int) -> int:
    """The word that holds `index` alone."""
    return 1 << (index & 63)


def bits_above(index: int) -> int:
    """The word that holds every later index of the same word."""
    return (1 << 64) - (2 << (index & 63))


def lowest_bit(word: int) -> int:
    """The smallest member of a word that is not zero."""
    return (word & -word).bit_length() - 1


def highest_bit(word: int) -> int:
    """The largest member of a word that is not zero."""
    return word.bit_length() - 1
