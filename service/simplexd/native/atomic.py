"""Numbers that threads share. atomic.pxd holds the compiled twins.

A thread that reads one also sees all that was written before that value was.
"""

from __future__ import annotations

import threading
import time

from simplexd.native.memory import Integers

_lock = threading.Lock()


def read_shared(array: Integers, index: int) -> int:
    return array[index]


def add_shared(array: Integers, index: int) -> int:
    """Add one to a count, and return what it was before."""
    with _lock:
        array[index] += 1
        return array[index] - 1


def relax_core() -> None:
    """Tell the processor that this thread only polls, so that its sibling gets more of the core."""


def yield_core() -> None:
    """Let another thread run, if one is waiting for this core."""
    time.sleep(0)


def write_shared(array: Integers, index: int, value: int) -> None:
    with _lock:
        array[index] = value


def swap_shared(array: Integers, index: int, expected: int, value: int) -> bool:
    """Write the value if the expected one is there, and return whether it was."""
    with _lock:
        if array[index] != expected:
            return False
        array[index] = value
        return True
