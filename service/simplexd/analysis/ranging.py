"""How far each cost and each right-hand side can move before the optimal basis changes.

Raising the cost of a basic variable by t lowers each reduced cost by t times its entry in that
variable's row of the tableau, and all must keep their signs. Moving the bound at which a row is
held moves the basic variables along its slack's column, and all must stay within their bounds.
"""

from __future__ import annotations

from math import inf

import cython
import numpy as np

from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.model.problem import Floats
from simplexd.native.memory import Storage
from simplexd.simplex.engine import Engine

NOISE = 1e-10  # an entry of the scaled tableau below this is taken for zero


class Ranger(Storage):
    """Finds the ranges of a minimisation, on the factors of the engine that solved it."""

    @cython.annotation_typing(True)
    def __init__(self, engine: Engine, optimum: Solution) -> None:
        engine.stand_at(optimum)
        self.vertex = engine.vertex
        self.scaled = self.vertex.scaled
        self.program = self.scaled.program
        self.values = self.vertex.values
        while not self.vertex.refresh_costs():
            self.vertex.refresh_factors()
        self.values.recompute()
        self.vertex.rowwise.match(self.values.direction)
        self.fall = self.rise = 0.0

    def ranges(self) -> tuple[Floats, Floats]:
        """A [low, high] per variable, and one per row. Raises OutOfTimeError at the time limit."""
        self.vertex.monitor.check_in()
        scaled = self.scaled
        table = np.empty((scaled.first_artificial, 2))
        ends = self.borrow_doubles(table.reshape(-1))
        position_of = self.unset_integers(scaled.variables)
        for position in range(scaled.rows):
            position_of[self.vertex.basis.basic[position]] = position
        for variable in range(scaled.first_artificial):
            self.vertex.monitor.spend(1.0)
            self.fall = self.rise = inf
            state = self.vertex.basis.state[variable]
            if variable < scaled.structurals:
                centre = self.program.cost[variable]
                unit = 1.0 / (scaled.scale[variable] * scaled.cost_scale)
                if state == BASIC:
                    self._limit_basic_cost(position_of[variable])
                else:
                    self._limit_by_reduced_cost(variable, -1.0)
            else:
                unit = scaled.scale[variable]
                if state == BASIC:
                    state = self._limit_loose_side(position_of[variable])
                else:
                    self._limit_held_side(variable)
                centre = self._side(variable - scaled.structurals, state)
            ends[2 * variable] = centre - self.fall * unit
            ends[2 * variable + 1] = centre + self.rise * unit
        return table[: scaled.structurals], table[scaled.structurals :]

    def _side(self, row: int, slack_state: int) -> float:
        if slack_state == AT_ZERO:
            return 0.0
        return (
            self.program.row_upper[row] if slack_state == AT_LOWER else self.program.row_lower[row]
        )

    def _limit(self, room: float, rate: float) -> None:
        """A quantity that may fall by `room`, and falls by `rate` per unit rise."""
        if rate > NOISE:
            self.rise = min(self.rise, max(room, 0.0) / rate)
        elif rate < -NOISE:
            self.fall = min(self.fall, max(room, 0.0) / -rate)

    def _limit_by_reduced_cost(self, variable: int, rate: float) -> None:
        direction = self.values.direction[variable]
        self._limit(direction * self.vertex.costs.reduced[variable], direction * rate)
        if self.vertex.basis.state[variable] == AT_ZERO:
            self._limit(0.0, -direction * rate)

    def _limit_basic_cost(self, position: int) -> None:
        self.vertex.btran_row(position)
        self.vertex.price_row()
        for entry in range(self.vertex.row.count):
            self._limit_by_reduced_cost(self.vertex.row.index[entry], self.vertex.row.value[entry])

    def _limit_loose_side(self, position: int) -> int:
        """The nearest bound of a basic row may move up to its activity. Returns which it is."""
        below = self.values.basic[position] - self.values.basic_lower[position]
        above = self.values.basic_upper[position] - self.values.basic[position]
        if self.values.basic_lower[position] == self.values.basic_upper[position]:
            self.fall = self.rise = 0.0
        elif below == inf and above == inf:
            return AT_ZERO
        elif below <= above:
            self.fall = max(below, 0.0)
        else:
            self.rise = max(above, 0.0)
            return AT_UPPER
        return AT_LOWER

    def _limit_held_side(self, slack: int) -> None:
        """A unit rise of the row lowers its slack, and so adds its column to the basic values."""
        state = self.vertex.basis.state[slack]
        if state == AT_ZERO:
            return
        width = self.values.upper[slack] - self.values.lower[slack]
        if width > 0.0:  # it cannot pass the row's other bound
            self._limit(width, -1.0 if state == AT_LOWER else 1.0)
        self.vertex.basis.ftran_column(slack, self.vertex.column, False)
        for entry in range(self.vertex.column.count):
            position = self.vertex.column.index[entry]
            rate = self.vertex.column.value[entry]
            self._limit(self.values.basic_upper[position] - self.values.basic[position], rate)
            self._limit(self.values.basic[position] - self.values.basic_lower[position], -rate)
