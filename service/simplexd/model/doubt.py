"""What the interfaces to other libraries need to pass on a result that was not proved."""

from __future__ import annotations

import warnings

from simplexd.model.options import DEFAULT_OPTIONS
from simplexd.model.result import Result


def has_feasible_point(result: Result) -> bool:
    """Whether the result has a point that is known to be feasible.

    The point of a doubtful result counts only if it is within the default tolerance.
    """
    if result.solution is None or result.proof != "doubtful":
        return result.solution is not None
    tolerance = DEFAULT_OPTIONS.feasibility_tolerance
    return result.residuals is not None and result.residuals.primal <= tolerance


def warn_if_doubtful(result: Result) -> None:
    """Issue a doubtful result's warnings as one Python warning."""
    if result.proof == "doubtful":
        warnings.warn(" ".join(result.warnings), stacklevel=3)
