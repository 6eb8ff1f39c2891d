"""Solve linear programs, with every verdict checked on the caller's own model.

The names in `__all__` are the public interface. The subpackages are internal.
"""

from simplexd.library import read, solve
from simplexd.model.errors import (
    InvalidModelError,
    InvalidOptionError,
    SimplexdError,
    TooLargeError,
    UnreadableError,
)
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.model.version import VERSION as __version__  # noqa: N811

__all__ = [
    "InvalidModelError",
    "InvalidOptionError",
    "Problem",
    "Result",
    "SimplexdError",
    "TooLargeError",
    "UnreadableError",
    "__version__",
    "read",
    "solve",
]
