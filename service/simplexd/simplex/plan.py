"""The settings of one run of the simplex method, with every `auto` that can be decided, decided."""

from __future__ import annotations

from dataclasses import dataclass

from simplexd.model.options import DEFAULT_TOLERANCE


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """The simplex engine's settings. Fields without a note are the options of the same name."""

    method: str = "auto"
    pivot_rule: str = "auto"
    phase1: str = "auto"
    anti_cycling: str = "perturbation"
    basis_update: str = "auto"
    scaling: bool = True
    traced: bool = False
    """Every change of the point must show as a step, so the dual ratio test flips no bounds."""
    textbook: bool = False
    """Take the path of a hand calculation: plain minimum ratio, ties to the lowest index."""
    feasibility_tolerance: float = DEFAULT_TOLERANCE
    optimality_tolerance: float = DEFAULT_TOLERANCE
    pivot_tolerance: float = 1e-9
    """Entries of a solved row or column below this never limit a step."""
    strict: bool = False
    """The proof looks into every violation, however far within the tolerance it lies."""
    seed: int = 0
