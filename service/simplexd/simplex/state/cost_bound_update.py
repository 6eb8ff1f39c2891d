"""Updating values and reduced costs incrementally when a few costs or bounds change.

It takes at most one BTRAN for the costs and one FTRAN for the bounds.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.program import Program
from simplexd.core.states import AT_LOWER, AT_UPPER, BASIC
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.marks import Marks
from simplexd.native.memory import Storage
from simplexd.simplex.state.vertex import Vertex

# Once more than these few, and this share, of the costs and bounds have changed since the program
# was loaded, its scaling may no longer suit.
FEW_CHANGES = 64
CHANGED_SHARE = 0.5


class CostBoundUpdate(Storage):
    """Applies changed costs and bounds to a vertex, updating its values, duals and reduced costs.

    Before a change is applied, the vertex's values, duals and reduced costs must be correct for the
    old costs and bounds.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.scaled = vertex.scaled
        self.values = vertex.values
        self.costs = vertex.costs
        self.repriced = Marks(self.scaled.variables)
        self.rebounded = Marks(self.scaled.variables)
        self.ever_changed = Marks(self.scaled.variables)
        self.by_row = SparseVector(self.scaled.rows)
        self.by_position = SparseVector(self.scaled.rows)
        self.cost_change = self.doubles(self.scaled.variables)

    def apply_changes_of(self, program: Program) -> bool:
        """Update the simplex state for the costs and bounds of `program`, and return True if done.

        `program` must have the same constraint matrix as the current program.

        Return False, leaving the simplex state as it was, if more than about half of the variables
        have had a cost or bound changed. Changes made by earlier calls count too. After so many
        changes, the old scale factors may no longer suit the program.
        """
        old = self.scaled.program
        self.repriced.clear()
        self.rebounded.clear()
        self.repriced.add_differences(old.cost, program.cost, 0, old.columns, 0)
        self.rebounded.add_differences(old.lower, program.lower, 0, old.columns, 0)
        self.rebounded.add_differences(old.upper, program.upper, 0, old.columns, 0)
        self.rebounded.add_differences(old.row_lower, program.row_lower, 0, old.rows, old.columns)
        self.rebounded.add_differences(old.row_upper, program.row_upper, 0, old.rows, old.columns)
        self.ever_changed.add_each(self.repriced.member, 0, self.repriced.count)
        self.ever_changed.add_each(self.rebounded.member, 0, self.rebounded.count)
        if self.ever_changed.count > FEW_CHANGES + CHANGED_SHARE * self.scaled.variables:
            self.ever_changed.clear()
            return False
        self.scaled.program = program
        if self.repriced.count > 0:
            self._change_costs()
        if self.rebounded.count > 0:
            self._change_bounds()
        return True

    def has_made_violations(self) -> bool:
        """Whether the latest changes to the bounds have made a basic variable infeasible."""
        tolerance = self.vertex.feasibility_tolerance
        return self.rebounded.count > 0 and self.values.count_violations(tolerance) > 0

    def has_made_gains(self) -> bool:
        """Whether the last changes of costs and bounds have given a reduced cost the wrong sign."""
        if self.repriced.count > 0:
            return self.costs.count_gains(self.vertex.optimality_tolerance) > 0
        gains = 0
        for place in range(self.rebounded.count):
            gains += one_if(
                self.costs.gain(self.rebounded.member[place]) > self.vertex.optimality_tolerance
            )
        return gains > 0

    def _change_costs(self) -> None:
        """Load the changed costs, and update the duals and reduced costs to match.

        If any basic variable's cost has changed, this takes one BTRAN and one PRICE, however many
        such variables there are.
        """
        reduced = self.costs.reduced
        has_basic = False
        for place in range(self.repriced.count):
            column = self.repriced.member[place]
            cost = (
                self.scaled.program.cost[column]
                * self.scaled.scale[column]
                * self.scaled.cost_scale
            )
            self.cost_change[column] = cost - self.costs.cost[column]
            self.scaled.cost[column] = self.costs.cost[column] = cost
            if self.vertex.basis.state[column] == BASIC:
                has_basic = True
            else:
                reduced[column] += self.cost_change[column]
        if not has_basic:
            return
        self.by_row.count = 0
        for position in range(self.scaled.rows):
            if self.repriced.is_marked[self.vertex.basis.basic[position]]:
                self.by_row.append(position, self.cost_change[self.vertex.basis.basic[position]])
        self.vertex.factor.btran(self.by_row, self.by_row)
        self.vertex.rowwise.match(self.values.direction)
        self.vertex.rowwise.price(self.by_row, self.vertex.row)
        self.costs.move_duals(self.by_row, self.vertex.row, 1.0)

    def _change_bounds(self) -> None:
        """Load the changed bounds, move nonbasic variables with them, and update basic values."""
        for place in range(self.rebounded.count):
            variable = self.rebounded.member[place]
            self.scaled.load_bounds(variable)
            self.values.lower[variable] = self.scaled.lower[variable]
            self.values.upper[variable] = self.scaled.upper[variable]
            if self.vertex.basis.state[variable] != BASIC:
                self._follow_bound(variable)
        self.vertex.factor.ftran(self.by_position, False)
        self.by_position.add_to(self.values.basic, -1.0)
        for position in range(self.scaled.rows):
            variable = self.vertex.basis.basic[position]
            if self.rebounded.is_marked[variable]:
                self.values.basic_lower[position] = self.values.lower[variable]
                self.values.basic_upper[position] = self.values.upper[variable]

    def _follow_bound(self, variable: int) -> None:
        before = self.values.nonbasic[variable]
        state = self.vertex.basis.state[variable]
        if self.values.direction[variable] == 0.0:  # it was fixed, so PRICE has passed it over
            reduced = self.costs.cost[variable] - self.scaled.matrix.dot(variable, self.costs.dual)
            self.costs.reduced[variable] = reduced
            state = AT_UPPER if reduced < 0.0 and self.values.upper[variable] < inf else AT_LOWER
        self.values.place(variable, state)
        if self.values.nonbasic[variable] != before:
            self.vertex.factor.load_column(variable, self.values.nonbasic[variable] - before)
