"""The base class of the dual pricing rules, which choose the leaving row.

Each basic variable is scored by its squared bound violation divided by a weight, and the variable
with the highest score leaves. The base class keeps every weight at 1, which gives Dantzig's rule.
"""

from __future__ import annotations

import cython

from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.block_maximum import BlockMaximum
from simplexd.native.memory import Storage
from simplexd.simplex.state.vertex import Vertex
from simplexd.simplex.thresholds import (
    SAME_SCORE,
)


class RowRule(Storage):
    """Chooses the leaving variable of the dual simplex among basic ones that violate a bound."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.values = vertex.values
        self.weight = self.unset_doubles(vertex.scaled.rows)
        self.ranking = BlockMaximum(vertex.scaled.rows)
        self.breaks_ties_by_index = vertex.textbook

    def restart(self) -> None:
        """Reset the pricing weights, at the start or after a singular basis has been repaired."""
        for position in range(self.vertex.scaled.rows):
            self.weight[position] = 1.0

    def choose(self) -> int:
        """Return the position of the leaving variable, or -1 if the basis is primal feasible."""
        winner = self.ranking.argmax()
        if self.breaks_ties_by_index and winner >= 0:
            return self.lowest_violated((1.0 - SAME_SCORE) * self.ranking.score[winner])
        return winner

    def lowest_violated(self, least_score: float) -> int:
        """Return the basis position of the lowest-indexed variable that violates a bound, or -1.

        A variable counts only if its squared violation divided by its pricing weight exceeds
        `least_score`. With a `least_score` of 0 this is Bland's choice of the leaving variable.
        """
        basic = self.vertex.basis.basic
        chosen = -1
        for position in range(self.vertex.scaled.rows):
            if self.ranking.score[position] > least_score and (
                chosen < 0 or basic[position] < basic[chosen]
            ):
                chosen = position
        return chosen

    def confirms(self, position: int) -> bool:
        """Return whether the basic variable at `position` is still a good choice to leave.

        This is called once BTRAN has computed row `position` of the basis inverse, from which a
        rule can check its pricing weight. The base class always returns True.
        """
        return True

    def before_exchange(self, position: int, entering: int) -> None:
        """Update the pricing weights for a pivot in which `entering` becomes basic at `position`.

        When this is called, the vertex already holds the pivot element and the pivot row and column
        of the tableau, but the basis has not changed yet.
        """

    def abandon_row(self) -> None:
        """Cancel any work begun for the chosen leaving row, which will not be pivoted on after all.

        For example, dual steepest-edge pricing may already have started its extra FTRAN for that
        row.
        """

    def is_too_costly(self) -> bool:
        """Whether this rule has become so expensive that switching to Devex would be faster."""
        return False

    def reconsider_all(self) -> None:
        """Recompute the pricing score of every basis position.

        The score is the basic variable's squared bound violation divided by its pricing weight.
        """
        for position in range(self.vertex.scaled.rows):
            self._score(position)
        self.ranking.report_all()

    def reconsider(self, position: int) -> None:
        """Recompute the pricing score of a basic variable whose value or weight has changed.

        The score is the variable's squared bound violation divided by its pricing weight.
        """
        self._score(position)
        self.ranking.report(position)

    def reconsider_each(self, changed: SparseVector) -> None:
        """Recompute the pricing score of each basis position listed in `changed`.

        The score is the basic variable's squared bound violation divided by its pricing weight.
        """
        for entry in range(changed.count):
            self._score(changed.index[entry])
        self.ranking.report_each(changed.index, changed.count)

    def _score(self, position: int) -> None:
        """Compute and store the pricing score of the basic variable at `position`.

        The score is the variable's squared bound violation divided by its pricing weight. It is 0
        if the violation is within the feasibility tolerance.
        """
        value = self.values.basic[position]
        violation = max(
            self.values.basic_lower[position] - value, value - self.values.basic_upper[position]
        )
        violation = max(violation, 0.0) * one_if(violation > self.vertex.feasibility_tolerance)
        self.ranking.score[position] = violation * violation / self.weight[position]
