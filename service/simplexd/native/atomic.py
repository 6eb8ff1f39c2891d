"""Atomic operations on integers that threads share. atomic.pxd holds the compiled equivalents.

A thread that reads a value also sees everything that the writer wrote before storing that value.
"""

from __future__ import annotations

import threading
import time

from simplexd.native.memory import Integers

_lock = threading.Lock()


def read_shared(array: Integers, index: int) -> int:
    return array[index]


def add_shared(array: Integers, index: int) -> int:
    """Atomically add one to array[index], and return its previous value."""
    with _lock:
        array[index] += 1
        return array[index] - 1


def relax_core() -> None:
    """Hint to the processor that this thread is spinning, to favour the core's other thread.

    This uncompiled version does nothing.
    """


def yield_core() -> None:
    """Let another thread run, if one is waiting for this core."""
    time.sleep(0)


def write_shared(array: Integers, index: int, value: int) -> None:
    with _lock:
        array[index] = value


def swap_shared(array: Integers, index: int, expected: int, value: int) -> bool:
    """Compare and swap: set array[index] to `value` if it is `expected`. Return whether it was."""
    with _lock:
        if array[index] != expected:
            return False
        array[index] = value
        return True
