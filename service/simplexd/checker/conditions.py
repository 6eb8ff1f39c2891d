"""The conditions that prove a linear program optimal, infeasible or unbounded."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from simplexd.checker.findings import Finding, Miss, exceeds, within
from simplexd.checker.rationals import ZERO, Bounded, RationalModel, Sum, Vector, dot

# Rounding a number to a double changes it by at most 2^-53 of its size, and reading that double as
# its shortest decimal by as much again. So a sum of products with a reply's vector is off by at
# most ROUNDING times the total of its terms' absolute values.
ROUNDING = Fraction(1, 2**52)
# Computed data have round-off of their own, which can give the wrong sign to a multiplier that was
# meant to be zero. In a model with such data, this share of the largest sum in A'y is forgiven.
_DATA_ROUND_OFF = Fraction(1, 10**14)


class Allowances(NamedTuple):
    """The errors that are tolerated when a solution is checked. All are zero by default.

    A bound may be violated by `feasibility` * (1 + |bound|). The objective may be wrong by
    `optimality` * (1 + |objective|), and a reduced cost by `optimality` * (1 + |cost|). A sum may
    be wrong by `rounding` times the total of the absolute values of its terms.
    """

    feasibility: Fraction = ZERO
    optimality: Fraction = ZERO
    rounding: Fraction = ZERO


def feasible_point(model: RationalModel, x: Vector, allow: Allowances) -> Iterator[Finding]:
    """Check that the point x is within the bounds of every variable and constraint."""
    for condition, items, values in (
        ("the point is within its bounds", model.variables, x),
        ("the point meets the constraints", model.constraints, [s.value for s in model.times(x)]),
    ):
        misses = (
            Miss(item, side * (value - bound), allow.feasibility * (1 + abs(bound)))
            for item, value in zip(items, values, strict=True)
            for side, bound in ((-1, item.lower), (1, item.upper))
            if bound is not None
        )
        yield within(condition, misses)


def optimum(
    model: RationalModel, objective: Fraction, x: Vector, y: Vector, allow: Allowances
) -> Iterator[Finding]:
    """Check that the point x has the value `objective`, and that the duals y prove it optimal.

    Let A be the matrix, and d the reduced costs that y gives. At any point, the objective equals
    its constant term plus y.(Ax) + d.x. Setting each row activity and each variable in that sum to
    its most favourable bound gives the dual bound, which no feasible point can beat. The dual bound
    must match `objective`.
    """
    allowed = allow.optimality * (1 + abs(objective))
    reached = model.offset + dot(zip(model.cost, x, strict=True)).value
    yield within(
        "the objective is that of the point", [Miss("it", abs(reached - objective), allowed)]
    )

    items = model.constraints + model.variables
    multipliers = [Sum(dual, ZERO) for dual in y] + reduced_costs(model, y)
    gains = [Sum(-model.sign * each.value, each.size) for each in multipliers]
    best, unlimited = _greatest(items, gains, allow)
    if model.has_computed_data:
        largest = max((each.size for each in multipliers), default=ZERO)
        forgiven = min(allow.optimality, _DATA_ROUND_OFF * largest)
        unlimited = [miss._replace(allowed=miss.allowed + forgiven) for miss in unlimited]
    yield within("the duals and reduced costs have the right signs", unlimited)

    # A reduced cost that is only round-off is in no bound's term, so it is counted at the point.
    left_out = dot(
        (cost.value, value)
        for cost, value in zip(multipliers[len(y) :], x, strict=True)
        if _is_round_off(cost, allow)
    )
    bound = model.offset - model.sign * best.value + left_out.value
    yield within(
        "the dual bound meets the objective", [Miss("it", abs(bound - objective), allowed)]
    )


def reduced_costs(model: RationalModel, y: Vector) -> list[Sum]:
    """Return the reduced costs c - A'y, for the model's costs c and matrix A, and the duals y.

    Each is a `Sum`: a value, and a total of the magnitudes of its terms, for estimating round-off.
    That total covers only the terms of A'y, since the costs are exact.
    """
    sums = zip(model.cost, model.transpose_times(y), strict=True)
    return [Sum(cost - each.value, each.size) for cost, each in sums]


def farkas(model: RationalModel, y: Vector, allow: Allowances) -> Iterator[Finding]:
    """Check that the row multipliers y are a Farkas proof that the model is infeasible.

    Let A be the matrix, x the variables and r the rows' activities. Since r = Ax, every feasible
    point has (A'y).x - y.r = 0. The proof holds if that expression is negative for all x and r
    within their bounds.
    """
    weights = [Sum(-each, ZERO) for each in y] + model.transpose_times(y)
    most, unlimited = _greatest(model.constraints + model.variables, weights, allow)
    yield within("the Farkas vector puts no weight on a missing bound", unlimited)
    yield exceeds(
        "the weighted bounds contradict each other", -most.value, allow.rounding * most.size
    )


def crossed_bounds(item: Bounded) -> Finding:
    """Check that a variable or constraint has a lower bound above its upper."""
    condition = f"the lower bound of {item} is above its upper"
    if item.lower is None or item.upper is None:
        return Finding(False, condition, "it does not have both bounds")
    return exceeds(condition, item.lower - item.upper, ZERO)


def ray(model: RationalModel, direction: Vector, allow: Allowances) -> Iterator[Finding]:
    """Check that moving in this direction never meets a bound, and improves the objective."""
    rates = [Sum(each, ZERO) for each in direction] + model.times(direction)
    misses = (
        Miss(item, abs(rate.value), allow.rounding * rate.size)
        for item, rate in zip(model.variables + model.constraints, rates, strict=True)
        if item.bound_towards(rate.value) is not None
    )
    yield within("the ray nears no bound", misses)
    slope = dot(zip(model.cost, direction, strict=True))
    gain = -model.sign * slope.value
    yield exceeds("the ray improves the objective", gain, allow.rounding * slope.size)


def _greatest(
    items: list[Bounded], weights: list[Sum], allow: Allowances
) -> tuple[Sum, list[Miss]]:
    """Maximise a weighted sum of variables and row activities (`items`), each within its bounds.

    Return the maximum, and a list of `Miss` records. An item that would have to go to an infinite
    bound is left out of the sum, and gets a record that gives the magnitude of its weight. A weight
    that is small enough to be round-off adds nothing to the sum.
    """
    terms, misses = [], []
    for item, weight in zip(items, weights, strict=True):
        if (bound := item.bound_towards(weight.value)) is None:
            misses.append(Miss(item, abs(weight.value), allow.rounding * weight.size))
        elif not _is_round_off(weight, allow):
            terms.append((weight.value, bound))
    return dot(terms), misses


def _is_round_off(total: Sum, allow: Allowances) -> bool:
    return abs(total.value) <= allow.rounding * total.size
