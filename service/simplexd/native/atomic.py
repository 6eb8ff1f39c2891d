"""Counters that threads share. atomic.pxd holds the compiled twins.

A thread that reads a count also sees all that was written before that count was raised.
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


def yield_core() -> None:
    """Let another thread run, if one is waiting for this core."""
    time.sleep(0)
