"""Feasibility repair: the least weighted relaxation of bounds that makes a model feasible.

The first solve is of the elastic model. It adds a nonnegative column for each bound that may move,
whose value is the amount by which that bound is violated and whose cost is the bound's weight. A
second solve optimises the original objective over the optimal solutions of the elastic model: the
points at which every column and row with a nonzero reduced cost or dual stays at its bound.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from simplexd.analysis.moved_bounds import move_to, new_bound
from simplexd.analysis.naming import variables_named
from simplexd.analysis.resolver import Resolver
from simplexd.core.products import bounds_of, combine_columns, optimal_face, variant_of
from simplexd.model.options import RepairWeights
from simplexd.model.problem import Floats, Problem
from simplexd.model.result import Repair, Result

# Arrays over the bounds have the shape (2, columns + rows): lower bounds first, then upper.
_OUTWARD = np.array([[-1.0], [1.0]])


def prices_of(problem: Problem, given: bool | RepairWeights) -> Floats:
    """Return the cost per unit of relaxing each bound, or infinity if it may not be relaxed.

    `given` holds the caller's costs by name, or is a bool for the defaults. The returned array has
    one row for the lower bounds and one for the upper, each listing the variables and then the
    constraints. Raises InvalidOptionError if a name is unknown.
    """
    bounds = np.stack(bounds_of(problem))
    prices = np.ones_like(bounds)
    prices[:, : problem.columns][bounds[:, : problem.columns] == 0] = np.inf
    if isinstance(given, RepairWeights):
        named = variables_named(problem, "variable", given.variables, "repair", "variables")
        named += variables_named(problem, "constraint", given.constraints, "repair", "constraints")
        weights = (*given.variables.values(), *given.constraints.values())
        prices[:, named] = [np.inf if weight is None else weight for weight in weights]
    prices[np.isinf(bounds)] = np.inf
    return prices


def find_repair(
    whole: Resolver,
    given: bool | RepairWeights,
    warnings: list[str],
) -> Repair | None:
    """Find the cheapest relaxation of bounds that makes an infeasible problem feasible.

    `whole` is the solver that holds the problem. `given` holds the cost per unit of relaxing each
    bound, or is True for the default costs. If no relaxation is found, return None and add the
    reason to `warnings`.
    """
    problem = whole.problem
    elastic = _Elastic(problem, prices_of(problem, given))
    solver = whole.for_problem(elastic.problem)
    least = solver.resolve(chooses_method=True)
    if _is_proved(least, "infeasible"):
        warnings.append("There is no repair: the bounds that may not move conflict by themselves.")
        return None
    if not _is_proved(least, "optimal"):
        warnings.append("Time ran out before the repair was found.")
        return None
    solver.load(elastic.among_optima(least))
    best = solver.resolve()
    if _is_proved(best, "unbounded"):
        warnings.append("Among the least repairs, the objective is unbounded.")
    elif not _is_proved(best, "optimal"):
        warnings.append("The repair is a least one, but perhaps not the one of best objective.")
        return elastic.repair_at(least, None, warnings)
    return elastic.repair_at(best, best, warnings)


def _is_proved(result: Result, status: str) -> bool:
    return result.status == status and result.proof != "doubtful"


class _Elastic:
    """The elastic model of a problem, which minimises the weighted violation of its bounds.

    Each bound that may be relaxed gets an extra column, whose value is the bound's violation and
    whose cost is the bound's weight.
    """

    def __init__(self, problem: Problem, prices: Floats) -> None:
        self._original = problem
        self._prices = prices
        self._bounds = np.stack(bounds_of(problem))
        self._side, self._variable = np.isfinite(prices).nonzero()
        self._sign = _OUTWARD[self._side, 0]
        # Between crossed bounds, what one side saves the other pays. So the variable is free there
        # if both may move, and else starts from the one that may not.
        crossed = self._bounds[0] > self._bounds[1]
        lower, upper = np.where(crossed & np.isfinite(prices), self._bounds[::-1], self._bounds)
        split, added = problem.columns, len(self._side)
        self.problem = Problem(
            cost=np.r_[np.zeros(split), prices[self._side, self._variable]],
            lower=np.r_[lower[:split], np.zeros(added)],
            upper=np.r_[upper[:split], np.full(added, np.inf)],
            row_lower=lower[split:],
            row_upper=upper[split:],
            **self._matrix(),
        )

    def _matrix(self) -> dict[str, Any]:
        """Build the sparse matrix of the elastic model, in which bounds may be violated at a cost.

        It is the original matrix A, followed by one column for each bound that may be violated. For
        a variable's upper bound, this is a copy of the variable's column of A. For a row's upper
        bound, it is a single -1 in that row. For a lower bound, the signs are reversed.
        """
        problem = self._original
        start = np.r_[problem.column_start, problem.nonzeros + 1 + np.arange(problem.rows)]
        index = np.r_[problem.row_index, np.arange(problem.rows)]
        value = np.r_[problem.coefficients, -np.ones(problem.rows)]
        lengths = np.diff(start)[self._variable]
        ends = lengths.cumsum()
        entries = np.arange(lengths.sum()) + (start[self._variable + 1] - ends).repeat(lengths)
        return {
            "column_start": np.r_[problem.column_start, problem.nonzeros + ends],
            "row_index": np.r_[problem.row_index, index[entries]],
            "coefficients": np.r_[
                problem.coefficients, value[entries] * self._sign.repeat(lengths)
            ],
        }

    def among_optima(self, least: Result) -> Problem:
        """Return the problem of optimising the original objective at the least bound violation.

        `least` is an optimum of the elastic model, which minimises the weighted violation of the
        bounds. The returned problem's feasible points are all the optimal solutions of that model.
        """
        original = self._original
        added = self._sign * np.r_[original.cost, np.zeros(original.rows)][self._variable]
        face = variant_of(
            self.problem, *optimal_face(self.problem, least), np.r_[original.cost, added]
        )
        return face.already_changed({"sense": original.sense, "offset": original.offset})

    def repair_at(self, found: Result, best: Result | None, warnings: list[str]) -> Repair:
        """Build the report of which bounds to relax, and by how much, to make a problem feasible.

        `found` is a solution of the elastic model, in which bounds may be violated at a cost.
        `best` is the result of optimising the original objective at the least violation, and
        supplies the reported objective value. If it is None, the objective is evaluated at `found`.
        A note is added to `warnings` if both bounds of one variable or row must move.
        """
        assert found.solution is not None and found.activities is not None
        problem, split = self._original, self._original.columns
        inside = np.r_[found.solution[:split], found.activities]
        beyond = np.bincount(self._variable, self._sign * found.solution[split:], len(inside))
        is_movable = np.isfinite(self._prices)
        excess = np.where(is_movable, _OUTWARD * ((inside - self._bounds) + beyond), 0.0)
        excess[:, (beyond == 0) & (self._bounds[0] <= self._bounds[1])] = 0.0
        solution, sizes = (inside + beyond)[:split], (abs(inside) + abs(beyond))[:split]
        reached = np.r_[solution, combine_columns(problem, solution)[0]]
        terms = np.r_[sizes, combine_columns(problem, sizes)[1]]
        moves: dict[int, float] = {}
        moved, total = self._bounds.copy(), []
        for variable, side in np.argwhere(excess.T > 0).tolist():
            bound = float(self._bounds[side, variable])
            move = float(_OUTWARD[side, 0] * excess[side, variable])
            target = new_bound(bound, move, float(reached[variable]), float(terms[variable]))
            move = move_to(bound, target, move)
            if variable in moves:
                warnings.append("Both of two crossed bounds move, as only `repair.changes` shows.")
            moves[variable] = move
            moved[side, variable] = target
            total.append(self._prices[side, variable] * abs(move))
        return Repair(
            total=math.fsum(total),
            constraints={
                problem.constraint_name(k - split): v for k, v in moves.items() if k >= split
            },
            variables={problem.variable_name(k): v for k, v in moves.items() if k < split},
            objective=best.objective
            if best
            else problem.offset + math.fsum(problem.cost * solution),
            solution=solution,
            changes=self._changes(moved, list(moves)),
        )

    def _changes(self, moved: Floats, variables: list[int]) -> dict[str, Any]:
        problem = self._original
        bounds, constraints = {}, []
        for variable in variables:
            lower, upper = (
                end if math.isfinite(end) else None for end in moved[:, variable].tolist()
            )
            if variable < problem.columns:
                bounds[problem.variable_name(variable)] = [lower, upper]
            else:
                name = problem.constraint_name(variable - problem.columns)
                constraints.append({"name": name, "lower": lower, "upper": upper})
        return {"bounds": bounds, "constraints": constraints}
