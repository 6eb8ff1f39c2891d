"""The simplex basis: which variables are basic, and the LU factors of their columns."""

from __future__ import annotations

import cython

from simplexd.core.monitor import Monitor
from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, BASIC, mirrored
from simplexd.linalg.lu.factor import Factor
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if, scrambled
from simplexd.native.memory import Storage
from simplexd.simplex.state.reasons import (
    NEW_BASIS,
    REASON_NAMES,
    SINGULAR,
    UPDATE_COST,
    UPDATE_ROOM,
)
from simplexd.simplex.state.scaled_program import ScaledProgram


class FactoredBasis(Storage):
    """The basis: the list of basic variables, every variable's state, and the LU factors.

    basic[k] is the variable at position k. The counter `generation` rises whenever the basis
    changes other than by a pivot, so that pricing rules can tell that their edge weights are no
    longer valid.
    """

    @cython.annotation_typing(True)
    def __init__(self, scaled: ScaledProgram, monitor: Monitor) -> None:
        """Set up the slack basis of the program `scaled`, without factorising it yet.

        `monitor` counts the computational work done, and enforces the solve's limits.
        """
        self.scaled = scaled
        self.factor = Factor(scaled.matrix, scaled.most_entries, monitor)
        self.monitor = monitor
        self.reason = NEW_BASIS  # why the factors are unusable, while they are
        self.generation = 0
        self.basic = self.unset_integers(scaled.rows)
        self.state = self.integers(scaled.most_variables)
        self.repairs = 0
        for column in range(scaled.structurals):
            self.state[column] = AT_LOWER
        for row in range(scaled.rows):
            self.basic[row] = scaled.structurals + row

    def adopt(self, start: Solution) -> None:
        """Load the basis of `start`. An invalid basis is repaired at the next factorisation.

        If `start` has the same basic variables as the current basis, and the current LU factors are
        usable, then those factors and the order of the basic variables are kept.
        """
        structurals = self.scaled.structurals
        changes = one_if(not self.factor.usable)
        for column in range(structurals):
            changes += self._take_state(column, start.column_state[column])
        for row in range(self.scaled.rows):
            changes += self._take_state(structurals + row, mirrored(start.row_state[row]))
        if changes > 0:
            self.list_basic()

    def _take_state(self, variable: int, state: int) -> int:
        """Set a variable's state. Return 1 if that moves it into or out of the basis, else 0."""
        swaps = one_if(state == BASIC) ^ one_if(self.state[variable] == BASIC)
        self.state[variable] = state
        return swaps

    def list_basic(self) -> None:
        """Rebuild the list of basic variables, from the variables whose state is BASIC.

        The list has one position per row. A basic slack of row i takes position i. The basic
        structural variables fill the other positions in order, and any that do not fit become
        nonbasic.
        """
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
        self.mark_as_new()

    def mark_as_new(self) -> None:
        """Invalidate the factors and edge weights after the basis changed other than by a pivot."""
        self.generation += 1
        self.distrust_factors(NEW_BASIS)

    def choose_updates(self, is_stable: bool) -> None:
        """Choose how the LU factors are updated: Bartels-Golub if `is_stable`, else Forrest-Tomlin.

        If this changes the update method, the basis will be refactorised when the values are next
        recomputed from it.
        """
        if is_stable != self.factor.is_stable:
            self.factor.use_stable_updates(is_stable)
            self.reason = NEW_BASIS

    def distrust_factors(self, reason: int) -> None:
        """Mark the LU factors as unusable, to force a refactorisation.

        `reason` is a code from `simplex.state.reasons`, which is recorded for the solve's
        statistics.
        """
        self.reason = reason
        self.factor.discard()

    def drop_artificials(self) -> bool:
        """Remove the artificial variables from the basis, and return whether there were any.

        Their basis positions stay empty until the next factorisation fills them with slacks.
        """
        dropped = False
        for position in range(self.scaled.rows):
            if self.basic[position] >= self.scaled.first_artificial:
                self.state[self.basic[position]] = AT_LOWER
                self.basic[position] = -1
                dropped = True
        if dropped:
            self.mark_as_new()
        return dropped

    def signature(self) -> int:
        """Return a hash of all the variables' states, for detecting a return to the same basis."""
        total = 0
        for variable in range(self.scaled.variables):
            total += scrambled(4 * variable + self.state[variable])
        return total

    def is_all_slacks(self) -> bool:
        """Whether the basis matrix is the identity: each row's slack is at that row's position."""
        slacks = 0
        for position in range(self.scaled.rows):
            slacks += one_if(self.basic[position] == self.scaled.structurals + position)
        return slacks == self.scaled.rows

    def factorise(self) -> bool:
        """Factorise the basis, and return True if it was singular and had to be repaired."""
        self.monitor.count_rebuild(REASON_NAMES[UPDATE_COST if self.factor.usable else self.reason])
        repaired = False
        while not self.factor.factorise(self.basic):
            repaired = True
            self.repairs += 1
            self.monitor.count_rebuild(REASON_NAMES[SINGULAR])
            self.factor.be_more_careful()
            self._replace_unpivoted()
        self.reason = UPDATE_ROOM  # the one way in which the factors fail by themselves
        return repaired

    def complete(self, smallest_pivot: float) -> None:
        """Turn a guessed, possibly incomplete basis into a valid one, and factorise it.

        Slacks fill the empty basis positions. A slack also replaces each basic column in which the
        LU factorisation finds no pivot of at least `smallest_pivot` in magnitude.
        """
        pivots = self.factor.pivots
        usual = pivots.smallest
        pivots.smallest = smallest_pivot
        try:
            is_whole = self.factor.factorise(self.basic)
        finally:
            pivots.smallest = usual
        if not is_whole:
            self._replace_unpivoted()
            self.factorise()

    def _replace_unpivoted(self) -> None:
        """Repair a basis that the LU factorisation has found singular.

        Each basic column in which the factorisation found no pivot is replaced by the slack of a
        row in which it found no pivot.
        """
        self.generation += 1
        pivots = self.factor.pivots
        for position in range(self.scaled.rows):
            if pivots.column_slot[position] < 0 and self.basic[position] >= 0:
                self.state[self.basic[position]] = AT_LOWER
        row = 0
        for position in range(self.scaled.rows):
            if pivots.column_slot[position] < 0:
                while pivots.row_slot[row] >= 0:
                    row += 1
                self.put(position, self.scaled.structurals + row)
                row += 1

    def fill_gaps(self) -> None:
        """Put a slack in each empty basis position, without factorising or checking the rank."""
        slack = self.scaled.structurals
        for position in range(self.scaled.rows):
            if self.basic[position] < 0:
                while self.state[slack] == BASIC:
                    slack += 1
                self.put(position, slack)

    def ftran_column(self, variable: int, result: SparseVector, keep: bool) -> None:
        """Compute a variable's column of the tableau by FTRAN, into `result`.

        With `keep`, the LU factors save the partly solved column (the spike), which their update
        needs if the variable then enters the basis.
        """
        self.factor.load_column(variable, 1.0)
        self.factor.ftran(result, keep)

    def put(self, position: int, variable: int) -> None:
        """Make `variable` basic at `position`, without updating the factors."""
        self.basic[position] = variable
        self.state[variable] = BASIC
