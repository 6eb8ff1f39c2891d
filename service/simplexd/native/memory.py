"""Allocating the arrays of the compiled code.

Code that uses these arrays may only index them; it must not take their length or slice them. The
same source can then run with three kinds of array:

- uncompiled, with Python memoryviews (this file);
- in the bounds-checked build, with Cython memoryviews (this file and memory_checked.pxd);
- in the normal build, with bare C pointers (memory.pyx).

Pointers are cheap to create and to pass around. That matters because such overheads make up most of
the time of a small solve.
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
    """Base class that allocates arrays for an object of the compiled code.

    Each array lives exactly as long as the object that allocated it.
    """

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

        The normal compiled build leaves them uninitialised. In uncompiled code and in the
        bounds-checked build they are filled with NaN, so that reading one too early gives an
        obviously wrong result.
        """
        return _view(np.full(size, np.nan))

    def unset_integers(self, size: int) -> Integers:
        """Allocate `size` integers, which the caller must write before reading.

        The normal compiled build leaves them uninitialised. In uncompiled code and in the
        bounds-checked build they are filled with -2**30, so that reading one too early gives an
        obviously wrong result.
        """
        return _view(np.full(size, -(2**30), np.int32))

    def resize_doubles(self, old: Doubles, size: int) -> Doubles:
        """Reallocate `old` to `size`, keeping the contents. `old` must not be used again."""
        return _view(np.concatenate([old[:size], np.full(max(size - len(old), 0), np.nan)]))

    def resize_integers(self, old: Integers, size: int) -> Integers:
        """Reallocate `old` to `size`, keeping the contents. `old` must not be used again."""
        more = np.full(max(size - len(old), 0), -(2**30), np.int32)
        return _view(np.concatenate([old[:size], more]))

    def resize_words(self, old: Words, size: int) -> Words:
        """Reallocate `old` to `size`, keeping the contents. `old` must not be used again."""
        more = np.full(max(size - len(old), 0), 2**63, np.uint64)
        return _view(np.concatenate([np.asarray(old[:size], np.uint64), more]))

    def borrow_doubles(self, array: NDArray[np.float64]) -> Doubles:
        """View the memory of a contiguous NumPy array as an array of doubles."""
        return _view(array)

    def borrow_bytes(self, data: bytes) -> Bytes:
        return data

    def borrow_integers(self, array: NDArray[np.int32]) -> Integers:
        """View the memory of a contiguous NumPy array as an array of integers."""
        return _view(array)
