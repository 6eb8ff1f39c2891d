"""Greatest-improvement pricing: the entering variable is the one that improves the objective most.

A variable's improvement is the size of its reduced cost times the length of the step that it could
take. Finding that length needs an FTRAN and a ratio test for each candidate, so iterations are few
but expensive.
"""

from __future__ import annotations

import cython

from simplexd.linalg.vector import SparseVector
from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.primal.ratio_test import PrimalRatioTest
from simplexd.simplex.state.vertex import Vertex
from simplexd.simplex.thresholds import (
    SAME_SCORE,
)

# Outside textbook mode a blocked step counts as this long, so that the gain decides among them.
SHORTEST_STEP = 1e-12


class GreatestImprovement(ColumnRule):
    """Chooses the entering variable whose step would improve the objective most."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, ratio_test: PrimalRatioTest) -> None:
        super().__init__(vertex, ratio_test)
        self.solved = SparseVector(vertex.scaled.rows)
        self.leader = -1
        self.lead = 0.0

    def choose(self) -> int:
        self.leader = -1
        for variable in range(self.vertex.scaled.variables):
            self.try_out(variable)
            self.vertex.monitor.spend(1.0)
        return self.leader

    def try_out(self, variable: int) -> bool:
        """Compute how much the objective would improve if `variable` entered the basis.

        If that is the greatest improvement so far, the variable is stored in `self.leader` as the
        best choice. Return whether the variable is eligible to enter.
        """
        gain = self.costs.current_gain(variable)
        if gain <= self.vertex.optimality_tolerance:
            return False
        self.vertex.basis.ftran_column(variable, self.solved, False)
        step = self.ratio_test.run(self.solved, variable)
        improvement = gain * (step if self.vertex.textbook else max(step, SHORTEST_STEP))
        if self.leader < 0 or improvement > (1.0 + SAME_SCORE) * self.lead:
            self.leader = variable
            self.lead = improvement
        return True
