"""Bland's rule for the dual simplex."""

from __future__ import annotations

import cython

from simplexd.simplex.dual.pricing.rule import RowRule
from simplexd.simplex.state.vertex import Vertex


class DualBland(RowRule):
    """Bland's pivot rule for the dual simplex.

    The leaving variable is the lowest-indexed basic variable that violates a bound. Ties in the
    ratio test also go to the variable of lowest index.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        super().__init__(vertex)
        self.breaks_ties_by_index = True

    def choose(self) -> int:
        return self.lowest_violated(0.0)
