"""Solve linear programs, with every verdict checked on the caller's own model.

The names in `__all__`, and `simplexd.pulp.Simplexd`, are the public interface. All other modules
are internal.
"""

from typing import TYPE_CHECKING, Any

import simplexd.native  # noqa: F401  first, as it puts the compiled code in place
from simplexd.adapters.linprog import linprog
from simplexd.model.errors import (
    ConflictError,
    InvalidModelError,
    InvalidOptionError,
    NotFoundError,
    NotReadyError,
    QueueFullError,
    SimplexdError,
    StaleVersionError,
    TooLargeError,
    UnauthorizedError,
    UnreachableError,
    UnreadableError,
    WaitTimeoutError,
    WorkerDiedError,
)
from simplexd.model.problem import Problem
from simplexd.model.result import Event, Job, Result, StoredModel
from simplexd.model.version import VERSION as __version__  # noqa: N811
from simplexd.solving.in_process import read, solve

if TYPE_CHECKING:
    from simplexd.client import AsyncClient, Client
    from simplexd.solving.kept_model import Model

__all__ = [
    "AsyncClient",
    "Client",
    "ConflictError",
    "Event",
    "InvalidModelError",
    "InvalidOptionError",
    "Job",
    "Model",
    "NotFoundError",
    "NotReadyError",
    "Problem",
    "QueueFullError",
    "Result",
    "SimplexdError",
    "StaleVersionError",
    "StoredModel",
    "TooLargeError",
    "UnauthorizedError",
    "UnreachableError",
    "UnreadableError",
    "WaitTimeoutError",
    "WorkerDiedError",
    "__version__",
    "linprog",
    "read",
    "solve",
]


def __getattr__(name: str) -> Any:
    """Import the clients and `Model` when first asked for, since a plain solve needs neither."""
    if name in ("AsyncClient", "Client"):
        from simplexd import client

        return getattr(client, name)
    if name == "Model":
        from simplexd.solving.kept_model import Model

        return Model
    raise AttributeError(f"module 'simplexd' has no attribute {name!r}")
