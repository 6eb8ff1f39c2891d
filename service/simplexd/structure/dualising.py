"""Solving a program with many more rows than columns through its dual, which has a smaller basis.

Each variable is first shifted so that its value in the all-slack basis is zero. That value is its
lower bound if it has one, else its upper bound, or zero for a free variable.

The dual has a row for each variable of the program, and a column for each constraint. It has one
extra column for each constraint or variable that has two different finite bounds. The bases of the
two programs are complementary: a variable is basic in one when its counterpart is nonbasic in the
other.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.program import Program
from simplexd.core.solution import Solution, slack_solution
from simplexd.core.states import AT_LOWER, AT_UPPER, BASIC
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage


class Dualising(Storage):
    """Builds the dual of a program as a minimisation, and maps the dual's solution back.

    The attribute `dual` holds the dual program. Its column i is the multiplier for the lower bound
    of the original row i, or for the upper bound if that row has no lower one.

    An original row or column with two different finite bounds needs one more multiplier, for its
    upper bound. The array `ranged` lists these rows and columns, and their multipliers are the last
    columns of the dual.
    """

    @cython.annotation_typing(True)
    def __init__(self, program: Program) -> None:
        self.program = program
        self.base = slack_solution(program, "optimal")
        self.activity = self.doubles(program.rows)  # with every variable at its base
        self.ranged = self.unset_integers(program.columns + program.rows)
        self.ranged_count = 0
        self.row_start = self.integers(program.rows + 2)
        with cython.nogil:
            self._survey()
        entries = program.matrix.entries + program.columns
        for place in range(self.ranged_count):
            row = self.ranged[place] - program.columns
            entries += self.row_start[row + 2] if row >= 0 else 0
        self.dual = Program(program.columns, program.rows + self.ranged_count)
        self.dual.reserve(entries)
        with cython.nogil:
            self._write_rows()
            self._write_multipliers()
            self._write_upper_multipliers()

    def _survey(self) -> None:
        for column in range(self.program.columns):
            if self.base.value[column] != 0.0:
                self.program.matrix.add_column_to(column, self.activity, self.base.value[column])
        for entry in range(self.program.matrix.entries):
            self.row_start[self.program.matrix.index[entry] + 2] += 1
        for variable in range(self.program.columns + self.program.rows):
            self.ranged[self.ranged_count] = variable
            self.ranged_count += one_if(
                -inf < self.program.lower_of(variable) < self.program.upper_of(variable) < inf
            )

    def _write_rows(self) -> None:
        """Set the dual program's row bounds and the constant term of its objective.

        Row j of the dual restricts the sign of the reduced cost of the original variable j. That
        reduced cost must be >= 0 if the variable has a lower bound, <= 0 if it has only an upper
        bound, and zero if it is free. For a fixed variable there is no restriction.
        """
        offset = self.program.offset
        for column in range(self.program.columns):
            cost = self.program.cost[column]
            lower = self.program.lower[column]
            upper = self.program.upper[column]
            self.dual.row_lower[column] = cost if lower == -inf else -inf
            self.dual.row_upper[column] = (
                inf if lower == upper or (lower == -inf and upper < inf) else cost
            )
            offset += cost * self.base.value[column]
        self.dual.offset = -offset

    def _write_multipliers(self) -> None:
        """Build the dual program's variables that correspond to the original program's rows.

        Each gets a cost, bounds, and a matrix column that is a copy of the original row.
        """
        # On entry, `self.row_start[i + 2]` holds the number of entries of row i. With that offset,
        # the running sums serve as write positions, and end up with row i's start at index i.
        start = self.program.matrix.start
        for row in range(self.program.rows):
            self.row_start[row + 2] += self.row_start[row + 1]
        for column in range(self.program.columns):
            for entry in range(start[column], start[column + 1]):
                row = self.program.matrix.index[entry]
                self.dual.matrix.index[self.row_start[row + 1]] = column
                self.dual.matrix.value[self.row_start[row + 1]] = self.program.matrix.value[entry]
                self.row_start[row + 1] += 1
        for row in range(self.program.rows):
            lower = self.program.row_lower[row]
            upper = self.program.row_upper[row]
            side = lower if lower > -inf else upper
            self.dual.cost[row] = self.activity[row] - side if side < inf else 0.0
            self.dual.lower[row] = (
                -inf if lower == upper or (lower == -inf and upper < inf) else 0.0
            )
            self.dual.upper[row] = inf if lower > -inf else 0.0
            _end_column(self.dual.matrix, self.row_start[row + 1])

    def _write_upper_multipliers(self) -> None:
        for place in range(self.ranged_count):
            variable = self.ranged[place]
            row = variable - self.program.columns
            column = self.program.rows + place
            if row < 0:
                self.dual.matrix.append(variable, 1.0)
            else:
                for entry in range(self.row_start[row], self.row_start[row + 1]):
                    self.dual.matrix.append(
                        self.dual.matrix.index[entry], self.dual.matrix.value[entry]
                    )
            self.dual.matrix.end_column()
            at_base = self.base.value[variable] if row < 0 else self.activity[row]
            self.dual.cost[column] = at_base - self.program.upper_of(variable)
            self.dual.lower[column] = -inf
            self.dual.upper[column] = 0.0

    def restore(self, answer: Solution) -> Solution:
        """Convert `answer`, a solution of the dual, to a solution of the original program.

        Unless `answer` is optimal, only the basis of the result is meaningful, and not its values.
        """
        solution = self.base.copy_basis(answer.status)
        solution.method = answer.method
        solution.pivot_rule = answer.pivot_rule
        for column in range(self.program.columns):
            solution.value[column] = self.base.value[column]
            if answer.row_state[column] != BASIC:
                solution.column_state[column] = BASIC
                solution.value[column] -= answer.dual[column]
        for row in range(self.program.rows):
            if answer.column_state[row] == BASIC:
                side = AT_LOWER if self.program.row_lower[row] > -inf else AT_UPPER
                solution.hold_row(row, side, answer.value[row])
        for place in range(self.ranged_count):
            if answer.column_state[self.program.rows + place] == BASIC:
                variable = self.ranged[place]
                solution.set_state(variable, AT_UPPER)
                if variable < self.program.columns:
                    solution.value[variable] = self.program.upper[variable]
                else:
                    solution.dual[variable - self.program.columns] = answer.value[
                        self.program.rows + place
                    ]
        for column in range(self.program.columns):
            self.program.matrix.add_column_to(column, solution.activity, solution.value[column])
            if solution.column_state[column] != BASIC:
                solution.reduced[column] = self.program.cost[column] - self.program.matrix.dot(
                    column, solution.dual
                )
        return solution


def _end_column(matrix: ColumnMatrix, end: int) -> None:
    """Finish the matrix's current column, whose entries were written directly to its arrays.

    `end` is the position in those arrays just after the column's last entry.
    """
    matrix.entries = end
    matrix.end_column()
