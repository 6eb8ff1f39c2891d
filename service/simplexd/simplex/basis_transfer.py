"""Keeping a simplex engine's state for a warm start when the constraint matrix changes.

Rows, columns or single coefficients may change. The scale factors, the basis and the dual
steepest-edge weights are kept.

The LU factors are kept too, unless a row was added or removed or a basic column has changed. In
those cases, adapting the old factors would save little over computing new ones.
"""

from __future__ import annotations

import cython

from simplexd.core.program import Program
from simplexd.core.scaling import Scaling
from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, BASIC
from simplexd.model.problem import Indices
from simplexd.native.memory import Storage
from simplexd.simplex.dual.method import Dual
from simplexd.simplex.engine import Engine

# When a row goes, a variable that goes too should leave the basis, even on a pivot this much
# smaller than another's.
LEAVING_PREFERENCE = 1e3
SMALLEST_RELEASE = 1e-7  # a smaller pivot is left for the factorisation to repair


class BasisTransfer(Storage):
    """Switches an engine to a program with a changed matrix, keeping its basis as far as possible.

    The constructor's arguments `old_columns` and `old_rows` give, for each column and row of the
    new program, its index in the old program. An index of -1 marks a newly added column or row.
    """

    @cython.annotation_typing(True)
    def __init__(
        self, engine: Engine, program: Program, old_columns: Indices, old_rows: Indices
    ) -> None:
        self.engine = engine
        self.old = engine.vertex
        self.program = program
        self.old_column = self.borrow_integers(old_columns)
        self.old_row = self.borrow_integers(old_rows)
        self.renumbered = self.unset_integers(self.old.scaled.variables)  # -1 if it has gone
        self.old_position = self.unset_integers(program.rows)
        self._renumber()

    def _renumber(self) -> None:
        for variable in range(self.old.scaled.variables):
            self.renumbered[variable] = -1
        for column in range(self.program.columns):
            if self.old_column[column] >= 0:
                self.renumbered[self.old_column[column]] = column
        for row in range(self.program.rows):
            if self.old_row[row] >= 0:
                slack = self.old.scaled.structurals + self.old_row[row]
                self.renumbered[slack] = self.program.columns + row

    def amend(self, basis: Solution) -> Solution:
        """Switch the engine from its old program to the modified one, carrying a basis across.

        `basis` is a basis of the old program. Return the corresponding basis of the modified
        program, which was given to this object's constructor.
        """
        self.engine.set_basis(basis)
        self._release_rows()
        scaling = self._inherited_scaling()
        last_run = self.engine.dual
        self.engine.take_matrix(self.program, scaling)
        self.new = self.engine.vertex
        self._pass_on_basis()
        if scaling is not None or not self.new.scaled.is_scaled:
            if self._has_same_basis_matrix():
                self.old.factor.move_to(self.new.scaled.matrix, self.new.scaled.most_entries)
                self.new.factor = self.new.basis.factor = self.old.factor
                first_basic = self.old.factor.first_basic
                for position in range(self.program.rows):
                    if first_basic[position] >= 0:  # -1 once an earlier edit has deleted it
                        first_basic[position] = self.renumbered[first_basic[position]]
            if last_run is not None and last_run.has_weights_for("steepest_edge"):
                self._pass_on_weights(last_run)
        self.engine.set_basis(None)
        return self.engine.present_basis()

    def _release_rows(self) -> None:
        """Pivot the slack of each row that is being deleted into the basis.

        Once its slack is basic, a row can be removed together with that slack, and what remains is
        still a valid basis.
        """
        for slack in range(self.old.scaled.structurals, self.old.scaled.first_artificial):
            if self.renumbered[slack] >= 0 or self.old.basis.state[slack] == BASIC:
                continue
            self.old.refresh_factors()
            self.old.basis.ftran_column(slack, self.old.column, True)
            position = self._position_to_give_up()
            if position >= 0 and self.old.basis.state[slack] != BASIC:
                self.old.btran_row(position)
                self.old.basis.state[self.old.basis.basic[position]] = AT_LOWER
                self.old.basis.put(position, slack)
                self.old.factor.update(position, self.old.column.find(position))
            self.old.monitor.spend(self.old.column.count)

    def _position_to_give_up(self) -> int:
        """Choose the basis position at which to pivot in the slack of a row that is being deleted.

        The slack's tableau column must already have been computed. Return -1 if that column has no
        suitable pivot element.
        """
        best = -1
        largest = 0.0
        for entry in range(self.old.column.count):
            position = self.old.column.index[entry]
            variable = self.old.basis.basic[position]
            size = abs(self.old.column.value[entry])
            if size < SMALLEST_RELEASE:
                continue
            if self.renumbered[variable] < 0:
                size *= LEAVING_PREFERENCE if variable < self.old.scaled.structurals else 0.0
            if size > largest:
                best = position
                largest = size
        return best

    def _inherited_scaling(self) -> Scaling | None:
        if not self.old.scaled.is_scaled:
            return None
        scaling = Scaling(self.program.matrix, self.old.monitor)
        if scaling.inherit(self.old.scaled.scaling, self.old_column, self.old_row):
            return scaling
        return None

    def _pass_on_basis(self) -> None:
        """Copy the variables' states and the basis to the new program.

        The surviving basic variables keep their order, and the slacks of new rows follow them. Any
        positions left over stay empty, for the factorisation to repair.
        """
        rows = self.program.rows
        for variable in range(self.old.scaled.variables):
            if self.renumbered[variable] >= 0:
                state = self.old.basis.state[variable]
                self.new.basis.state[self.renumbered[variable]] = (
                    AT_LOWER if state == BASIC else state
                )
        for position in range(rows):
            self.new.basis.basic[position] = self.old_position[position] = -1
        count = 0
        for position in range(self.old.scaled.rows):
            variable = self.renumbered[self.old.basis.basic[position]]
            if variable >= 0 and count < rows:
                self.old_position[count] = position
                self.new.basis.put(count, variable)
                count += 1
        for row in range(rows):
            if self.old_row[row] < 0:
                self.new.basis.state[self.program.columns + row] = AT_LOWER
                if count < rows:
                    self.new.basis.put(count, self.program.columns + row)
                    count += 1

    def _pass_on_weights(self, last_run: Dual) -> None:
        """Keep the dual steepest-edge weights of `last_run` for use after the program is modified.

        Each basis position that remains in the modified program keeps its weight. The weights are
        stored in a new `Dual` object on the engine, where the next solve will find them.
        """
        # Adding a row does not invalidate the weights, since the old rows of the basis inverse keep
        # their norms.
        dual = self.engine.dual = Dual(self.new, "steepest_edge", "none", None)
        for position in range(self.program.rows):
            if self.old_position[position] >= 0:
                dual.rule.weight[position] = last_run.rule.weight[self.old_position[position]]

    def _has_same_basis_matrix(self) -> bool:
        if not self.old.factor.usable or self.program.rows != self.old.scaled.rows:
            return False
        for row in range(self.program.rows):
            if self.old_row[row] != row or self.old_position[row] != row:
                return False
            if not self._is_same_column(self.old.basis.basic[row], self.new.basis.basic[row]):
                return False
        return True

    def _is_same_column(self, before: int, after: int) -> bool:
        first = self.old.scaled.matrix.start[before]
        end = self.old.scaled.matrix.start[before + 1]
        shift = self.new.scaled.matrix.start[after] - first
        if self.new.scaled.matrix.start[after + 1] != end + shift:
            return False
        for entry in range(first, end):
            if (
                self.old.scaled.matrix.index[entry] != self.new.scaled.matrix.index[entry + shift]
                or self.old.scaled.matrix.value[entry]
                != self.new.scaled.matrix.value[entry + shift]
            ):
                return False
        return True
