"""Primal pricing by the largest squared reduced cost divided by a weight for each variable.

Devex and steepest-edge pricing build on this, each with its own weights. If every weight is 1, the
result is Dantzig's rule.
"""

from __future__ import annotations

import cython

from simplexd.core.states import AT_ZERO
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.block_maximum import BlockMaximum
from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.primal.ratio_test import PrimalRatioTest
from simplexd.simplex.state.vertex import Vertex
from simplexd.simplex.thresholds import (
    SAME_SCORE,
)


class WeightedRule(ColumnRule):
    """Chooses the entering variable by weighted reduced costs.

    Each variable that can improve the objective is scored by its squared reduced cost divided by
    its pricing weight. The variable with the highest score enters.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, ratio_test: PrimalRatioTest) -> None:
        super().__init__(vertex, ratio_test)
        self.weight = self.unset_doubles(vertex.scaled.variables)
        self.ranking = BlockMaximum(vertex.scaled.variables)

    def restart(self) -> None:
        for variable in range(self.vertex.scaled.variables):
            self.weight[variable] = 1.0

    def choose(self) -> int:
        winner = self.ranking.argmax()
        if self.breaks_ties_by_index:
            for variable in range(winner):
                if self.ranking.score[variable] >= (1.0 - SAME_SCORE) * self.ranking.score[winner]:
                    return variable
        return winner

    def reconsider_all(self) -> None:
        for variable in range(self.vertex.scaled.variables):
            self._score(variable)
        self.ranking.report_all()

    def reconsider(self, variable: int) -> None:
        self._score(variable)
        self.ranking.report(variable)

    def reconsider_each(self, changed: SparseVector) -> None:
        for entry in range(changed.count):
            self._score(changed.index[entry])
        self.ranking.report_each(changed.index, changed.count)

    def _score(self, variable: int) -> None:
        """Score a variable: its squared reduced cost over its weight, or 0 if it is ineligible."""
        gain = -self.costs.reduced[variable] * self.vertex.values.direction[variable]
        if self.vertex.basis.state[variable] == AT_ZERO:
            gain = abs(gain)
        gain *= one_if(gain > self.vertex.optimality_tolerance)
        self.ranking.score[variable] = gain * gain / self.weight[variable]
