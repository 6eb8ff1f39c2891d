"""A round of iterative refinement of the program itself (Gleixner, Steffy and Wolter 2016).

The program is shifted so that the refined point is its origin, and the refined reduced costs and
duals are its costs. Remaining violations or wrong signs are scaled up to about 1, so that simplex
pivots can remove them. Only the resulting basis is used: the verifier recomputes all numbers.
"""

from __future__ import annotations

from math import inf

from simplexd.core.solution import Solution
from simplexd.core.states import BASIC
from simplexd.proof.acceptance import has_right_sign
from simplexd.proof.verifier import Verifier
from simplexd.simplex.engine import Engine
from simplexd.simplex.state.scaled_program import ScaledProgram

# Magnified bounds beyond this are dropped, and magnified costs are cut to it. The round-off that
# they bring then stays below the engine's tolerances.
LARGEST_MAGNIFIED = 1e7


def solve_magnified(engine: Engine, verifier: Verifier) -> Solution | None:
    """Scale up the bound violations or wrong-signed reduced costs found, and pivot to remove them.

    Return the new, unverified solution, or None if there is nothing to scale up.
    """
    is_farkas = verifier.answer.status == "infeasible"
    if is_farkas and not verifier.check_point():
        return None
    scaled = engine.vertex.scaled
    mends_values = verifier.has_violations and not is_farkas
    error = (
        _largest_violation(scaled, verifier) if mends_values else _largest_gain(scaled, verifier)
    )
    if not 1e-300 < error < inf:
        return None
    try:
        for variable in range(scaled.first_artificial):
            _shift(scaled, verifier, variable, mends_values, 1.0 / error)
        found = engine.solve(verifier.answer)
    finally:
        engine.load(scaled.program)
    if is_farkas:
        return _claim(found, "infeasible" if found.status == "optimal" else "", verifier.answer)
    return _claim(found, found.status, found)


def _claim(found: Solution, status: str, farkas: Solution) -> Solution:
    """Copy `found`'s basis into a new solution. If infeasible, add the duals from `farkas`."""
    is_stopped = found.status not in ("optimal", "infeasible", "unbounded")
    claim = found.copy_basis(found.status if is_stopped else status or "optimal")
    if claim.status == "infeasible":
        for row in range(claim.rows):
            claim.dual[row] = farkas.dual[row]
    return claim


def _violation(verifier: Verifier, variable: int) -> float:
    below = -verifier.point.height_over(variable, verifier.program.lower_of(variable))
    return max(below, verifier.point.height_over(variable, verifier.program.upper_of(variable)))


def _largest_violation(scaled: ScaledProgram, verifier: Verifier) -> float:
    largest = 0.0
    for variable in range(scaled.first_artificial):
        if verifier.is_violated[variable]:
            largest = max(largest, _violation(verifier, variable) / scaled.scale[variable])
    return largest


def _has_wrong_sign(verifier: Verifier, variable: int) -> bool:
    state = verifier.answer.state_of(variable)
    if state == BASIC or verifier.program.lower_of(variable) == verifier.program.upper_of(variable):
        return False
    return not has_right_sign(state, verifier.duals.high[variable])


def _largest_gain(scaled: ScaledProgram, verifier: Verifier) -> float:
    largest = 0.0
    for variable in range(scaled.first_artificial):
        if _has_wrong_sign(verifier, variable):
            largest = max(largest, abs(verifier.duals.high[variable]) * scaled.scale[variable])
    return largest


def _shift(
    scaled: ScaledProgram, verifier: Verifier, variable: int, mends_values: bool, factor: float
) -> None:
    """Shift a variable in `scaled` so that its value is 0, and use its reduced cost as its cost.

    Then multiply its bounds by `factor` if `mends_values` is true, and otherwise its cost.
    """
    unit = scaled.scale[variable]
    lower = -verifier.point.height_over(variable, verifier.program.lower_of(variable)) / unit
    upper = -verifier.point.height_over(variable, verifier.program.upper_of(variable)) / unit
    is_basic = verifier.answer.state_of(variable) == BASIC
    cost = verifier.duals.high[variable] * unit
    if not (mends_values and verifier.is_violated[variable]):  # what is not to be mended is excused
        is_fixed = lower == upper
        lower = 0.0 if is_fixed else min(lower, 0.0)
        upper = 0.0 if is_fixed else max(upper, 0.0)
    if mends_values:
        lower = lower * factor if lower * factor > -LARGEST_MAGNIFIED else -inf
        upper = upper * factor if upper * factor < LARGEST_MAGNIFIED else inf
        cost = 0.0 if _has_wrong_sign(verifier, variable) else cost * scaled.cost_scale
    elif is_basic and cost != 0.0:  # a Farkas vector's own variable, which is to stay basic
        lower, upper, cost = -inf, inf, 0.0
    else:
        cost *= factor
    cost = min(max(cost, -LARGEST_MAGNIFIED), LARGEST_MAGNIFIED)
    if variable < scaled.structurals:
        scaled.replace_variable(variable, cost, lower, upper)
    else:  # a slack is minus its row's activity
        scaled.replace_variable(variable, -cost, -upper, -lower)
