"""The working costs, with the duals y = B^-T c_B and reduced costs d = c - A'y that they give.

The working costs are the costs c currently in force: the program's own, those of a phase 1, or
costs that the dual simplex has perturbed. Normally each pivot updates the reduced costs of all
variables that can enter, and the duals go out of date. When the flag `Costs.on_demand` is set,
pivots update the duals instead, and each reduced cost is computed from them when it is needed.
"""

from __future__ import annotations

import cython

from simplexd.core.states import AT_ZERO
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage
from simplexd.simplex.state.values import Values


class Costs(Storage):
    """The cost and reduced cost of each variable, and the dual value of each row.

    The costs are those currently in force: the program's own, those of a phase 1, or costs that the
    dual simplex has shifted.
    """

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
        self.noise = 0.0  # the largest reduced cost that round-off gave a basic variable
        self.on_demand = False
        self.keeps_duals = False  # whether pivots update the duals too
        self.shifted = False

    def restore(self) -> None:
        """Go back to the program's own costs, undoing any phase 1 costs or cost shifts.

        The caller must then recompute the reduced costs.
        """
        for variable in range(self.scaled.variables):
            self.cost[variable] = self.scaled.cost[variable]
        self.shifted = False

    def clear(self) -> None:
        """Set every variable's cost to zero in the simplex method's working copy of the costs.

        The program's own costs are not changed.
        """
        for variable in range(self.scaled.variables):
            self.cost[variable] = 0.0

    def shift(self, variable: int, amount: float) -> None:
        """Add `amount` to the cost of a nonbasic variable, and so to its reduced cost."""
        self.cost[variable] += amount
        self.reduced[variable] += amount
        self.shifted = True

    def recompute(self) -> float:
        """Compute the duals by BTRAN, and from them every reduced cost.

        Return an estimate of the numerical error: the largest |reduced cost| / (1 + |cost|) of a
        basic variable. In exact arithmetic that would be zero.
        """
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
        self.noise = 0.0
        for position in range(self.scaled.rows):
            variable = self.basis.basic[position]
            error = max(error, abs(self.reduced[variable]) / (1.0 + abs(self.cost[variable])))
            self.noise = max(self.noise, abs(self.reduced[variable]))
            self.reduced[variable] = 0.0
        return error

    def gain(self, variable: int) -> float:
        """The rate at which the objective falls as the variable moves in its feasible direction.

        It is positive where the reduced cost has the wrong sign for an optimum.
        """
        gain = -self.reduced[variable] * self.values.direction[variable]
        return abs(gain) if self.basis.state[variable] == AT_ZERO else gain

    def current_gain(self, variable: int) -> float:
        """Return the rate at which the objective falls as a variable moves in a feasible direction.

        If pivots do not keep the reduced costs up to date (`self.on_demand`), the variable's
        reduced cost is first computed from the duals.
        """
        if self.on_demand and self.values.direction[variable] != 0.0:
            self.reduced[variable] = self.cost[variable] - self.scaled.matrix.dot(
                variable, self.dual
            )
        return self.gain(variable)

    def count_gains(self, tolerance: float) -> int:
        """Count the variables whose reduced cost has the wrong sign by more than `tolerance`."""
        reduced = self.reduced
        direction = self.values.direction
        state = self.basis.state
        count = 0
        for variable in range(self.scaled.variables):
            gain = -reduced[variable] * direction[variable]
            count += one_if(
                (gain > tolerance) | ((state[variable] == AT_ZERO) & (-gain > tolerance))
            )
        return count

    def move_duals(self, by_row: SparseVector, by_variable: SparseVector, step: float) -> None:
        """Update the stored duals or reduced costs for a change of `step * by_row` in the duals.

        `by_variable` must be A' times `by_row`, where A is the constraint matrix. The change in the
        reduced costs is then `-step * by_variable`.

        Two flags on this object decide what is updated:

        - Neither flag set: only the reduced costs. The stored duals go out of date.
        - Only `keeps_duals` set: both the duals and the reduced costs.
        - `on_demand` set: only the duals, from which reduced costs are later computed as needed.
        """
        # With `on_demand`, `by_variable` is not read.
        if self.on_demand or self.keeps_duals:
            by_row.add_to(self.dual, step)
        if step != 0.0 and not self.on_demand:
            by_variable.add_to(self.reduced, -step)
