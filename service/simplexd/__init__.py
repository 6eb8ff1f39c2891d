"""Solve linear programs, and verify each answer against the model as the caller gave it.

The names in `__all__`, and the class `Simplexd` in each of `simplexd.pulp`, `simplexd.pyomo` and
`simplexd.cvxpy`, are the public interface. All other modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from simplexd.model.version import VERSION as __version__  # noqa: N811

if TYPE_CHECKING:
    from simplexd.adapters.linprog import linprog
    from simplexd.client import AsyncClient, Client
    from simplexd.model.errors import (
        ConflictError,
        InvalidModelError,
        InvalidOptionError,
        NotFoundError,
        NotReadyError,
        QueueFullError,
        RequestTimeoutError,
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
    from simplexd.solving.in_process import parse, read, solve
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
    "RequestTimeoutError",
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
    "parse",
    "read",
    "solve",
]

_HOMES = {
    **{name: "model.errors" for name in __all__ if name.endswith("Error")},
    **dict.fromkeys(["AsyncClient", "Client"], "client"),
    **dict.fromkeys(["Event", "Job", "Result", "StoredModel"], "model.result"),
    **dict.fromkeys(["parse", "read", "solve"], "solving.in_process"),
    "Model": "solving.kept_model",
    "Problem": "model.problem",
    "linprog": "adapters.linprog",
}


def __getattr__(name: str) -> Any:
    """Import one of the package's public names, such as `Model`, on first use.

    Importing lazily keeps the start-up of the `simplexd` command fast.
    """
    if name not in _HOMES:
        raise AttributeError(f"module 'simplexd' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"simplexd.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
