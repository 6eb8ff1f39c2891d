"""The rules by which a value, a reduced cost or dual, or an objective is accepted.

The full verifier applies them to every variable, and the incremental one to those that have
changed. Each number comes with an error estimate, `noise`, which is taken as a bound on its error.
"""

from __future__ import annotations

from simplexd.core.program import Program
from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.proof.grades import DOUBTFUL, PROVED, REFUTED, TOLERABLE
from simplexd.simplex.engine import suits_doubles

# A residual of this many tolerances is no near miss, and refutes the claim.
REFUTING_TOLERANCES = 1e3
# A value that is off its bound only by round-off is put on it, if it is this close relative to
# 1 + the bound's size. That is too little to disturb its rows.
SNAP_SHARE = 1e-12
# A bound may give by this many units in its last place, if that is more than the tolerance.
LAST_PLACES = 4.0
# A reduced cost that keeps this share of its terms has 12 good digits in plain doubles. Only the
# others are summed in twice the precision.
CLEAR_SHARE = 1e-4
# Up to this size, exact arithmetic is cheap.
CHEAP_EXACT_ROWS = 100
CHEAP_EXACT_NONZEROS = 2000
# Beside ordinary numbers, the product of two coefficients this large, or one entry this small, is
# past all the digits of the verifier.
WILD_COEFFICIENT = 1e12
WILD_SPECK = 1e-30


def needs_rationals(program: Program) -> bool:
    """Whether the program's numbers are so extreme that it should be solved in exact arithmetic.

    That is so if a cost or coefficient is too large for doubles. In a small model, a coefficient of
    size 1e12 or more is enough, as is a nonzero cost or coefficient of size 1e-30 or less.
    """
    if not suits_doubles(program):
        return True
    if program.rows > CHEAP_EXACT_ROWS or program.matrix.entries > CHEAP_EXACT_NONZEROS:
        return False
    return (
        program.largest_coefficient() >= WILD_COEFFICIENT or program.smallest_entry() <= WILD_SPECK
    )


def grade_of_residual(residual: float, tolerance: float) -> int:
    if residual <= tolerance:
        return TOLERABLE
    return DOUBTFUL if residual <= REFUTING_TOLERANCES * tolerance else REFUTED


def grade_of_value(room: float, noise: float, bound: float, tolerance: float) -> int:
    """Return PROVED if a basic value surely meets `bound`, and otherwise DOUBTFUL or REFUTED.

    `room` is the value's distance inside the bound, and `noise` is the error estimate of `room`.
    Even a tiny violation is not PROVED, as removing one can move the optimum by any amount.
    """
    if room >= noise:
        return PROVED
    return min(DOUBTFUL, grade_of_residual(-room / (1.0 + abs(bound)), tolerance))


def may_snap(room: float, bound: float, cost: float, objective: float) -> bool:
    """Whether rounding a value to `bound`, `room` away, barely changes it or the objective."""
    is_near = abs(room) <= SNAP_SHARE * (1.0 + abs(bound))
    return is_near and abs(room * cost) <= SNAP_SHARE * (1.0 + abs(objective))


def has_right_sign(state: int, multiplier: float) -> bool:
    """Whether a nonzero reduced cost or dual has the optimal sign for the basis status `state`."""
    return state == (AT_LOWER if multiplier > 0.0 else AT_UPPER)


def allowed_error(objective: float, tolerance: float) -> float:
    """The largest error that the optimality tolerance allows in this objective."""
    return tolerance * (1.0 + abs(objective))
