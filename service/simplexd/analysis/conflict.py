"""Finding an irreducible infeasible set (IIS) of bounds and rows.

The bounds that have a nonzero weight in a Farkas vector are infeasible by themselves. If only one
of them belongs to a basic variable, the set is also irreducible (Gleeson and Ryan 1990). The reason
is that a Farkas vector is determined by its weights on the basic variables. So any Farkas vector
that uses only these bounds is a multiple of the first, and uses them all. The dual simplex method
gives a vector with just one such basic variable.

If several are basic, or a weight may be round-off, a deletion filter (Chinneck and Dravnieks 1991)
is used. It drops one bound at a time, and solves again. If the rest are feasible, the dropped bound
is needed and is put back. If not, the new Farkas vector gives a smaller set.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from simplexd.analysis.numbers import TIDY_SHARE, farkas_weights, tidied
from simplexd.analysis.resolver import Resolver
from simplexd.core.products import bounds_of, combine_rows, part_of, states_of, variant_of
from simplexd.core.solution import Solution
from simplexd.model.problem import Floats, Problem
from simplexd.model.result import Amount, Conflict, Result, Side

# A column's weight is a sum. Above this share of its terms' magnitudes, it cannot be round-off.
CLEAR_SHARE = 1e-9
MOST_DIRECT_SOLVES = 3  # before the deletion filter takes over

Mask = NDArray[np.bool_]


def find_conflict(solver: Resolver, result: Result) -> Conflict:
    """Find a subset of the constraints and variable bounds that is infeasible by itself.

    `result` is the infeasible result that `solver` gave for its problem. The subset is made
    irreducible if possible, so that dropping any member makes it feasible. The returned `Conflict`
    says whether that was proved.
    """
    problem = solver.problem
    proof = result.certificate
    assert proof is not None
    if proof.vector is None:
        crossed: dict[str, Side] = {str(proof.name): "both"}
        is_variable = proof.of == "variable"
        sides = ({}, crossed) if is_variable else (crossed, {})
        return Conflict(*sides, True, [_crossed_amount(solver)])
    everything = np.ones(problem.rows, bool), np.ones(problem.columns, bool)
    search = _Search(solver, proof.vector, *everything)
    if search.is_shown_from(solver.basis):
        return search.conflict(is_irreducible=True)
    used = proof.vector != 0, combine_rows(problem, proof.vector)[1] > 0
    search = _Search(solver, proof.vector, *used)
    is_irreducible = search.filter()
    # A coefficient taken for round-off can matter at a huge point, once its bound has been dropped.
    # A solve that knows nothing of the search finds such a point.
    status = _status_of(solver.for_problem(search.subset(None)).resolve())
    if status == "optimal":
        exact = solver.resolve(exact=True).certificate  # whose smallest weights are true ones too
        return _broad_conflict(
            problem, proof.vector if exact is None or exact.vector is None else exact.vector
        )
    return search.conflict(is_irreducible and status == "infeasible")


def _status_of(result: Result) -> str:
    """Return the result's status, or "time_limit" if a solver limit cut its verification short."""
    return "time_limit" if result.proof == "doubtful" else result.status


def _crossed_amount(solver: Resolver) -> Amount:
    """Report the first variable, or failing that the first row, whose bounds are crossed.

    Crossed means that the upper bound is below the lower. The returned record gives the upper
    bound's present value, and the value that it must be raised to, which is the lower bound.
    """
    problem = solver.problem
    if (column := solver.program.crossed_variable()) >= 0:
        bounds = float(problem.upper[column]), float(problem.lower[column])
        return Amount("variable", problem.variable_name(column), "upper", *bounds)
    row = solver.program.crossed_row()
    bounds = float(problem.row_upper[row]), float(problem.row_lower[row])
    return Amount("constraint", problem.constraint_name(row), "upper", *bounds)


def _broad_conflict(problem: Problem, farkas: Floats) -> Conflict:
    """Build an infeasible set, which may be reducible, from a Farkas vector.

    It holds the rows with a nonzero multiplier, and every finite bound of the columns in those
    rows.
    """
    constraints: dict[str, Side] = {
        problem.constraint_name(row): "lower" if farkas[row] > 0 else "upper"
        for row in np.flatnonzero(farkas).tolist()
    }
    variables: dict[str, Side] = {}
    for column in np.flatnonzero(combine_rows(problem, farkas)[1]).tolist():
        if np.isfinite(problem.lower[column]):
            side: Side = "both" if np.isfinite(problem.upper[column]) else "lower"
            variables[problem.variable_name(column)] = side
        elif np.isfinite(problem.upper[column]):
            variables[problem.variable_name(column)] = "upper"
    return Conflict(constraints, variables, irreducible=False)


class _Search:
    """Shrinks an infeasible set of bounds until no bound can be dropped from it.

    The set starts as the bounds that the Farkas vector `farkas` uses. The masks `rows` and
    `columns` select the subproblem to search, which is taken from the problem in the solver
    `whole`. All trial solves of that subproblem share one solver.

    The array `_weight` describes the current set. It has an entry for each column and then each
    row: positive if the lower bound is in the set, negative if the upper is, and otherwise zero.
    """

    def __init__(self, whole: Resolver, farkas: Floats, rows: Mask, columns: Mask) -> None:
        self._whole = whole.problem
        self._rows, self._columns = np.flatnonzero(rows), np.flatnonzero(columns)
        self._part = part_of(whole.problem, rows, columns)
        self._solver = whole.for_problem(self._part, replace(whole.plan, method="dual"))
        self._weight = farkas_weights(self._part, farkas[rows])
        self._is_needed = np.zeros(len(self._weight), bool)

    def is_shown_from(self, basis: Solution | None) -> bool:
        """Try a quick proof that the current infeasible set of bounds is irreducible.

        The problem is solved with only the bounds in the set, starting from `basis`. The set then
        shrinks to the bounds that the resulting Farkas vector uses. This is repeated a few times,
        until the set stops changing.

        Return True if the set stopped changing and every bound in it was proved necessary for
        infeasibility.
        """
        self._solver.basis = basis
        for _ in range(MOST_DIRECT_SOLVES):
            sides = np.sign(self._weight)
            if self._try_without(None) != "infeasible":
                return False
            if np.array_equal(sides, np.sign(self._weight)):
                return bool(self._is_needed[sides != 0].all())
        return False

    def filter(self) -> bool:
        """Shrink the infeasible set of bounds, by testing whether it stays infeasible without each.

        Return True if the final set was proved irreducible, and False if a solve was inconclusive,
        for example because time ran out.
        """
        statuses = {self._try_without(None)}
        while len(open_members := np.flatnonzero((self._weight != 0) & ~self._is_needed)):
            if "time_limit" in statuses:
                break
            statuses.add(self._try_without(open_members[abs(self._weight[open_members]).argmin()]))
        return statuses <= {"optimal", "infeasible"}

    def subset(self, without: int | None) -> Problem:
        """Return a problem with zero costs and only the bounds in the current infeasible set.

        If `without` is the index of a column or row (rows follow columns), its bound is dropped
        too.
        """
        lower, upper = bounds_of(self._part)
        lower[self._weight <= 0] = -np.inf
        upper[self._weight >= 0] = np.inf
        if without is not None:
            lower[without], upper[without] = -np.inf, np.inf
        return variant_of(self._part, lower, upper, np.zeros(self._part.columns))

    def _try_without(self, member: int | None) -> str:
        """Solve with one bound dropped from the infeasible set, and return the solve's status.

        `member` is the column or row whose bound is dropped, or None to drop nothing. If the rest
        is still infeasible, the set shrinks to the bounds that the new Farkas vector uses.
        """
        if member is not None:
            self._is_needed[member] = True
        rest, start = self.subset(member), self._solver.basis
        self._solver.load(rest)
        found = self._solver.resolve()
        if found.certificate is not None and found.certificate.vector is not None:
            self._weight = farkas_weights(rest, found.certificate.vector)
            self._is_needed |= self._shown_needed(found)
        else:  # the basis that shows the infeasibility is one pivot from each such answer
            self._solver.basis = start
        return _status_of(found)

    def _shown_needed(self, found: Result) -> Mask:
        """Return a mask of the bounds that are proved necessary to the current infeasible set.

        A bound is necessary if the set would be feasible without it. `found` is the result of a
        solve, and the set must consist of the bounds that its Farkas vector uses.

        The proof needs the infeasibility to have been verified, and exactly one bound in the set to
        belong to a basic column or row. Without that, the mask is all False. With it, the mask
        marks each bound whose Farkas multiplier is too large to be round-off.
        """
        # Only the columns are tested for round-off, since verification has already set the rows'
        # negligible multipliers to zero.
        is_member: Mask = self._weight != 0
        if _status_of(found) != "infeasible" or found.basis is None:
            return np.zeros_like(is_member)
        if np.count_nonzero(states_of(found.basis)[is_member] == "basic") != 1:
            return np.zeros_like(is_member)
        terms = combine_rows(self._part, self._weight[self._part.columns :])[1]
        return abs(self._weight) > np.concatenate([CLEAR_SHARE * terms, np.zeros(self._part.rows)])

    def conflict(self, is_irreducible: bool) -> Conflict:
        names = [
            *map(self._whole.variable_name, self._columns.tolist()),
            *map(self._whole.constraint_name, self._rows.tolist()),
        ]
        sides: list[dict[str, Side]] = [{}, {}]
        for member in np.flatnonzero(self._weight).tolist():
            side: Side = "lower" if self._weight[member] > 0 else "upper"
            sides[member >= len(self._columns)][names[member]] = side
        amounts = self._amounts(names) if is_irreducible else []
        return Conflict(sides[1], sides[0], is_irreducible, amounts)

    def _amounts(self, names: list[str]) -> list[Amount]:
        """Find how far each bound of an irreducible infeasible set must move for feasibility.

        Each bound is relaxed by itself, with the others unchanged. Return one record per bound,
        with the name of its column or row, its present value and the value needed. `names` lists
        the names of the columns and then the rows.
        """
        # The Farkas vector combines the bounds into one violated inequality. A bound must move by
        # that violation divided by its weight in the combination. An irreducible set has only one
        # Farkas vector, up to scale, so that move is also sufficient.
        members = np.flatnonzero(self._weight)
        weights = self._weight[members]
        bounds = np.where(self._weight > 0, *bounds_of(self._part))[members]
        moves = -math.fsum(weights * bounds) / weights
        amounts = [
            Amount(
                "variable" if member < len(self._columns) else "constraint",
                names[member],
                "lower" if self._weight[member] > 0 else "upper",
                has + 0.0,
                tidied(has + move, min(max(abs(has), abs(move)), abs(move) / TIDY_SHARE / 2)),
            )
            for member, has, move in zip(
                members.tolist(), bounds.tolist(), moves.tolist(), strict=True
            )
        ]
        return sorted(amounts, key=lambda amount: amount.of)
