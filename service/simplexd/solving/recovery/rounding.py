"""Finding a feasible point in doubles, when rounding makes the true solution infeasible.

Rounding x moves row i by up to the sum of |a_ij| times half the spacing of the doubles at x_j. With
values of 1e9 or more, that can exceed the tolerance even though a nearby point is feasible.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from simplexd.analysis.resolver import Resolver
from simplexd.core.products import bounds_of, combine_columns, variant_of, with_bounds
from simplexd.model.problem import Floats, Problem
from simplexd.proof.measurement import Measurement
from simplexd.proof.verdict import Verdict
from simplexd.simplex.engine import suits_doubles


def better_point(solver: Resolver, verdict: Verdict) -> Measurement | None:
    """Replace the point in `verdict` with an equally good one that stays feasible in doubles.

    Return the new point's measured objective and violation, or None if no such point is found.
    """
    program, plan, answer = solver.program, solver.plan, verdict.solution
    moved = answer.copy_basis(answer.status)
    multipliers = np.concatenate([answer.reduced_costs(1.0), answer.duals(1.0)])
    for point in _candidates(solver, verdict):
        moved.set_numbers(np.r_[point, answer.activities()], multipliers, answer.direction())
        measured = Measurement(program, moved)
        gap = (measured.objective - verdict.objective) / (1.0 + abs(verdict.objective))
        is_as_good = answer.status != "optimal" or abs(gap) <= plan.optimality_tolerance
        if measured.primal <= plan.feasibility_tolerance and is_as_good:
            measured.write_activities()
            verdict.solution, verdict.gap = moved, gap
            verdict.proof = "checked" if verdict.proof == "exact" else verdict.proof
            return measured
    return None


def _candidates(solver: Resolver, verdict: Verdict) -> Iterator[Floats]:
    """Yield alternatives to the point in `verdict`, which is infeasible once rounded to doubles."""
    problem, answer = solver.problem, verdict.solution
    if answer.status == "unbounded":  # its ray can start from any feasible point
        costless = variant_of(problem, *bounds_of(problem), np.zeros(problem.columns))
        search = solver.for_problem(costless)
        if search.resolve().status == "optimal" and search.verdict is not None:
            yield search.verdict.solution.values()
    if suits_doubles(solver.program):
        for variant in _variants(problem, answer.values(), solver.plan.feasibility_tolerance):
            solver.load(variant)
            yield solver.verify(answer, "optimal").answer.values()
            yield solver.verify(solver.engine().solve(answer), "optimal").answer.values()


def _variants(problem: Problem, point: Floats, tolerance: float) -> Iterator[Problem]:
    spacing = np.spacing(abs(point))
    is_resting = (point == problem.lower) | (point == problem.upper)
    columns = problem.columns

    # Each inequality is drawn in by as much as rounding can move it; and then by as much as reading
    # the values and the coefficients as decimals can, too.
    for blur in (np.where(is_resting, 0.0, spacing / 2), 2 * spacing):
        lower, upper = bounds_of(problem)
        drift = combine_columns(problem, blur)[1]
        drift = np.where(upper[columns:] - lower[columns:] > 2 * drift, drift, 0.0)
        lower[columns:] += drift
        upper[columns:] -= drift
        yield with_bounds(problem, lower, upper)

    # The variables that round coarsely are fixed, for the others to make up for them.
    largest = np.zeros(columns)
    np.maximum.at(largest, problem.entry_columns(), abs(problem.coefficients))
    is_coarse = np.flatnonzero(spacing * largest > tolerance)
    lower, upper = bounds_of(problem)
    lower[is_coarse] = upper[is_coarse] = point[is_coarse]
    yield with_bounds(problem, lower, upper)
