"""Partial pricing: Dantzig's rule applied to one segment of the variables at a time.

The segments are used in rotation. Only the current segment's reduced costs are computed, from the
duals, so on a model with many columns an iteration costs a fraction of one with full pricing.
"""

from __future__ import annotations

import cython

from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.primal.ratio_test import PrimalRatioTest
from simplexd.simplex.state.vertex import Vertex


class PartialPricing(ColumnRule):
    """Chooses the entering variable by Dantzig's rule within one segment of the variables.

    Segments are tried in rotation, until one has an eligible variable.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, ratio_test: PrimalRatioTest) -> None:
        super().__init__(vertex, ratio_test)
        self.prices_on_demand = True
        # Long enough to offer a choice, and to cost about as much as the rest of the iteration.
        variables = vertex.scaled.variables
        self.length = max(min(variables // 4, vertex.scaled.rows + 50), 2)
        self.segments = variables // self.length + 1
        self.segment = 0

    def choose(self) -> int:
        chosen = -1
        best = self.vertex.optimality_tolerance
        for _ in range(self.segments):
            first = self.segment * self.length
            self.segment = (self.segment + 1) % self.segments
            for variable in range(first, min(first + self.length, self.vertex.scaled.variables)):
                gain = self.costs.current_gain(variable)
                if gain > best:
                    best = gain
                    chosen = variable
            if chosen >= 0:
                break
        return chosen
