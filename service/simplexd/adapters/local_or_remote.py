"""Solves a problem either in this process or on a remote simplexd service.

This is shared by the adapters that connect simplexd to other libraries, such as SciPy.
"""

from __future__ import annotations

import functools
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from simplexd.model.result import Result
from simplexd.solving.in_process import solve

if TYPE_CHECKING:
    from simplexd.client import Client


@functools.lru_cache(maxsize=8)
def _client_for(url: str, api_key: str | None, process: int) -> Client:
    """Return a cached client for the service at `url`.

    Clients are cached because creating one takes far longer than a small solve. `process` is the
    current process id. It is part of the cache key, so that a forked child gets a client of its
    own.
    """
    from simplexd.client import Client

    return Client(url, api_key)


def solve_at(
    url: str | None, api_key: str | None, problem: Mapping[str, Any], options: Mapping[str, Any]
) -> Result:
    """Solve on the service at `url`, or in this process if that is None."""
    if url is None:
        return solve(problem, **options)
    return _client_for(url, api_key, os.getpid()).solve(problem, **options)
