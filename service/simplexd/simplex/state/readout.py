"""Reading results from the simplex state, in terms of the original, unscaled program.

Internally a row's slack is minus the row's activity. That change of sign is undone here too.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from simplexd.core.solution import Solution
from simplexd.core.states import BASIC, mirrored
from simplexd.simplex.state.vertex import Vertex

# A basic value this close to a bound, on the scaled model, is that bound plus round-off.
SNAP = 1e-13


def objective(vertex: Vertex) -> float:
    """Return the objective value of the current simplex phase.

    In phase 2 that is the program's objective. In phase 1 it is the total infeasibility that the
    phase is minimising.
    """
    scaled = vertex.scaled
    values = vertex.values
    total = 0.0
    if vertex.phase == 2:
        for column in range(scaled.structurals):
            total += scaled.cost[column] * values.nonbasic[column]
        for position in range(scaled.rows):
            total += scaled.cost[vertex.basis.basic[position]] * values.basic[position]
        return total / scaled.cost_scale + scaled.program.offset
    if vertex.in_dual_method:
        for variable in range(scaled.variables):
            total -= vertex.costs.reduced[variable] * values.nonbasic[variable]
        return total
    for position in range(scaled.rows):
        variable = vertex.basis.basic[position]
        is_artificial = variable >= scaled.first_artificial
        excess = values.basic[position] if is_artificial else values.violation(position)
        total += abs(excess) * scaled.scale[variable]
    return total


def phase(vertex: Vertex) -> int:
    return vertex.phase


def is_dual(vertex: Vertex) -> bool:
    return vertex.in_dual_method


def variable_count(vertex: Vertex) -> int:
    return vertex.scaled.variables


def dense_form(vertex: Vertex) -> tuple[Any, ...]:
    """Return the unscaled program as dense arrays, for printing a tableau.

    The result is the tuple (matrix, costs, values, lower, upper, slacks). The costs and bounds are
    those currently in force, which a simplex run may have changed from the program's. `slacks` is a
    dict from each slack variable's index to its original (lower, upper) bounds.
    """
    scaled = vertex.scaled
    values = vertex.values
    matrix = np.zeros((scaled.rows, scaled.variables))
    table = np.empty((4, scaled.variables))
    slacks = {}
    cost_unit = scaled.cost_scale if vertex.phase == 2 or vertex.in_dual_method else 1.0
    for variable in range(scaled.variables):
        scale = scaled.scale[variable]
        for entry in range(scaled.matrix.start[variable], scaled.matrix.start[variable + 1]):
            row = scaled.matrix.index[entry]
            matrix[row, variable] = (
                scaled.matrix.value[entry] * scaled.scale[scaled.structurals + row] / scale
            )
        table[0, variable] = vertex.costs.cost[variable] / (scale * cost_unit)
        table[1, variable] = values.nonbasic[variable] * scale
        table[2, variable] = values.lower[variable] * scale
        table[3, variable] = values.upper[variable] * scale
        if scaled.structurals <= variable < scaled.first_artificial:
            slacks[variable] = (scaled.lower[variable] * scale, scaled.upper[variable] * scale)
    for position in range(scaled.rows):
        variable = vertex.basis.basic[position]
        table[1, variable] = values.basic[position] * scaled.scale[variable]
    return matrix, *table, slacks


def basic_variables(vertex: Vertex) -> list[int]:
    return [vertex.basis.basic[position] for position in range(vertex.scaled.rows)]


def last_step(vertex: Vertex) -> tuple[int, int, float, bool]:
    """Describe the last simplex step, as a tuple of four items.

    They are the entering variable, the leaving variable (-1 for a bound flip), the unscaled
    distance that the entering variable moved, and whether the step was degenerate.
    """
    length = vertex.step * vertex.scaled.scale[vertex.entering]
    return vertex.entering, vertex.leaving, length, vertex.degenerate


def artificial_origin(vertex: Vertex, artificial: int) -> int:
    """Return the variable whose bound violation the artificial variable `artificial` absorbs.

    In phase 1, an artificial normally replaces one infeasible basic variable, and that variable is
    returned. Return -1 if `artificial` was instead created to absorb all the violations together.
    """
    return vertex.scaled.origin[artificial - vertex.scaled.first_artificial]


def write_point(vertex: Vertex, solution: Solution) -> None:
    """Write the variables' values, the row activities and the basis states to `solution`.

    The basis must not contain an artificial variable.
    """
    scaled = vertex.scaled
    values = vertex.values
    for column in range(scaled.structurals):
        solution.column_state[column] = vertex.basis.state[column]
        solution.value[column] = values.nonbasic[column] * scaled.scale[column]
    for row in range(scaled.rows):
        slack = scaled.structurals + row
        solution.row_state[row] = mirrored(vertex.basis.state[slack])
        solution.activity[row] = -values.nonbasic[slack] * scaled.scale[slack]
    for position in range(scaled.rows):
        variable = vertex.basis.basic[position]
        value = values.basic[position]
        if abs(value - scaled.lower[variable]) < SNAP:
            value = scaled.lower[variable]
        elif abs(value - scaled.upper[variable]) < SNAP:
            value = scaled.upper[variable]
        if variable < scaled.structurals:
            solution.value[variable] = value * scaled.scale[variable]
        else:
            solution.activity[variable - scaled.structurals] = -value * scaled.scale[variable]


def write_duals(vertex: Vertex, solution: Solution) -> None:
    """Write the unscaled duals and reduced costs of `vertex` to `solution`.

    The caller must just have recomputed them from the basis. If a primal phase 1 has ended without
    reaching feasibility, the duals form a Farkas vector, which proves the program infeasible.
    """
    scaled = vertex.scaled
    for column in range(scaled.structurals):
        unit = scaled.scale[column] * scaled.cost_scale
        solution.reduced[column] = vertex.costs.reduced[column] / unit
    for row in range(scaled.rows):
        slack = scaled.structurals + row
        dual = vertex.costs.dual[row]
        if vertex.basis.state[slack] == BASIC:
            dual = vertex.costs.cost[slack]
        solution.dual[row] = dual / (scaled.scale[slack] * scaled.cost_scale)


def write_farkas_row(vertex: Vertex, violation: float, solution: Solution) -> None:
    """Write the dual simplex's proof of infeasibility (a Farkas vector) to `solution.dual`.

    The proof is the leaving row of the basis inverse: no move of the nonbasic variables can bring
    that row's basic variable within its bounds. `violation` is that variable's bound violation, and
    the row is negated if `violation` is negative.
    """
    scaled = vertex.scaled
    sign = 1.0 if violation > 0.0 else -1.0
    for entry in range(vertex.inverse_row.count):
        row = vertex.inverse_row.index[entry]
        unit = scaled.scale[scaled.structurals + row]
        solution.dual[row] = sign * vertex.inverse_row.value[entry] / unit


def write_ray(vertex: Vertex, solution: Solution) -> None:
    """Record in `solution` the direction in which the objective is unbounded.

    Two things are stored: the variable that was about to enter the basis, and a sign that is +1 if
    that variable rises and -1 if it falls. For a slack, the sign refers to the row's activity.
    """
    sign = 1.0 if vertex.costs.reduced[vertex.entering] < 0.0 else -1.0
    solution.entering = vertex.entering
    solution.ray_sign = sign if vertex.entering < vertex.scaled.structurals else -sign
