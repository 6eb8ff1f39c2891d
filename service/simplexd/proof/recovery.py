"""What to try when a verdict fails its check."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from simplexd.simplex.plan import Plan

SMALLEST_TOLERANCE = 1e-12  # some thousands of round-offs of a value near 1


class Recovery(NamedTuple):
    """A further solve. It goes on from the last basis unless it `starts_afresh`."""

    name: str
    plan: Plan
    starts_afresh: bool = False


def recoveries(plan: Plan) -> Iterator[Recovery]:
    """The further solves in order, the cheapest and likeliest first."""
    plan = replace(plan, phase1="composite", textbook=False, scaling=True)
    sturdy = replace(plan, method="primal", pivot_rule="auto", anti_cycling="perturbation")
    # Tolerances apply to the scaled model, and the check to the caller's.
    yield Recovery("tighter tolerances", _tightened(plan, 1e-2))
    # An entry that was taken for round-off may be what blocks a ray.
    yield Recovery("smaller pivots", replace(_tightened(sturdy, 1e-4), pivot_tolerance=1e-12))
    unscaled = replace(_tightened(sturdy, 1e-1), pivot_tolerance=1e-13, scaling=False)
    yield Recovery("no scaling", unscaled)
    # For a violation that is too small to prove, yet too large for the solver to pass.
    loose = replace(_tightened(plan, 1e-2), feasibility_tolerance=1e3 * plan.feasibility_tolerance)
    yield Recovery("looser feasibility", loose)
    for method in ("primal", "dual"):
        afresh = replace(_tightened(sturdy, 1e-1), method=method, seed=plan.seed + 1)
        yield Recovery(f"another path by the {method}", afresh, starts_afresh=True)
        yield Recovery("polish", replace(_tightened(sturdy, 1e-3), pivot_tolerance=1e-11))


def _tightened(plan: Plan, factor: float) -> Plan:
    return replace(
        plan,
        feasibility_tolerance=max(plan.feasibility_tolerance * factor, SMALLEST_TOLERANCE),
        optimality_tolerance=max(plan.optimality_tolerance * factor, SMALLEST_TOLERANCE),
    )
