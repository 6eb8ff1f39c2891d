"""Rewriting a linear program in standard form, and building its dual."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from simplexd.formats.assembly import Assembly
from simplexd.formats.naming import free_name
from simplexd.model.problem import Floats, Problem


@dataclass(frozen=True)
class Reformulation:
    """A problem rewritten in another form, such as the standard form or the dual.

    For the standard form, `origin` says how to recover the original variables and objective from
    the new ones, and is otherwise None. It is written out as the field `origin` in JSON output.
    """

    problem: Problem
    origin: dict[str, Any] | None = None


class _Names:
    """A growing list of unique names for the rows or the columns of a reformulated problem.

    The constructor's `names` are those of the original problem, which newly invented names must
    avoid. The list starts out with these names if `keep` is true, and otherwise empty.
    """

    def __init__(self, names: tuple[str, ...], keep: bool) -> None:
        self.listed = list(names) if keep else []
        self._taken = set(names)

    def add(self, wanted: str, is_own: bool = False) -> int:
        """Append the name `wanted`, altered if it is already taken, and return its index.

        Pass `is_own` for a row or column that keeps its name from the original problem. Such a name
        is never altered.
        """
        name = wanted if is_own else free_name(wanted, self._taken)
        self._taken.add(name)
        self.listed.append(name)
        return len(self.listed) - 1


def standard_form(problem: Problem) -> Reformulation:
    """Rewrite a problem as min c.x with Ax = b, x >= 0 and b >= 0.

    Each row a.x that is not an equation becomes a.x - s = 0, where the new variable s has the row's
    bounds. Every variable is then replaced by its distance from a finite bound, or by the
    difference of two nonnegative variables if it is free. A variable with two finite bounds gets an
    extra row for its upper bound.
    """
    sign = -1.0 if problem.sense == "max" else 1.0
    originals = problem.all_variable_names()
    row_names = problem.all_constraint_names()
    variables, rows = _Names(originals, keep=False), _Names(row_names, keep=True)
    start, index = problem.column_start.tolist(), problem.row_index.tolist()
    entries: list[tuple[int, int, float]] = []
    cost: list[float] = []
    sides = [0.0] * problem.rows
    offset = sign * problem.offset

    def substitute(
        name: str, is_own: bool, bounds: tuple[float, float], price: float, terms: list[Any]
    ) -> dict[str, Any]:
        """Add a variable to the standard form, written in terms of nonnegative variables.

        For example, x >= 2 becomes 2 + x_shifted, and a free x becomes x_plus - x_minus. Return
        that expression as a dict of its `constant` and its `terms`.

        The argument `price` is the variable's cost, and `terms` lists its (row, coefficient) pairs.
        `is_own` is true for a variable of the original problem, and false for a row's slack.
        """
        nonlocal offset
        lower, upper = bounds
        base = lower if lower > -np.inf else upper if upper < np.inf else 0.0
        parts = {name: 1.0 if lower > -np.inf else -1.0}
        if (lower, upper) == (-np.inf, np.inf):
            parts = {f"{name}_plus": 1.0, f"{name}_minus": -1.0}
        elif is_own and (base != 0 or lower == -np.inf):
            parts = {f"{name}_shifted": parts[name]}
        offset += price * base
        for row, value in terms:
            sides[row] -= value * base
        way_back = {}
        for part, direction in parts.items():
            column = variables.add(part, is_own and part == name)
            way_back[variables.listed[column]] = direction
            cost.append(direction * price)
            entries.extend((row, column, direction * value) for row, value in terms)
        if lower > -np.inf and upper < np.inf:
            row = rows.add(f"{name}_range")
            sides.append(upper - lower)
            entries.extend([(row, column, 1.0), (row, variables.add(f"{name}_room"), 1.0)])
            cost.append(0.0)
        return {"constant": base, "terms": way_back}

    way_back = {}
    values = problem.coefficients.tolist()
    for j, name in enumerate(originals):
        terms = list(
            zip(index[start[j] : start[j + 1]], values[start[j] : start[j + 1]], strict=True)
        )
        bounds = float(problem.lower[j]), float(problem.upper[j])
        way_back[name] = substitute(name, True, bounds, sign * float(problem.cost[j]), terms)
    for row, name in enumerate(row_names):
        bounds = float(problem.row_lower[row]), float(problem.row_upper[row])
        if bounds[0] == bounds[1]:
            sides[row] += bounds[0]
        else:
            substitute(f"{name}_slack", False, bounds, 0.0, [(row, -1.0)])

    flips = np.where(np.array(sides) < 0, -1.0, 1.0)
    table = np.array(entries, np.float64).reshape(-1, 3)
    assembly = Assembly()
    assembly.add_arrays(table[:, 0], table[:, 1], table[:, 2] * flips[table[:, 0].astype(int)])
    sizes = [abs(side) for side in sides]
    standard = assembly.problem(
        cost,
        ([0.0] * len(cost), [None] * len(cost)),
        (sizes, sizes),
        [],
        name=problem.name,
        sense="min",
        offset=offset,
        variable_names=tuple(variables.listed),
        constraint_names=tuple(rows.listed),
    )
    return Reformulation(standard, {"objective_sign": sign, "variables": way_back})


def dual_form(problem: Problem) -> Reformulation:
    """Build the dual problem, which has the same optimal value.

    The dual has one constraint for each original variable. Together these read A'y + z = c, where A
    is the original matrix and c the costs. Each finite row bound gives a dual variable in y, and
    each finite variable bound gives one in z. A dual variable's objective coefficient is the bound
    that it came from.

    A variable bound of zero, as in x >= 0, gives no dual variable. That variable's dual constraint
    becomes an inequality instead, as in textbooks.
    """
    sign = -1.0 if problem.sense == "max" else 1.0
    variable_names = problem.all_variable_names()
    row_names = problem.all_constraint_names()
    multipliers = _Names(row_names, keep=False)
    cost: list[float] = []
    ranges: list[tuple[float, float]] = []
    positive, negative = ((0.0, np.inf), (-np.inf, 0.0))[:: int(sign)]

    def multipliers_of(lower: float, upper: float) -> list[tuple[str, float, tuple[float, float]]]:
        if lower == upper:
            return [("fixed", lower, (-np.inf, np.inf))]
        both = [("lower", lower, positive), ("upper", upper, negative)]
        return [side for side in both if np.isfinite(side[1])]

    def add(name: str, is_own: bool, bound: float, allowed: tuple[float, float]) -> int:
        cost.append(bound)
        ranges.append(allowed)
        return multipliers.add(name, is_own)

    assembly = Assembly()
    owners = np.full((2, problem.rows), -1)
    for row, name in enumerate(row_names):
        sides = multipliers_of(float(problem.row_lower[row]), float(problem.row_upper[row]))
        for place, (side, bound, allowed) in enumerate(sides):
            is_own = len(sides) == 1
            owners[place, row] = add(name if is_own else f"{name}_{side}", is_own, bound, allowed)
    for owner in owners[:, problem.row_index]:
        kept = owner >= 0
        assembly.add_arrays(problem.entry_columns()[kept], owner[kept], problem.coefficients[kept])

    lower: Floats = problem.cost.copy()
    upper: Floats = problem.cost.copy()
    for j, name in enumerate(variable_names):
        for side, bound, allowed in multipliers_of(
            float(problem.lower[j]), float(problem.upper[j])
        ):
            if bound == 0:
                lower[j] -= allowed[1]
                upper[j] -= allowed[0]
            else:
                assembly.add_lists(0, [j], [add(f"{name}_{side}", False, bound, allowed)], [1.0])
    dual = assembly.problem(
        cost,
        ([pair[0] for pair in ranges], [pair[1] for pair in ranges]),
        (lower.tolist(), upper.tolist()),
        [],
        name=problem.name,
        sense="min" if problem.sense == "max" else "max",
        offset=problem.offset,
        variable_names=tuple(multipliers.listed),
        constraint_names=variable_names,
    )
    return Reformulation(dual)
