"""Reading a vertex in the terms of its program: the scaling and the slacks' signs are undone."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

from simplexd.simplex.state.vertex import Vertex

if not cython.compiled:
    from simplexd.core.program import Solution
    from simplexd.core.states import BASIC, mirrored

# A basic value this close to a bound, on the scaled model, is that bound plus round-off.
SNAP = 1e-13


def objective(vertex: Vertex) -> float:
    """The program's objective in phase 2, and in phase 1 the infeasibility being minimised."""
    form = vertex.form
    values = vertex.values
    total = 0.0
    if vertex.phase == 2:
        for column in range(form.structurals):
            total += form.cost[column] * values.nonbasic[column]
        for position in range(form.rows):
            total += form.cost[vertex.basis.basic[position]] * values.basic[position]
        return total / form.cost_scale + form.program.offset
    if vertex.in_dual_method:
        for variable in range(form.variables):
            total -= vertex.costs.reduced[variable] * values.nonbasic[variable]
        return total
    for position in range(form.rows):
        variable = vertex.basis.basic[position]
        is_artificial = variable >= form.first_artificial
        excess = values.basic[position] if is_artificial else values.violation(position)
        total += abs(excess) * form.scale[variable]
    return total


def phase(vertex: Vertex) -> int:
    return vertex.phase


def is_dual(vertex: Vertex) -> bool:
    return vertex.in_dual_method


def variable_count(vertex: Vertex) -> int:
    return vertex.form.variables


def dense_form(vertex: Vertex) -> tuple[Any, ...]:
    """The matrix; the working costs, values and bounds; and each slack's true bounds. Unscaled."""
    form = vertex.form
    values = vertex.values
    matrix = np.zeros((form.rows, form.variables))
    table = np.empty((4, form.variables))
    slacks = {}
    cost_unit = form.cost_scale if vertex.phase == 2 or vertex.in_dual_method else 1.0
    for variable in range(form.variables):
        scale = form.scale[variable]
        for entry in range(form.matrix.start[variable], form.matrix.start[variable + 1]):
            row = form.matrix.index[entry]
            matrix[row, variable] = (
                form.matrix.value[entry] * form.scale[form.structurals + row] / scale
            )
        table[0, variable] = vertex.costs.cost[variable] / (scale * cost_unit)
        table[1, variable] = values.nonbasic[variable] * scale
        table[2, variable] = values.lower[variable] * scale
        table[3, variable] = values.upper[variable] * scale
        if form.structurals <= variable < form.first_artificial:
            slacks[variable] = (form.lower[variable] * scale, form.upper[variable] * scale)
    for position in range(form.rows):
        variable = vertex.basis.basic[position]
        table[1, variable] = values.basic[position] * form.scale[variable]
    return matrix, *table, slacks


def basic_variables(vertex: Vertex) -> list[int]:
    return [vertex.basis.basic[position] for position in range(vertex.form.rows)]


def last_step(vertex: Vertex) -> tuple[int, int, float, bool]:
    """Entering, leaving (-1 for a flip), how far the entering variable moved, and degeneracy."""
    length = vertex.step * vertex.form.scale[vertex.entering]
    return vertex.entering, vertex.leaving, length, vertex.degenerate


def artificial_origin(vertex: Vertex, artificial: int) -> int:
    return vertex.form.origin[artificial - vertex.form.first_artificial]


def write_point(vertex: Vertex, solution: Solution) -> None:
    """The states and the values. The basis must hold no artificials."""
    form = vertex.form
    values = vertex.values
    for column in range(form.structurals):
        solution.column_state[column] = vertex.basis.state[column]
        solution.value[column] = values.nonbasic[column] * form.scale[column]
    for row in range(form.rows):
        slack = form.structurals + row
        solution.row_state[row] = mirrored(vertex.basis.state[slack])
        solution.activity[row] = -values.nonbasic[slack] * form.scale[slack]
    for position in range(form.rows):
        variable = vertex.basis.basic[position]
        value = values.basic[position]
        if abs(value - form.lower[variable]) < SNAP:
            value = form.lower[variable]
        elif abs(value - form.upper[variable]) < SNAP:
            value = form.upper[variable]
        if variable < form.structurals:
            solution.value[variable] = value * form.scale[variable]
        else:
            solution.activity[variable - form.structurals] = -value * form.scale[variable]


def write_duals(vertex: Vertex, solution: Solution) -> None:
    """From freshly computed costs. At the end of a primal phase 1 they are a Farkas vector."""
    form = vertex.form
    for column in range(form.structurals):
        unit = form.scale[column] * form.cost_scale
        solution.reduced[column] = vertex.costs.reduced[column] / unit
    for row in range(form.rows):
        slack = form.structurals + row
        dual = vertex.costs.dual[row]
        if vertex.basis.state[slack] == BASIC:
            dual = vertex.costs.cost[slack]
        solution.dual[row] = dual / (form.scale[slack] * form.cost_scale)


def write_farkas_row(vertex: Vertex, violation: float, solution: Solution) -> None:
    """The row of the inverse whose variable no move of the others can bring within its bounds."""
    form = vertex.form
    sign = 1.0 if violation > 0.0 else -1.0
    for entry in range(vertex.inverse_row.count):
        row = vertex.inverse_row.index[entry]
        unit = form.scale[form.structurals + row]
        solution.dual[row] = sign * vertex.inverse_row.value[entry] / unit


def write_ray(vertex: Vertex, solution: Solution) -> None:
    """The edge along which the entering variable meets no bound."""
    form = vertex.form
    entering = vertex.entering
    sign = 1.0 if vertex.costs.reduced[entering] < 0.0 else -1.0
    if entering < form.structurals:
        solution.ray[entering] = sign * form.scale[entering]
    for entry in range(vertex.column.count):
        variable = vertex.basis.basic[vertex.column.index[entry]]
        if variable < form.structurals:
            solution.ray[variable] = -sign * vertex.column.value[entry] * form.scale[variable]
