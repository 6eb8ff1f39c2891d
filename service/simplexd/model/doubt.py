"""Helpers with which the adapters to other libraries, such as PuLP, report an unproved result.

A result is unproved if a time or iteration limit was reached before its status could be verified.
Its `proof` field is then "doubtful".
"""

from __future__ import annotations

import warnings

from simplexd.model.options import DEFAULT_OPTIONS
from simplexd.model.result import Result


def has_feasible_point(result: Result) -> bool:
    """Whether the result has a point that is known to be feasible.

    If the result could not be verified (its `proof` is "doubtful"), the point counts as feasible
    only if its primal infeasibility is within the default feasibility tolerance.
    """
    if result.solution is None or result.proof != "doubtful":
        return result.solution is not None
    tolerance = DEFAULT_OPTIONS.feasibility_tolerance
    return result.residuals is not None and result.residuals.primal <= tolerance


def warn_if_doubtful(result: Result) -> None:
    """Issue a Python warning if the result could not be verified (its `proof` is "doubtful").

    The text is all of the result's `warnings`, joined together.
    """
    if result.proof == "doubtful":
        warnings.warn(" ".join(result.warnings), stacklevel=3)
