"""The working costs, with the duals y = B^-T c_B and reduced costs d = c - A'y that they give.

Working costs are the program's, or those of a phase 1, or perturbed by the dual method. Normally
each pivot updates the reduced costs of all movable variables, and the duals go stale. With
`on_demand` it is the duals that are updated, and `current_gain` works out one at a time.
"""

from __future__ import annotations

import cython

from simplexd.core.states import AT_ZERO
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage
from simplexd.simplex.state.values import Values


class Costs(Storage):
    @cython.annotation_typing(True)
    def __init__(self, values: Values) -> None:
        scaled = values.scaled
        self.scaled = scaled
        self.basis = values.basis
        self.values = values
        self.cost = self.doubles(scaled.most_variables)
        self.reduced = self.doubles(scaled.most_variables)
        self.dual = self.doubles(scaled.rows)
        self.solved = SparseVector(scaled.rows)
        self.on_demand = False
        self.shifted = False

    def restore(self) -> None:
        """Go back to the program's costs. The reduced costs are stale afterwards."""
        for variable in range(self.scaled.variables):
            self.cost[variable] = self.scaled.cost[variable]
        self.shifted = False

    def clear(self) -> None:
        for variable in range(self.scaled.variables):
            self.cost[variable] = 0.0

    def shift(self, variable: int, amount: float) -> None:
        """Change the cost of a nonbasic variable."""
        self.cost[variable] += amount
        self.reduced[variable] += amount
        self.shifted = True

    def recompute(self) -> float:
        """Return the largest relative reduced cost of a basic variable, which should be zero."""
        for position in range(self.scaled.rows):
            self.dual[position] = self.cost[self.basis.basic[position]]
        self.solved.gather(self.dual)
        self.basis.factor.btran(self.solved, self.solved)
        self.solved.scatter(self.dual)
        start = self.scaled.matrix.start
        index = self.scaled.matrix.index
        entries = self.scaled.matrix.value
        for variable in range(self.scaled.variables):
            reduced = self.cost[variable]
            for entry in range(start[variable], start[variable + 1]):
                reduced -= entries[entry] * self.dual[index[entry]]
            self.reduced[variable] = reduced
        error = 0.0
        for position in range(self.scaled.rows):
            variable = self.basis.basic[position]
            error = max(error, abs(self.reduced[variable]) / (1.0 + abs(self.cost[variable])))
            self.reduced[variable] = 0.0
        return error

    def gain(self, variable: int) -> float:
        """The fall of the objective per unit that the variable moves the way it can."""
        gain = -self.reduced[variable] * self.values.direction[variable]
        return abs(gain) if self.basis.state[variable] == AT_ZERO else gain

    def current_gain(self, variable: int) -> float:
        """The gain, with the reduced cost brought up to date first if need be."""
        if self.on_demand and self.values.direction[variable] != 0.0:
            self.reduced[variable] = self.cost[variable] - self.scaled.matrix.dot(
                variable, self.dual
            )
        return self.gain(variable)

    def count_gains(self, tolerance: float) -> int:
        count = 0
        for variable in range(self.scaled.variables):
            count += one_if(self.gain(variable) > tolerance)
        return count

    def move_duals(self, by_row: SparseVector, by_variable: SparseVector, step: float) -> None:
        """y += step * by_row, where by_variable = A' by_row is needed unless `on_demand`."""
        if self.on_demand:
            by_row.add_to(self.dual, step)
        elif step != 0.0:
            by_variable.add_to(self.reduced, -step)
