"""Dual Devex pricing: dual steepest edge with estimated weights, which saves one FTRAN per pivot.

A row's weight estimates the squared norm of that row of the tableau, counting only the entries of a
reference set of variables. The set consists of the variables that were basic when it was chosen, so
every weight starts at exactly 1.
"""

from __future__ import annotations

import cython

from simplexd.core.states import BASIC
from simplexd.native.arithmetic import one_if
from simplexd.simplex.dual.pricing.rule import RowRule
from simplexd.simplex.state.vertex import Vertex
from simplexd.simplex.thresholds import (
    DEVEX_ERROR,
)


class DualDevex(RowRule):
    """Chooses the leaving variable by its squared violation over its Devex weight."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        super().__init__(vertex)
        self.in_reference = self.unset_doubles(vertex.scaled.variables)

    def restart(self) -> None:
        self._choose_reference()

    def _choose_reference(self) -> None:
        """Make the basic variables the reference set, and reset every weight to 1."""
        for position in range(self.vertex.scaled.rows):
            self.weight[position] = 1.0
        for variable in range(self.vertex.scaled.variables):
            self.in_reference[variable] = one_if(self.vertex.basis.state[variable] == BASIC)

    def before_exchange(self, position: int, entering: int) -> None:
        exact = self.in_reference[self.vertex.basis.basic[position]]
        for entry in range(self.vertex.row.count):
            value = self.vertex.row.value[entry]
            exact += self.in_reference[self.vertex.row.index[entry]] * value * value
        # The row leaves out fixed variables, so it can only show that a weight is far too small
        # or, by a wide margin, too large.
        if self.weight[position] > DEVEX_ERROR * DEVEX_ERROR * max(exact, 1.0):
            self._choose_reference()
            self.reconsider_all()
            exact = 1.0
        per_square = max(exact, 1.0) / (self.vertex.pivot * self.vertex.pivot)
        for entry in range(self.vertex.column.count):
            other = self.vertex.column.index[entry]
            value = self.vertex.column.value[entry]
            self.weight[other] = max(self.weight[other], value * value * per_square)
        self.weight[position] = max(per_square, 1.0)
