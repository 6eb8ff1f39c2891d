"""Sensitivity ranging: how far each cost or right-hand side can move with the same optimal basis.

Raising a basic variable's cost by t lowers each reduced cost by t times the matching entry in that
variable's tableau row. The range ends where a reduced cost would change sign.

Moving a row's active bound changes the basic variables in proportion to the tableau column of the
row's slack. The range ends where a basic variable would pass one of its bounds.
"""

from __future__ import annotations

from math import inf

import cython
import numpy as np

from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.model.problem import Floats
from simplexd.native.memory import Storage
from simplexd.simplex.engine import Engine

SMALLEST_ENTRY = 1e-11  # an entry of the scaled tableau below this is round-off


class Ranger(Storage):
    """Computes the cost and right-hand-side ranges of a minimisation in floating point.

    The simplex `engine` is used only to compute tableau rows and columns. The primal and dual
    values come from `optimum`, where they have been iteratively refined. The bounds come from
    `program`, since the engine may have replaced very large bounds by infinite ones.
    """

    @cython.annotation_typing(True)
    def __init__(self, engine: Engine, program: Program, optimum: Solution) -> None:
        engine.set_basis(optimum)
        self.vertex = engine.vertex
        self.scaled = self.vertex.scaled
        self.program = program
        self.optimum = optimum
        self.vertex.rowwise.match(self.vertex.values.direction)
        self.fall = self.rise = 0.0

    def ranges(self) -> Floats:
        """Return the range over which each cost or row bound can vary with the basis still optimal.

        The result is an array of [low, high] pairs: one for each column's cost, and then one for
        each row's bound. Raises OutOfTimeError at the time limit.
        """
        self.vertex.monitor.check_in()
        program = self.program
        table = np.empty((program.columns + program.rows, 2))
        self.ends = self.borrow_doubles(table.reshape(-1))
        for position in range(program.rows):
            self.vertex.monitor.spend(1.0)
            if self.vertex.basis.basic[position] < program.columns:
                self._range_basic_cost(position)
        for variable in range(program.columns + program.rows):
            self.vertex.monitor.spend(1.0)
            state = self.vertex.basis.state[variable]
            if variable < program.columns:
                if state != BASIC:
                    self._range_nonbasic_cost(variable, state)
            elif state in (AT_LOWER, AT_UPPER):
                self._range_held_side(variable)
            else:
                self._range_loose_side(variable)
        return table

    def _write(self, variable: int, low: float, high: float) -> None:
        self.ends[2 * variable] = low
        self.ends[2 * variable + 1] = high

    def _unit(self, variable: int) -> float:
        """Return the factor that converts a change in a scaled variable to the model's own units.

        `variable` numbers the columns and then the rows. For a row, the factor converts a change in
        the scaled slack to a change in the row's activity. It is negative, since the slack is minus
        the activity.
        """
        unit = self.scaled.scale[variable]
        return unit if variable < self.program.columns else -unit

    def _value(self, variable: int) -> float:
        if variable < self.program.columns:
            return self.optimum.value[variable]
        return self.optimum.activity[variable - self.program.columns]

    def _limit(self, room: float, rate: float) -> None:
        """Narrow the sensitivity range being computed, so that one quantity stays within its limit.

        The quantity is a reduced cost or a basic variable, and `room` is its distance from its
        limit. That distance shrinks by `rate` per unit of increase in the cost or bound being
        ranged.

        The range is held as the largest allowed increase, `self.rise`, and the largest allowed
        decrease, `self.fall`.
        """
        if rate > 0.0:
            self.rise = min(self.rise, max(room, 0.0) / rate)
        elif rate < 0.0:
            self.fall = min(self.fall, max(room, 0.0) / -rate)

    def _range_nonbasic_cost(self, column: int, state: int) -> None:
        """Compute and store the sensitivity range for the cost of a nonbasic column.

        The range ends at the cost that would make the column's reduced cost zero.
        """
        cost = self.program.cost[column]
        price = self.program.matrix.dot(column, self.optimum.dual)
        if self.program.lower[column] == self.program.upper[column]:
            self._write(column, -inf, inf)
        elif state == AT_ZERO:
            self._write(column, cost, cost)
        elif state == AT_LOWER:
            self._write(column, min(price, cost) if self.optimum.reduced[column] else cost, inf)
        else:
            self._write(column, -inf, max(price, cost) if self.optimum.reduced[column] else cost)

    def _range_basic_cost(self, position: int) -> None:
        vertex = self.vertex
        columns = self.program.columns
        column = vertex.basis.basic[position]
        self.fall = self.rise = inf
        vertex.btran_row(position)
        vertex.price_row()
        for entry in range(vertex.row.count):
            if abs(vertex.row.value[entry]) > SMALLEST_ENTRY:
                other = vertex.row.index[entry]
                own = (
                    self.optimum.reduced[other]
                    if other < columns
                    else self.optimum.dual[other - columns]
                )
                direction = vertex.values.direction[other]
                rate = direction * vertex.row.value[entry] * self._unit(column)
                self._limit(direction * own * self._unit(other), rate)
                if vertex.basis.state[other] == AT_ZERO:
                    self._limit(0.0, -rate)
        cost = self.program.cost[column]
        self._write(column, cost - self.fall, cost + self.rise)

    def _range_held_side(self, row: int) -> None:
        """Compute and store the sensitivity range for the active bound of a binding row.

        The range comes from a ratio test on the tableau column of the row's slack.
        """
        program = self.program
        vertex = self.vertex
        # The engine's state is its slack's, which is minus the activity.
        side = (
            program.upper_of(row) if vertex.basis.state[row] == AT_LOWER else program.lower_of(row)
        )
        self.fall = side - program.lower_of(row) if side > program.lower_of(row) else inf
        self.rise = program.upper_of(row) - side if side < program.upper_of(row) else inf
        vertex.basis.ftran_column(row, vertex.column, False)
        for entry in range(vertex.column.count):
            if abs(vertex.column.value[entry]) > SMALLEST_ENTRY:
                basic = vertex.basis.basic[vertex.column.index[entry]]
                rate = vertex.column.value[entry] * self._unit(basic) / self._unit(row)
                self._limit(self._value(basic) - program.lower_of(basic), rate)
                self._limit(program.upper_of(basic) - self._value(basic), -rate)
        self._write(row, side - self.fall, side + self.rise)

    def _range_loose_side(self, row: int) -> None:
        """Compute and store the sensitivity range for the bound of a row that is not binding.

        The bound nearest to the row's activity is the one ranged. It can be tightened as far as the
        activity, and loosened without limit.
        """
        activity = self._value(row)
        lower = self.program.lower_of(row)
        upper = self.program.upper_of(row)
        if lower == upper:
            self._write(row, lower, upper)
        elif upper < inf and upper - activity <= activity - lower:
            self._write(row, min(activity, upper), inf)
        else:
            self._write(row, -inf, max(activity, lower) if lower > -inf else inf)
