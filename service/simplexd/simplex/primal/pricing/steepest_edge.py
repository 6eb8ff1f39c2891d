"""Primal steepest-edge pricing: the greatest improvement per unit length of the edge.

The weight of variable j is w_j = 1 + |B^-1 a_j|^2, where B is the basis matrix and a_j the
variable's column. Let variable q enter with pivot element p, and let r be j's entry in the pivot
row divided by p. Goldfarb and Reid (1977) give the new weight of j as

    w_j - 2 r a_j' B^-T B^-1 a_q + r^2 w_q,

which is at least 1 + r^2. The new weight of the leaving variable is w_q / p^2.
"""

from __future__ import annotations

import cython

from simplexd.linalg.vector import SparseVector
from simplexd.simplex.primal.pricing.weighted import WeightedRule
from simplexd.simplex.primal.ratio_test import PrimalRatioTest
from simplexd.simplex.state.vertex import Vertex


class SteepestEdge(WeightedRule):
    """Chooses the entering variable by exact edge lengths, at one extra BTRAN per iteration."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, ratio_test: PrimalRatioTest) -> None:
        super().__init__(vertex, ratio_test)
        self.solved = SparseVector(vertex.scaled.rows)
        self.by_row = self.doubles(vertex.scaled.rows)

    def restart(self) -> None:
        """Compute the exact steepest-edge weights (squared edge lengths) for the current basis.

        At the slack basis they follow directly from the norms of the matrix columns. At any other
        basis, this takes one FTRAN for each variable that can enter.
        """
        vertex = self.vertex
        matrix = vertex.scaled.matrix
        identity = vertex.basis.is_all_slacks()
        for variable in range(vertex.scaled.variables):
            self.weight[variable] = 1.0
        for variable in range(vertex.scaled.variables):
            if identity:
                for entry in range(matrix.start[variable], matrix.start[variable + 1]):
                    self.weight[variable] += matrix.value[entry] * matrix.value[entry]
            elif vertex.values.direction[variable] != 0.0:
                vertex.basis.ftran_column(variable, self.solved, False)
                self.weight[variable] += self.solved.squared_norm()
                vertex.monitor.spend(self.solved.count)

    def before_exchange(self, position: int, entering: int, pivot: float) -> None:
        entering_weight = 1.0 + self.vertex.column.squared_norm()
        self.vertex.factor.btran(self.vertex.column, self.solved)
        self.solved.scatter(self.by_row)
        start = self.vertex.scaled.matrix.start
        index = self.vertex.scaled.matrix.index
        entries = self.vertex.scaled.matrix.value
        inverse = 1.0 / pivot
        for place in range(self.vertex.row.count):
            variable = self.vertex.row.index[place]
            ratio = self.vertex.row.value[place] * inverse
            product = 0.0
            for entry in range(start[variable], start[variable + 1]):
                product += entries[entry] * self.by_row[index[entry]]
            weight = self.weight[variable] + ratio * (ratio * entering_weight - 2.0 * product)
            self.weight[variable] = max(weight, 1.0 + ratio * ratio)
        self.weight[self.vertex.basis.basic[position]] = entering_weight * inverse * inverse
        self.solved.unscatter(self.by_row)
