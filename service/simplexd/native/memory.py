"""Allocating the arrays of the compiled code.

An array is indexed, and nothing else: no length, no slices. That lets one source run on three
kinds of array:

- uncompiled, on Python memoryviews (this file);
- in the bounds-checked build, on Cython memoryviews (this file with memory_checked.pxd);
- in the normal build, on bare pointers (memory.pyx). These cost nothing to pass around and
  little to make, which is what decides the time of a small solve.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import cython
import numpy as np
from numpy.typing import NDArray

if not cython.compiled:
    Doubles: TypeAlias = "memoryview[float]"
    Integers: TypeAlias = "memoryview[int]"
    Words: TypeAlias = "memoryview[int]"
    Bytes: TypeAlias = bytes


def _view(array: NDArray[Any]) -> memoryview[Any]:
    """A writable memoryview of an array, or of a copy if the array is read-only."""
    return (array if array.flags.writeable else array.copy()).data


class Storage:
    """Base of every class that owns arrays. They live exactly as long as their owner."""

    def doubles(self, size: int) -> Doubles:
        """Allocate doubles, all zero."""
        return _view(np.zeros(size))

    def integers(self, size: int) -> Integers:
        """Allocate 32-bit integers, all zero."""
        return _view(np.zeros(size, np.int32))

    def words(self, size: int) -> Words:
        """Allocate unsigned 64-bit words, all zero."""
        return _view(np.zeros(size, np.uint64))

    def unset_doubles(self, size: int) -> Doubles:
        """Allocate `size` doubles, which the caller must write before reading.

        The normal compiled build leaves them uninitialised. This implementation fills them with
        NaN, so that a read before the first write shows up.
        """
        return _view(np.full(size, np.nan))

    def unset_integers(self, size: int) -> Integers:
        """Allocate `size` integers, which the caller must write before reading.

        The normal compiled build leaves them uninitialised. This implementation fills them with
        -2**30, so that a read before the first write shows up.
        """
        return _view(np.full(size, -(2**30), np.int32))

    def resize_doubles(self, old: Doubles, size: int) -> Doubles:
        """Reallocate `old` to `size`, keeping the contents. `old` must not be used again."""
        return _view(np.concatenate([old[:size], np.full(max(size - len(old), 0), np.nan)]))

    def resize_integers(self, old: Integers, size: int) -> Integers:
        """Reallocate `old` to `size`, keeping the contents. `old` must not be used again."""
        more = np.full(max(size - len(old), 0), -(2**30), np.int32)
        return _view(np.concatenate([old[:size], more]))

    def borrow_doubles(self, array: NDArray[np.float64]) -> Doubles:
        """View the memory of a contiguous NumPy array as an array of doubles."""
        return _view(array)

    def borrow_bytes(self, data: bytes) -> Bytes:
        return data

    def borrow_integers(self, array: NDArray[np.int32]) -> Integers:
        """View the memory of a contiguous NumPy array as an array of integers."""
        return _view(array)
