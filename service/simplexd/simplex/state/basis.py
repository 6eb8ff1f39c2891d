"""Which variables are basic, and the factors of their columns."""

from __future__ import annotations

import cython

from simplexd.core.program import Solution
from simplexd.core.states import AT_LOWER, BASIC, mirrored
from simplexd.linalg.lu.factor import Factor
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if, scrambled
from simplexd.native.memory import Storage
from simplexd.simplex.state.scaled_program import ScaledProgram


class FactoredBasis(Storage):
    """basic[k] is the variable at position k. A variable's `state` says if it is one of those."""

    @cython.annotation_typing(True)
    def __init__(self, scaled: ScaledProgram) -> None:
        """Starts as the slack basis."""
        self.scaled = scaled
        self.factor = Factor(scaled.matrix, scaled.most_entries)
        self.basic = self.unset_integers(scaled.rows)
        self.state = self.integers(scaled.most_variables)
        self.repairs = 0
        for column in range(scaled.structurals):
            self.state[column] = AT_LOWER
        for row in range(scaled.rows):
            self.basic[row] = scaled.structurals + row

    def adopt(self, start: Solution) -> None:
        """Take the states of `start`. `factorise` will mend them if they are no basis."""
        structurals = self.scaled.structurals
        for column in range(structurals):
            self.state[column] = start.column_state[column]
        for row in range(self.scaled.rows):
            self.state[structurals + row] = mirrored(start.row_state[row])
        self.list_basic()

    def list_basic(self) -> None:
        """Fill `basic` from the states: each slack at its own row, the others in order."""
        structurals = self.scaled.structurals
        for row in range(self.scaled.rows):
            self.basic[row] = structurals + row if self.state[structurals + row] == BASIC else -1
        position = 0
        for column in range(structurals):
            if self.state[column] == BASIC:
                while position < self.scaled.rows and self.basic[position] >= 0:
                    position += 1
                if position < self.scaled.rows:
                    self.basic[position] = column
                else:
                    self.state[column] = AT_LOWER
        self.factor.usable = False

    def drop_artificials(self) -> bool:
        """Return True if any were basic; `factorise` then puts slacks in their places."""
        dropped = False
        for position in range(self.scaled.rows):
            if self.basic[position] >= self.scaled.first_artificial:
                self.state[self.basic[position]] = AT_LOWER
                self.basic[position] = -1
                self.factor.usable = False
                dropped = True
        return dropped

    def signature(self) -> int:
        """A hash of the states, by which a return to this basis is recognised."""
        total = 0
        for variable in range(self.scaled.variables):
            total += scrambled(4 * variable + self.state[variable])
        return total

    def is_all_slacks(self) -> bool:
        slacks = 0
        for position in range(self.scaled.rows):
            slacks += one_if(self.basic[position] == self.scaled.structurals + position)
        return slacks == self.scaled.rows

    def factorise(self) -> bool:
        """Return True if the basis was singular and had to change.

        Columns that found no pivot give way to the slacks of the rows that found none.
        """
        repaired = False
        while not self.factor.factorise(self.basic):
            repaired = True
            self.repairs += 1
            self.factor.be_more_careful()
            pivots = self.factor.pivots
            for position in range(self.scaled.rows):
                if pivots.column_slot[position] < 0 and self.basic[position] >= 0:
                    self.state[self.basic[position]] = AT_LOWER
            row = 0
            for position in range(self.scaled.rows):
                if pivots.column_slot[position] < 0:
                    while pivots.row_slot[row] >= 0:
                        row += 1
                    self.basic[position] = self.scaled.structurals + row
                    self.state[self.scaled.structurals + row] = BASIC
                    row += 1
        return repaired

    def ftran_column(self, variable: int, result: SparseVector, keep: bool) -> None:
        """The variable's column of the tableau. With `keep`, the variable may then enter."""
        self.factor.load_column(variable, 1.0)
        self.factor.ftran(result, keep)

    def put(self, position: int, variable: int) -> None:
        self.basic[position] = variable
        self.state[variable] = BASIC
