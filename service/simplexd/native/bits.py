"""Sets of indices as arrays of 64-bit words: index i is bit i % 64 of word i // 64.

Compiled code inlines the equivalents of these functions in bits.pxd.
"""

from __future__ import annotations


def word_count(size: int) -> int:
    """Return the number of 64-bit words in a bit set that holds the indices 0 to `size`."""
    return (size >> 6) + 1


def bit(index: int) -> int:
    """Return the mask for `index` in a bit set of 64-bit words: only bit index % 64 is set."""
    return 1 << (index & 63)


def bits_above(index: int) -> int:
    """Return a 64-bit mask of all the bit positions higher than `index % 64`.

    For example, an `index` of 61 gives a mask in which only bits 62 and 63 are set.
    """
    return (1 << 64) - (2 << (index & 63))


def lowest_bit(word: int) -> int:
    """The position of the lowest set bit. The word must not be zero."""
    return (word & -word).bit_length() - 1


def highest_bit(word: int) -> int:
    """The position of the highest set bit. The word must not be zero."""
    return word.bit_length() - 1
