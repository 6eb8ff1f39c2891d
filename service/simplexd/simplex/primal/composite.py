"""Wolfe's composite phase 1 (1965), which minimises the basic variables' total bound violation.

A basic variable has cost +1 while it is above its upper bound, -1 while it is below its lower
bound, and 0 otherwise. The method needs no artificial variables, so it can also be used when a
basis becomes infeasible in the middle of a solve.
"""

from __future__ import annotations

import cython

from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.state.vertex import Vertex


class Composite:
    """Maintains the costs of the composite phase 1, which minimises the sum of infeasibilities.

    `violated` counts the basic variables that are outside their bounds.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, rule: ColumnRule) -> None:
        self.vertex = vertex
        self.costs = vertex.costs
        self.rule = rule
        self.violated = 0
        self.changes = SparseVector(vertex.scaled.rows)

    def set_costs(self) -> None:
        """Set every phase 1 cost from the current violations. The reduced costs are then stale."""
        self.costs.clear()
        self.violated = 0
        for position in range(self.vertex.scaled.rows):
            cost = self._cost_at(position)
            self.costs.cost[self.vertex.basis.basic[position]] = cost
            self.violated += one_if(cost != 0.0)

    def _cost_at(self, position: int) -> float:
        """Return the phase 1 cost of the basic variable at `position`.

        The cost is +1 if the variable is above its upper bound, and -1 if it is below its lower
        bound. It is 0 if the variable is feasible to within the tolerance.
        """
        violation = self.vertex.values.violation(position)
        tolerance = self.vertex.feasibility_tolerance
        return one_if(violation > tolerance) - one_if(violation < -tolerance)

    def follow_step(self) -> None:
        """Update the phase 1 costs of the variables that the last step moved across a bound.

        The resulting change in the duals is found by one BTRAN. Normally one PRICE then gives the
        change in the reduced costs. Some pricing rules instead compute reduced costs from the duals
        as they need them; with those rules, only the duals are updated.
        """
        cost = self.costs.cost
        leaving = self.vertex.leaving
        if leaving >= 0 and cost[leaving] != 0.0:
            self.violated -= 1
            self.costs.shift(leaving, -cost[leaving])
            self.rule.reconsider(leaving)
        self.changes.count = 0
        for entry in range(self.vertex.column.count):
            position = self.vertex.column.index[entry]
            variable = self.vertex.basis.basic[position]
            wanted = self._cost_at(position)
            if wanted != cost[variable]:
                self.violated += one_if(wanted != 0.0) - one_if(cost[variable] != 0.0)
                self.changes.append(position, wanted - cost[variable])
                cost[variable] = wanted
        if self.changes.count > 0 and self.violated > 0 and self.vertex.factor.usable:
            self.vertex.factor.btran(self.changes, self.changes)
            if not self.costs.on_demand:
                self.vertex.rowwise.price(self.changes, self.vertex.row)
            self.costs.move_duals(self.changes, self.vertex.row, 1.0)
            self.rule.reconsider_each(self.vertex.row)
