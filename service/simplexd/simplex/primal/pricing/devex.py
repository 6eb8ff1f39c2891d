"""Devex pricing: steepest-edge pricing with estimated edge lengths.

It is the method of Harris (1973), as restated by Forrest and Goldfarb (1992).

An edge's length is measured only in a reference set of variables: those that were nonbasic when the
set was chosen, so that every weight (squared length) starts at exactly 1. The exact steepest-edge
update of a weight adds two squared terms and a cross term. Devex takes the larger squared term and
drops the cross term, which saves the extra BTRAN that the cross term needs.
"""

from __future__ import annotations

import cython

from simplexd.core.states import BASIC
from simplexd.native.arithmetic import one_if
from simplexd.simplex.primal.pricing.weighted import WeightedRule
from simplexd.simplex.primal.ratio_test import PrimalRatioTest
from simplexd.simplex.state.vertex import Vertex
from simplexd.simplex.thresholds import (
    DEVEX_ERROR,
)


class Devex(WeightedRule):
    """Chooses the entering variable with the largest squared reduced cost over its Devex weight."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, ratio_test: PrimalRatioTest) -> None:
        super().__init__(vertex, ratio_test)
        self.in_reference = self.unset_doubles(vertex.scaled.variables)

    def restart(self) -> None:
        self._choose_reference()

    def _choose_reference(self) -> None:
        """Make the nonbasic variables the reference set, and reset every weight to 1."""
        for variable in range(self.vertex.scaled.variables):
            self.weight[variable] = 1.0
            self.in_reference[variable] = one_if(self.vertex.basis.state[variable] != BASIC)

    def before_exchange(self, position: int, entering: int, pivot: float) -> None:
        basic = self.vertex.basis.basic
        exact = self.in_reference[entering]
        for entry in range(self.vertex.column.count):
            value = self.vertex.column.value[entry]
            exact += self.in_reference[basic[self.vertex.column.index[entry]]] * value * value
        if self.weight[entering] > DEVEX_ERROR * max(exact, 1.0):
            self._choose_reference()
            self.reconsider_all()
            exact = 1.0
        per_square = exact / (pivot * pivot)
        for entry in range(self.vertex.row.count):
            variable = self.vertex.row.index[entry]
            value = self.vertex.row.value[entry]
            self.weight[variable] = max(self.weight[variable], value * value * per_square)
        self.weight[basic[position]] = max(per_square, 1.0)
