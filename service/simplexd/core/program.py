"""A linear program and an answer to it, as the compiled code holds them."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from simplexd.core.states import BASIC, NAMES
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.model.problem import Floats, Indices, Problem
from simplexd.native.memory import Doubles, Storage


class Program(Storage):
    """Minimise cost.x + offset with row_lower <= Ax <= row_upper and lower <= x <= upper."""

    def __init__(self, rows: int, columns: int) -> None:
        self.rows = rows
        self.columns = columns
        self.offset = 0.0
        self.matrix = ColumnMatrix(rows)

    def reserve(self, entries: int) -> None:
        self.matrix.reserve(self.columns, entries)
        self.cost = self.unset_doubles(self.columns)
        self.lower = self.unset_doubles(self.columns)
        self.upper = self.unset_doubles(self.columns)
        self.row_lower = self.unset_doubles(self.rows)
        self.row_upper = self.unset_doubles(self.rows)

    def nonzeros(self) -> int:
        return self.matrix.entries

    def crossed_variable(self) -> int:
        """The first variable whose lower bound exceeds its upper, or -1."""
        return _first_crossed(self.lower, self.upper, self.columns)

    def crossed_row(self) -> int:
        return _first_crossed(self.row_lower, self.row_upper, self.rows)


def _first_crossed(lower: Doubles, upper: Doubles, count: int) -> int:
    for index in range(count):
        if lower[index] > upper[index]:
            return index
    return -1


def program_of(problem: Problem) -> Program:
    """Shares the problem's arrays. A maximisation becomes the minimisation of minus its costs."""
    program = Program(len(problem.row_lower), len(problem.cost))
    matrix = program.matrix
    matrix.start = matrix.borrow_integers(problem.column_start)
    matrix.index = matrix.borrow_integers(problem.row_index)
    matrix.value = matrix.borrow_doubles(problem.coefficients)
    matrix.columns = program.columns
    matrix.entries = matrix.start[program.columns]
    maximise = problem.sense == "max"
    program.cost = program.borrow_doubles(-problem.cost if maximise else problem.cost)
    program.offset = -problem.offset if maximise else problem.offset
    program.lower = program.borrow_doubles(problem.lower)
    program.upper = program.borrow_doubles(problem.upper)
    program.row_lower = program.borrow_doubles(problem.row_lower)
    program.row_upper = program.borrow_doubles(problem.row_upper)
    return program


class Solution(Storage):
    """A basis with its point and duals, in the terms of one Program.

    For the status `infeasible`, `dual` is a Farkas vector; for `unbounded`, `ray` is set.
    """

    def __init__(self, rows: int, columns: int) -> None:
        self.rows = rows
        self.columns = columns
        self.status = "numerical_error"
        self.value = self.doubles(columns)
        self.activity = self.doubles(rows)
        self.dual = self.doubles(rows)
        self.reduced = self.doubles(columns)
        self.ray = self.doubles(columns)
        self.column_state = self.integers(columns)
        self.row_state = self.integers(rows)

    def set_states(self, column_states: Indices, row_states: Indices) -> None:
        self.column_state = self.borrow_integers(column_states)
        self.row_state = self.borrow_integers(row_states)

    def make_basic(self, column: int) -> None:
        self.column_state[column] = BASIC
        self.reduced[column] = 0.0

    def hold_row(self, row: int, state: int, dual: float) -> None:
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
        return self._export(self.ray, self.columns, 1.0)

    def named_states(self) -> tuple[NDArray[np.object_], NDArray[np.object_]]:
        """Those of the variables, and those of the rows."""
        variables = [NAMES[self.column_state[column]] for column in range(self.columns)]
        rows = [NAMES[self.row_state[row]] for row in range(self.rows)]
        return np.array(variables, object), np.array(rows, object)

    def _export(self, source: Doubles, size: int, sign: float) -> Floats:
        array = np.empty(size)
        target = self.borrow_doubles(array)
        for index in range(size):
            target[index] = sign * source[index] + 0.0  # adding zero turns -0.0 into 0.0
        return array
