"""The settings of one run of the simplex method, derived from the user's options."""

from __future__ import annotations

from dataclasses import dataclass

from simplexd.model.options import DEFAULT_TOLERANCE


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """The simplex engine's settings.

    A field that has no docstring of its own means the same as the user's solver option of that
    name.
    """

    method: str = "auto"
    pivot_rule: str = "auto"
    phase1: str = "auto"
    anti_cycling: str = "perturbation"
    basis_update: str = "auto"
    scaling: bool = True
    traced: bool = False
    """Whether steps are traced. Each move must then be a step, so the dual flips no bounds."""
    textbook: bool = False
    """Take the path of a hand calculation: plain minimum ratio, ties to the lowest index."""
    feasibility_tolerance: float = DEFAULT_TOLERANCE
    optimality_tolerance: float = DEFAULT_TOLERANCE
    pivot_tolerance: float = 1e-9
    """Entries of a solved row or column below this never limit a step."""
    seed: int = 0
