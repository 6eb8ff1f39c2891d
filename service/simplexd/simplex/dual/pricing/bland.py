"""Bland's rule for the dual simplex."""

from __future__ import annotations

import cython

from simplexd.simplex.dual.pricing.rule import RowRule
from simplexd.simplex.state.vertex import Vertex


class DualBland(RowRule):
    """Chooses the violated variable of lowest index to leave, and breaks ratio ties by index."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        super().__init__(vertex)
        self.breaks_ties_by_index = True

    def choose(self) -> int:
        return self.lowest_violated(0.0)
