"""`Solution`, the solver's internal form of a primal and dual solution and its basis."""

from __future__ import annotations

from math import inf

import numpy as np

from simplexd.core.program import Program
from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.model.problem import Floats, Indices
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Doubles, Storage

_new_array = np.empty  # looked up once, since a small re-solve makes five arrays


class Solution(Storage):
    """A primal and dual solution of a linear program, with its status and usually a basis.

    The arrays `column_state` and `row_state` hold the basis states, and are meaningful only if
    `has_basis` is true. Where a method of this class takes a `variable` index, the columns are
    numbered first and then the rows.

    If the status is `infeasible`, the array `dual` holds a Farkas vector. If the status is
    `unbounded`, `entering` is a nonbasic variable that can move without limit, and `ray_sign` is
    the sign of that move. The full direction, `ray`, is filled in later, when the solution is
    verified.
    """

    def __init__(self, rows: int, columns: int) -> None:
        self.rows = rows
        self.columns = columns
        self.status = "numerical_error"
        self.method = self.pivot_rule = "none"  # what did the work
        self.value = self.doubles(columns)
        self.activity = self.doubles(rows)
        self.dual = self.doubles(rows)
        self.reduced = self.doubles(columns)
        self.entering = -1
        self.ray_sign = 0.0
        self.ray = self.doubles(columns)
        self.has_basis = True
        self.column_state = self.integers(columns)
        self.row_state = self.integers(rows)

    def set_states(self, column_states: Indices, row_states: Indices) -> None:
        self.column_state = self.borrow_integers(column_states)
        self.row_state = self.borrow_integers(row_states)

    def set_numbers(self, values: Floats, multipliers: Floats, ray: Floats) -> None:
        """Set the primal values, the multipliers and the ray, without copying the arrays.

        `values` holds the columns' values and then the rows' activities. `multipliers` holds the
        reduced costs and then the duals.
        """
        self.value = self.borrow_doubles(values[: self.columns])
        self.activity = self.borrow_doubles(values[self.columns :])
        self.reduced = self.borrow_doubles(multipliers[: self.columns])
        self.dual = self.borrow_doubles(multipliers[self.columns :])
        self.ray = self.borrow_doubles(ray)

    def copy_basis(self, status: str) -> Solution:
        """Return a new solution with the same basis and the given status, and all values zero."""
        copy = Solution(self.rows, self.columns)
        copy.status = status
        copy.has_basis = self.has_basis
        copy.method = self.method
        copy.pivot_rule = self.pivot_rule
        copy.entering = self.entering
        copy.ray_sign = self.ray_sign
        for column in range(self.columns):
            copy.column_state[column] = self.column_state[column]
        for row in range(self.rows):
            copy.row_state[row] = self.row_state[row]
        return copy

    def copy(self) -> Solution:
        """Return a copy with the basis and the primal and dual values. The ray is not copied."""
        copy = self.copy_basis(self.status)
        _copy_doubles(self.value, copy.value, self.columns)
        _copy_doubles(self.reduced, copy.reduced, self.columns)
        _copy_doubles(self.activity, copy.activity, self.rows)
        _copy_doubles(self.dual, copy.dual, self.rows)
        return copy

    def state_of(self, variable: int) -> int:
        if variable < self.columns:
            return self.column_state[variable]
        return self.row_state[variable - self.columns]

    def set_state(self, variable: int, state: int) -> None:
        if variable < self.columns:
            self.column_state[variable] = state
        else:
            self.row_state[variable - self.columns] = state

    def states(self) -> Indices:
        """Return the basis state of every variable: the columns first, and then the rows."""
        array = _new_array(self.columns + self.rows, np.int32)
        states = self.borrow_integers(array)
        columns = self.columns
        rows = self.rows
        for column in range(columns):
            states[column] = self.column_state[column]
        for row in range(rows):
            states[columns + row] = self.row_state[row]
        return array

    def value_of(self, variable: int) -> float:
        return (
            self.value[variable]
            if variable < self.columns
            else self.activity[variable - self.columns]
        )

    def set_value(self, variable: int, value: float) -> None:
        if variable < self.columns:
            self.value[variable] = value
        else:
            self.activity[variable - self.columns] = value

    def count_basic(self) -> int:
        count = 0
        for variable in range(self.columns + self.rows):
            count += one_if(self.state_of(variable) == BASIC)
        return count

    def side_of_column(self, column: int) -> int:
        """Return a column's basis state, or infer one from its reduced cost if there is no basis.

        A positive reduced cost gives AT_LOWER, a negative one AT_UPPER, and zero gives BASIC.
        """
        return self.column_state[column] if self.has_basis else _side_for(self.reduced[column])

    def side_of_row(self, row: int) -> int:
        """Return a row's basis state, or infer one from its dual if there is no basis.

        A positive dual gives AT_LOWER, a negative one AT_UPPER, and zero gives BASIC.
        """
        return self.row_state[row] if self.has_basis else _side_for(self.dual[row])

    def make_basic(self, column: int) -> None:
        self.column_state[column] = BASIC
        self.reduced[column] = 0.0

    def hold_row(self, row: int, state: int, dual: float) -> None:
        """Set a row's basis state (such as BASIC or AT_LOWER) and its dual value."""
        self.row_state[row] = state
        self.dual[row] = dual

    def values(self) -> Floats:
        return self._export(self.value, self.columns, 1.0)

    def activities(self) -> Floats:
        return self._export(self.activity, self.rows, 1.0)

    def duals(self, sign: float) -> Floats:
        return self._export(self.dual, self.rows, sign)

    def reduced_costs(self, sign: float) -> Floats:
        return self._export(self.reduced, self.columns, sign)

    def direction(self) -> Floats:
        """Return the ray along which the objective is unbounded, with one entry per column."""
        return self._export(self.ray, self.columns, 1.0)

    def reported_states(self, program: Program) -> Indices:
        """Return the basis states of the columns and then the rows, as a result reports them.

        A nonbasic variable whose bounds are equal is always reported as at its lower bound.
        """
        array = _new_array(self.columns + self.rows, np.int32)
        states = self.borrow_integers(array)
        for variable in range(self.columns + self.rows):
            state = self.state_of(variable)
            is_fixed = state > AT_LOWER and program.lower_of(variable) == program.upper_of(variable)
            states[variable] = AT_LOWER if is_fixed else state
        return array

    def _export(self, source: Doubles, size: int, sign: float) -> Floats:
        """Return a new NumPy array of the first `size` entries of `source`, each times `sign`."""
        array = _new_array(size)
        target = self.borrow_doubles(array)
        for index in range(size):
            target[index] = sign * source[index] + 0.0  # adding zero turns -0.0 into 0.0
        return array


def slack_solution(program: Program, status: str) -> Solution:
    """Build a solution at the slack basis, with each variable at a bound, or at zero if free.

    This is reported, with the given status, when a solve ends before any method has started.
    """
    solution = Solution(program.rows, program.columns)
    solution.status = status
    for column in range(program.columns):
        if program.lower[column] > -inf:
            solution.column_state[column] = AT_LOWER
            solution.value[column] = program.lower[column]
        elif program.upper[column] < inf:
            solution.column_state[column] = AT_UPPER
            solution.value[column] = program.upper[column]
        else:
            solution.column_state[column] = AT_ZERO
    return solution


def _side_for(multiplier: float) -> int:
    return AT_LOWER if multiplier > 0.0 else AT_UPPER if multiplier < 0.0 else BASIC


def _copy_doubles(source: Doubles, target: Doubles, size: int) -> None:
    for index in range(size):
        target[index] = source[index]
