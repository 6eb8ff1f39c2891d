"""Having HiGHS, or exact arithmetic, confirm a conflict."""

import dataclasses

import highspy
import numpy as np

import simplexd
from tests.support.models import INF, build, matrix_of
from tests.support.peer import load


def _bounds(names, lower, upper, members):
    sides = np.array([members.get(name, "") for name in names], str)
    return (
        np.where(np.isin(sides, ["lower", "both"]), lower, -INF),
        np.where(np.isin(sides, ["upper", "both"]), upper, INF),
    )


def _is_feasible(highs):
    for presolve in ("off", "on"):
        highs.setOptionValue("presolve", presolve)
        highs.run()
        status = highs.getModelStatus()
        if status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible):
            return status == highspy.HighsModelStatus.kOptimal
        highs.clearSolver()
    return None


def model_of(problem, conflict):
    """The conflict as a model of its own, and the numbers that its rows have in the problem."""
    names = problem.all_variable_names(), problem.all_constraint_names()
    lower, upper = _bounds(names[0], problem.lower, problem.upper, conflict.variables)
    sides = _bounds(names[1], problem.row_lower, problem.row_upper, conflict.constraints)
    rows = np.flatnonzero(np.isfinite(sides[0]) | np.isfinite(sides[1]))
    matrix = matrix_of(problem)[rows]
    cost = np.zeros(problem.columns)
    return build(cost, matrix, sides[0][rows], sides[1][rows], lower, upper), rows


def doubts(problem, conflict):
    """What HiGHS does not confirm: that the set is infeasible, and that each member is needed."""
    names = problem.all_variable_names(), problem.all_constraint_names()
    part, rows = model_of(problem, conflict)
    lower, upper = part.lower, part.upper
    highs = load(part)
    found = [] if _is_feasible(highs) is False else ["the set is not infeasible"]
    for index in np.flatnonzero(np.isfinite(lower) | np.isfinite(upper)).tolist():
        highs.changeColBounds(index, -INF, INF)
        found += [] if _is_feasible(highs) else [f"variable {names[0][index]} is not needed"]
        highs.changeColBounds(index, lower[index], upper[index])
    for index, row in enumerate(rows):
        highs.changeRowBounds(index, -INF, INF)
        found += [] if _is_feasible(highs) else [f"constraint {names[1][row]} is not needed"]
        highs.changeRowBounds(index, part.row_lower[index], part.row_upper[index])
    return found


def doubts_in_rationals(problem, conflict):
    """The same as `doubts`, by exact solves. HiGHS cannot see that a weight of 1e-13 is needed."""
    whole = simplexd.solve(model_of(problem, conflict)[0], exact=True)
    found = [] if whole.exact.status == "infeasible" else ["the set is not infeasible"]
    for kind in ("constraints", "variables"):
        for name in conflict[kind]:
            others = {other: side for other, side in conflict[kind].items() if other != name}
            rest = model_of(problem, dataclasses.replace(conflict, **{kind: others}))[0]
            if simplexd.solve(rest, exact=True).exact.status != "optimal":
                found.append(f"{kind[:-1]} {name} is not needed")
    return found
