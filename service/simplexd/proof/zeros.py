"""Deciding exactly whether a basic value is on its bound, or a reduced cost is zero.

No amount of precision can tell zero from a very small number. So the basis's equations are solved
again modulo a large prime, where there is no round-off: see linalg/modular/field.py.
"""

from __future__ import annotations

import cython

from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, BASIC
from simplexd.linalg.lu.factor import Factor
from simplexd.linalg.modular.factor import ModularFactor
from simplexd.linalg.modular.field import field_for
from simplexd.model.problem import Indices
from simplexd.native.memory import Doubles, Integers, Storage, Words
from simplexd.proof.decimals import Tails, residue_of, tail_of

FEW_UPDATES = 20  # up to here, repeating them costs less than a new floating-point factorisation


class ZeroTest(Storage):
    """Tests whether basic values, reduced costs and duals are exactly zero, modulo a prime.

    It serves one matrix; call `begin` for each basis. The first test then computes or updates LU
    factors modulo the prime. If a pivot of those factors is zero, every test returns False.
    """

    @cython.annotation_typing(True)
    def __init__(self, program: Program, monitor: Monitor) -> None:
        self.tails = Tails(program)
        self.monitor = monitor
        self.columns = program.columns
        self.rows = program.rows
        self.seed = self.field_seed = -1

    def inherit(self, old: ZeroTest, old_columns: Indices) -> None:
        """Reuse the unchanged columns, reduced modulo a prime, from an earlier model's test.

        `old` is that test. `old_columns[j]` is column j's index in the earlier model, or -1 if the
        column is new.
        """
        place = self.borrow_integers(old_columns)
        matrix, before = self.tails.matrix, old.tails.matrix
        if old.field_seed >= 0:
            self.seed = old.field_seed
            self._start_field()
        for column in range(self.columns if old.field_seed >= 0 else 0):
            if place[column] < 0 or not old.is_converted[place[column]]:
                continue
            shift = before.start[place[column]] - matrix.start[column]
            is_same = before.start[place[column] + 1] - matrix.start[column + 1] == shift
            for entry in range(matrix.start[column], matrix.start[column + 1] if is_same else 0):
                is_same &= matrix.value[entry] == before.value[entry + shift]
                self.tails.entry[entry] = old.tails.entry[entry + shift]
                self.factor.residues[entry] = old.factor.residues[entry + shift]
            self.is_converted[column] = self.tails.is_known[column] = is_same

    def begin(self, program: Program, basis: Solution, lu: Factor, basic: Integers) -> None:
        """Set the basis to test. `lu` is its floating-point LU, and `basic` lists its variables."""
        self.program = program
        self.basis = basis
        self.lu = lu
        self.lu_basic = basic
        self.is_current = self.has_values = self.has_duals = False
        self.entering = -1
        self.has_costs = True

    def ask_about_edge(self, entering: int) -> None:
        """Make later exact tests apply to the simplex direction in which `entering` moves."""
        self.entering = entering
        self.has_values = False

    def ask_about_farkas_vector(self, weights: Doubles) -> None:
        """Make later zero tests apply to the Farkas vector with these basic variables' weights."""
        self.weights = weights
        self.has_costs = self.has_duals = False

    def is_at(self, variable: int, number: float) -> bool:
        """Whether a basic variable's value is exactly this number, read as its shortest decimal."""
        if not (self.has_values or self._finds_values()):
            return False
        return self.values[self.slot[variable]] == self._residue(number)

    def has_zero_multiplier(self, variable: int) -> bool:
        """Whether a column's reduced cost, or a row's dual, is exactly zero."""
        if not (self.has_duals or self._finds_duals()):
            return False
        self._convert_column(variable)
        return self.factor.price(variable, self._cost(variable), self.duals) == 0

    def _residue(self, number: float) -> int:
        return residue_of(self.factor.field, number, tail_of(number)) if number != 0.0 else 0

    def _cost(self, variable: int) -> int:
        """Return a variable's cost modulo the prime. It is cached until the cost changes."""
        if variable >= self.columns or not self.has_costs:
            return 0
        if self.cost[variable] != self.program.cost[variable]:
            self.cost[variable] = self.program.cost[variable]
            self.cost_residue[variable] = self._residue(self.cost[variable])
        return self.cost_residue[variable]

    def _finds_values(self) -> bool:
        if not (self.is_current or self._follows_basis()):
            return False
        if self.entering < 0:
            self._update_right_side()
        for slot in range(self.rows):
            self.values[slot] = self.right_side[slot] if self.entering < 0 else 0
        if self.entering >= 0:
            self._convert_column(self.entering)
            self.factor.add_column(self.entering, self.factor.field.one, self.values)
        self.factor.ftran(self.values)
        self.has_values = True
        return True

    def _update_right_side(self) -> None:
        """Update the right-hand side of the basis equations for each changed nonbasic value."""
        self._rest(0, self.columns, self.basis.column_state, self.program.lower, self.program.upper)
        lower, upper = self.program.row_lower, self.program.row_upper
        self._rest(self.columns, self.rows, self.basis.row_state, lower, upper)

    def _rest(
        self, first: int, count: int, state: Integers, lower: Doubles, upper: Doubles
    ) -> None:
        for index in range(count):
            value = lower[index] if state[index] == AT_LOWER else 0.0
            value = upper[index] if state[index] == AT_UPPER else value
            if value != self.resting[first + index]:
                before = self._residue(self.resting[first + index])
                fall = self.factor.field.subtract(before, self._residue(value))
                self._convert_column(first + index)
                self.factor.add_column(first + index, fall, self.right_side)
                self.resting[first + index] = value

    def _finds_duals(self) -> bool:
        if not (self.is_current or self._follows_basis()):
            return False
        for position in range(self.rows):
            variable = self.lu_basic[position]
            side = self._cost(variable)
            if not self.has_costs and self.weights[position] != 0.0:  # no decimal of the caller's
                side = self.factor.field.of_double(-self.weights[position])
            self.duals[self.slot[variable]] = side
        self.factor.btran(self.duals)
        self.has_duals = True
        return True

    def _convert_column(self, variable: int) -> None:
        """Compute a column's entries modulo the prime and store them, unless already done."""
        if variable < self.columns and not self.is_converted[variable]:
            matrix, field = self.program.matrix, self.factor.field
            self.tails.find(variable)
            for entry in range(matrix.start[variable], matrix.start[variable + 1]):
                tail = self.tails.entry[entry]
                self.factor.residues[entry] = residue_of(field, matrix.value[entry], tail)
            self.is_converted[variable] = 1

    def _follows_basis(self) -> bool:
        """Update or rebuild the basis's LU factors modulo the prime. False if it seems singular."""
        if self.field_seed != self.seed:
            self._start_field()
        # New factors follow the order of the floating-point ones, which is that before any update.
        self.is_current = (
            self._updates_factors()
            or (self.lu.updates <= FEW_UPDATES and self._factorises() and self._updates_factors())
            or (self.lu.updates > 0 and self.lu.factorise(self.lu_basic) and self._factorises())
        )
        return self.is_current

    def _start_field(self) -> None:
        if self.field_seed < 0:
            self.slot = self.unset_integers(self.columns + self.rows)
            self.is_converted = self.unset_integers(self.columns)
            self.values = self.words(self.rows)
            self.duals = self.words(self.rows)
            self.right_side = self.words(self.rows)  # for the nonbasic values `resting`
            self.resting = self.unset_doubles(self.columns + self.rows)
            self.cost = self.unset_doubles(self.columns)
            self.cost_residue = self.words(self.columns)
        for column in range(self.columns):
            self.is_converted[column] = self.cost_residue[column] = 0
            self.cost[column] = 0.0
        self.factor = ModularFactor(field_for(self.seed), self.tails.matrix, self.monitor)
        self.field_seed = self.seed

    def _updates_factors(self) -> bool:
        """Pivot each newly basic variable into the modular LU. False if it must be rebuilt."""
        changes = 0
        for position in range(self.rows if self.factor.usable else 0):
            changes += self.slot[self.lu_basic[position]] < 0
        if changes > 0 and not self.factor.can_update(changes):
            return False
        column = self.factor.work
        for position in range(self.rows if changes > 0 else 0):
            entering = self.lu_basic[position]
            if self.slot[entering] >= 0:
                continue
            self._convert_column(entering)
            self.factor.add_column(entering, self.factor.field.one, column)
            self.factor.ftran(column)
            slot = self._slot_to_free(column)
            if slot < 0:
                for other in range(self.rows):
                    column[other] = 0
                return False
            self.slot[self.factor.basic[slot]] = -1
            self.slot[entering] = slot
            self.factor.update(slot, entering, column)
        return self.factor.usable

    def _slot_to_free(self, column: Words) -> int:
        """Choose the basis position for an entering variable whose tableau column is `column`.

        The column must be nonzero there, and the variable now in that position must be nonbasic in
        the basis under test. Return -1 if there is no such position.
        """
        for slot in range(self.rows):
            if column[slot] != 0 and self.basis.state_of(self.factor.basic[slot]) != BASIC:
                return slot
        return -1

    def _factorises(self) -> bool:
        """Redo the last floating-point factorisation modulo the prime. False if that fails."""
        self.factor.usable = False
        basic = self.lu.first_basic if self.lu.updates > 0 else self.lu_basic
        for variable in range(self.columns + self.rows):
            self.slot[variable] = -1
            self.resting[variable] = 0.0
        for slot in range(self.rows if self.lu.usable else 0):
            variable = basic[self.lu.pivots.column[slot]]
            if not 0 <= variable < self.columns + self.rows:
                return False
            self.right_side[slot] = 0
            self.slot[variable] = slot
            self._convert_column(variable)
        return self.lu.usable and self.factor.factorise(basic, self.lu.pivots)
