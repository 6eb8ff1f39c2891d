"""Dual steepest-edge pricing (Forrest and Goldfarb 1992).

The leaving variable is the one with the largest bound violation per unit length of its dual edge.

The weight w_i of basis position i is the squared norm of row i of the basis inverse B^-1. Let p be
the leaving position, r row p of B^-1, and s the entering column of the tableau divided by the pivot
element. The weights after the pivot are

    w_i - 2 s_i (B^-1 r)_i + s_i^2 w_p,     and w_p / pivot^2 at p itself.

Whenever a row is chosen to leave, its weight is recomputed exactly. A run from a basis other than
the slack basis can therefore start with weights of 1, rather than pay for one BTRAN per row.
"""

from __future__ import annotations

import cython

from simplexd.simplex.dual.pricing.rule import RowRule
from simplexd.simplex.state.vertex import Vertex

# A floor on updated weights. Scores divide by them, and the update can cancel to zero or below.
SMALLEST_WEIGHT = 1e-4
# The choice is made again if the row's true weight is this many times the one it won with.
WEIGHT_ERROR = 4.0
# The extra FTRAN is costly when its result is this many times as full as the iteration's others.
COSTLY_RATIO = 30.0
# Below this density the extra solve is cheap, whatever the others cost.
COSTLY_DENSITY = 0.05
# Keeps a score finite when a row of the inverse is all round-off.
SMALLEST_NORM = 1e-12


class DualSteepestEdge(RowRule):
    """Chooses the leaving variable by dual steepest edge, at one extra FTRAN per iteration."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        super().__init__(vertex)
        self.solved = vertex.row_solve()
        self.solved.result.density = 0.0

    def confirms(self, position: int) -> bool:
        """Return whether row `position` is still a good leaving row, given its exact weight.

        Pricing chose the row using a stored steepest-edge weight, which may be inaccurate. This
        method replaces that weight by the exact one. It rejects the row if the exact weight is more
        than WEIGHT_ERROR times the stored one.

        If the row is accepted, this also starts the extra FTRAN needed to update the weights.
        """
        believed = self.weight[position]
        self.weight[position] = max(self.vertex.inverse_row.squared_norm(), SMALLEST_NORM)
        if self.weight[position] <= WEIGHT_ERROR * believed:
            self.solved.begin()
            return True
        self.reconsider(position)
        return False

    def before_exchange(self, position: int, entering: int) -> None:
        self.solved.finish()
        by_position = self.solved.by_position
        weight = self.weight
        leaving_weight = weight[position] / (self.vertex.pivot * self.vertex.pivot)
        cross = -2.0 / self.vertex.pivot
        smallest = SMALLEST_WEIGHT
        for entry in range(self.vertex.column.count):
            other = self.vertex.column.index[entry]
            value = self.vertex.column.value[entry]
            change = value * (value * leaving_weight + cross * by_position[other])
            weight[other] = max(smallest, weight[other] + change)
        weight[position] = max(smallest, leaving_weight)

    def abandon_row(self) -> None:
        self.solved.abandon()

    def is_too_costly(self) -> bool:
        others = max(self.vertex.column.density, self.vertex.inverse_row.density)
        return self.solved.result.density > max(COSTLY_RATIO * others, COSTLY_DENSITY)
