"""Checking that a saved reply of the solver proves its status: optimal, infeasible or unbounded.

This module chooses the conditions that must hold for that status, and runs their checks.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from simplexd.checker import conditions
from simplexd.checker.conditions import ROUNDING, Allowances
from simplexd.checker.findings import Finding, Miss, within
from simplexd.checker.rationals import RationalModel, fraction_of
from simplexd.checker.reply import Claim, object_at, read_claim, result_in
from simplexd.model.errors import quote
from simplexd.model.problem import Problem

TOLERANCE = 1e-7
_SMALLEST_DOUBLE = Fraction(math.ulp(0.0))
_NEEDED = {
    "optimal": ("objective", "solution", "duals"),
    "infeasible": ("farkas",),
    "unbounded": ("solution", "ray"),
}


def check_reply(
    problem: Problem, document: Any, feasibility: float = TOLERANCE, optimality: float = TOLERANCE
) -> list[Finding]:
    """Check that a saved reply proves its status for `problem`, and return a list of findings.

    `document` is the parsed JSON of a result or of a finished job. Each finding says whether one
    condition holds. The status is proved if they all do.

    `feasibility` and `optimality` are tolerances. If the reply has fractions in its `exact` field,
    those are checked with no tolerance. Raises UnreadableError if the document is not a result, or
    if the names or lengths of its vectors do not match the problem.
    """
    model, result = RationalModel(problem), result_in(document)
    status, exact = result["status"], object_at(result, "exact")
    claim = read_claim(model, result)
    allow = Allowances(fraction_of(feasibility), fraction_of(optimality), ROUNDING)
    if status not in _NEEDED:
        return [Finding(False, "the reply gives a verdict", f"the solve ended with {status}")]
    if result.get("proof") == "doubtful":
        return [Finding(False, "the solver stands by its verdict", "its `proof` is doubtful")]
    if exact.get("status") is None:
        return [*_proof(model, status, claim, allow), *_derived(model, claim, claim, allow)]
    if exact["status"] != status:
        return [Finding(False, "`exact` has the same status", f"it has {quote(exact['status'])}")]
    fractions = read_claim(model, exact, "exact.")
    proof = _proof(model, status, fractions, Allowances())
    return [
        *(each._replace(condition=f"in `exact`, {each.condition}") for each in proof),
        _rounded_from(model, fractions, claim),
        *_derived(model, fractions, claim, allow),
    ]


def _proof(model: RationalModel, status: str, claim: Claim, allow: Allowances) -> list[Finding]:
    """Check that a reply's numbers (`claim`) prove `status`, within the tolerances `allow`.

    Return one finding for each condition that was checked.
    """
    vectors = claim.vectors
    if status == "infeasible" and claim.crossed is not None:
        return [conditions.crossed_bounds(claim.crossed)]
    given = {*vectors} if claim.objective is None else {*vectors, "objective"}
    if lacking := [
        f"a `certificate` of kind {name}" if name in ("farkas", "ray") else f"`{name}`"
        for name in _NEEDED[status]
        if name not in given
    ]:
        reason = f"it lacks {' and '.join(lacking)}; was it solved with the option `fields`?"
        return [Finding(False, "the reply holds a proof", reason)]
    point = []
    if status != "infeasible":
        point = list(conditions.feasible_point(model, vectors["solution"], allow))
    if status == "optimal" and claim.objective is not None:
        x, y = vectors["solution"], vectors["duals"]
        return [*point, *conditions.optimum(model, claim.objective, x, y, allow)]
    kind, check = ("ray", conditions.ray) if point else ("farkas", conditions.farkas)
    # A certificate that holds as it is written proves the verdict, however thin its margin.
    strict = list(check(model, vectors[kind], Allowances()))
    is_proved = all(each.holds for each in strict)
    return [*point, *(strict if is_proved else check(model, vectors[kind], allow))]


def _derived(
    model: RationalModel, source: Claim, claim: Claim, allow: Allowances
) -> Iterator[Finding]:
    """Recompute the row activities and reduced costs, and compare them with those of a reply.

    `claim` holds the reply's numbers. `source` holds the point and the duals to recompute from, and
    is either `claim` itself or the reply's exact fractions. A comparison is skipped if a vector
    that it needs is absent.
    """
    if "activities" in claim.vectors and "solution" in source.vectors:
        sums = model.times(source.vectors["solution"])
        misses = (
            Miss(item, abs(given - value), allow.feasibility * (1 + abs(value)) + ROUNDING * size)
            for item, given, (value, size) in zip(
                model.constraints, claim.vectors["activities"], sums, strict=True
            )
        )
        yield within("the activities are those of the point", misses)
    if "reduced_costs" in claim.vectors and "duals" in source.vectors:
        sums = conditions.reduced_costs(model, source.vectors["duals"])
        misses = (
            Miss(item, abs(given - value), allow.optimality * (1 + abs(cost)) + ROUNDING * size)
            for item, cost, given, (value, size) in zip(
                model.variables, model.cost, claim.vectors["reduced_costs"], sums, strict=True
            )
        )
        yield within("the reduced costs are those of the duals", misses)


def _rounded_from(model: RationalModel, fractions: Claim, claim: Claim) -> Finding:
    """Check that each floating-point number in a reply is the rounding of its exact counterpart.

    `claim` holds the reply's floating-point numbers, and `fractions` holds its exact ones.
    """
    pairs = [
        (f"`{name}` at {item}", given, exact)
        for name, vector in fractions.vectors.items()
        if name in claim.vectors
        for item, given, exact in zip(
            model.constraints if name in ("activities", "duals", "farkas") else model.variables,
            claim.vectors[name],
            vector,
            strict=True,
        )
    ]
    if claim.objective is not None and fractions.objective is not None:
        pairs.append(("`objective`", claim.objective, fractions.objective))
    misses = (
        Miss(place, abs(given - exact), ROUNDING * abs(exact) + _SMALLEST_DOUBLE)
        for place, given, exact in pairs
    )
    return within("the other numbers are those of `exact`, rounded", misses)
