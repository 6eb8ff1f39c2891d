"""Bland's rule for the primal simplex, which cannot cycle (Bland 1977)."""

from __future__ import annotations

import cython

from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.primal.ratio_test import PrimalRatioTest
from simplexd.simplex.state.vertex import Vertex


class Bland(ColumnRule):
    """Bland's pivot rule for the primal simplex.

    The entering variable is the lowest-indexed one that can improve the objective. Ties in the
    ratio test also go to the variable of lowest index.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, ratio_test: PrimalRatioTest) -> None:
        super().__init__(vertex, ratio_test)
        self.prices_on_demand = True
        self.breaks_ties_by_index = True

    def choose(self) -> int:
        return self.lowest_attractive()
