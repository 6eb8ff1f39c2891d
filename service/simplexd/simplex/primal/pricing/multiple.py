"""Multiple pricing: choosing the entering variable from a short list of candidates.

A full pricing pass lists the few improving variables with the largest reduced costs in magnitude.
Each iteration then enters the listed variable whose step improves the objective most. Only the
listed variables' reduced costs are computed. When none of them can improve the objective any more,
another full pass makes a new list.
"""

from __future__ import annotations

import cython

from simplexd.native.arithmetic import one_if
from simplexd.simplex.primal.pricing.greatest_improvement import GreatestImprovement
from simplexd.simplex.primal.ratio_test import PrimalRatioTest
from simplexd.simplex.state.vertex import Vertex

# The list is short, because each candidate costs an FTRAN and a ratio test at every iteration.
CANDIDATES = 6


class MultiplePricing(GreatestImprovement):
    """Chooses the entering variable from a short list, which is refilled when it runs out."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, ratio_test: PrimalRatioTest) -> None:
        super().__init__(vertex, ratio_test)
        self.prices_on_demand = True
        self.count = 0
        self.candidate = self.unset_integers(CANDIDATES)
        self.gain = self.unset_doubles(CANDIDATES)

    def choose(self) -> int:
        if self._best_candidate() < 0:
            self._pick_candidates()
            self._best_candidate()
        return self.leader

    def _best_candidate(self) -> int:
        """Return the candidate that improves the objective most, or -1 if there is none.

        Candidates that are no longer eligible are dropped from the list.
        """
        self.leader = -1
        kept = 0
        for place in range(self.count):
            self.candidate[kept] = self.candidate[place]
            kept += one_if(self.try_out(self.candidate[place]))
        self.count = kept
        return self.leader

    def _pick_candidates(self) -> None:
        """Price every variable, and list as candidates those with the best reduced costs.

        The list stays in order of index, so that ties go to the lowest.
        """
        self.count = 0
        weakest = 0
        for variable in range(self.vertex.scaled.variables):
            gain = self.costs.current_gain(variable)
            if gain <= self.vertex.optimality_tolerance:
                continue
            if self.count == CANDIDATES:
                if gain <= self.gain[weakest]:
                    continue
                self.count -= 1
                for place in range(weakest, self.count):
                    self.candidate[place] = self.candidate[place + 1]
                    self.gain[place] = self.gain[place + 1]
            self.candidate[self.count] = variable
            self.gain[self.count] = gain
            self.count += 1
            weakest = 0
            for place in range(self.count):
                if self.gain[place] <= self.gain[weakest]:
                    weakest = place
