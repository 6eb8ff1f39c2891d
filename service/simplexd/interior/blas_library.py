"""Loading SciPy's BLAS when it is first needed, and limiting BLAS to one thread during a solve.

A multi-threaded BLAS would take CPU cores from other solves. It would also add numbers in a
different order, which changes the round-off.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any

import scipy
from threadpoolctl import ThreadpoolController

_NAME = "scipy.linalg.cython_blas"
_lock = threading.Lock()
_limit = ExitStack()
_users = 0


@cache
def blas_routines() -> dict[str, Any]:
    """Return the C function pointers of SciPy's BLAS routines, as PyCapsules keyed by name.

    Only the extension module `scipy.linalg.cython_blas` is loaded. Importing the rest of
    `scipy.linalg` would take five times as long.
    """
    module = sys.modules.get(_NAME)
    if module is None:
        spec = PathFinder.find_spec(_NAME, [str(Path(scipy.__file__).parent / "linalg")])
        assert spec is not None and spec.loader is not None
        module = module_from_spec(spec)
        spec.loader.exec_module(module)
        sys.modules.pop(_NAME, None)  # so that an import of it still brings in its package
    return dict(module.__pyx_capi__)


@cache
def _controller() -> ThreadpoolController:
    blas_routines()
    return ThreadpoolController()


@contextmanager
def single_threaded_blas() -> Iterator[None]:
    """Limit BLAS to one thread within the `with` block.

    The setting is process-wide, so the last thread to leave such a block restores it.
    """
    global _users
    with _lock:
        if _users == 0:
            _limit.enter_context(_controller().limit(limits=1, user_api="blas"))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if _users == 0:
                _limit.close()
