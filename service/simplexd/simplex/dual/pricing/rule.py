"""The largest squared violation over a weight. With every weight left at 1 it is Dantzig's rule."""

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
    """Picks the position of the leaving variable among those outside their bounds."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.values = vertex.values
        self.weight = self.unset_doubles(vertex.scaled.rows)
        self.ranking = BlockMaximum(vertex.scaled.rows)
        self.breaks_ties_by_index = vertex.textbook

    def restart(self) -> None:
        """The basis is new: this is the start, or it has been repaired."""
        for position in range(self.vertex.scaled.rows):
            self.weight[position] = 1.0

    def choose(self) -> int:
        winner = self.ranking.argmax()
        if self.breaks_ties_by_index and winner >= 0:
            return self.lowest_violated((1.0 - SAME_SCORE) * self.ranking.score[winner])
        return winner

    def lowest_violated(self, least_score: float) -> int:
        """The position of the variable of lowest index with at least this score, or -1."""
        basic = self.vertex.basis.basic
        chosen = -1
        for position in range(self.vertex.scaled.rows):
            if self.ranking.score[position] > least_score and (
                chosen < 0 or basic[position] < basic[chosen]
            ):
                chosen = position
        return chosen

    def confirms(self, position: int) -> bool:
        """Given the chosen row of the inverse, whether the choice stands."""
        return True

    def before_exchange(self, position: int, entering: int) -> None:
        """The vertex holds the pivot with its row and column, and still has the old basis."""

    def is_too_costly(self) -> bool:
        """Whether Devex would now be faster."""
        return False

    def reconsider_all(self) -> None:
        for position in range(self.vertex.scaled.rows):
            self._score(position)
        self.ranking.report_all()

    def reconsider(self, position: int) -> None:
        self._score(position)
        self.ranking.report(position)

    def reconsider_each(self, changed: SparseVector) -> None:
        for entry in range(changed.count):
            self._score(changed.index[entry])
        self.ranking.report_each(changed.index, changed.count)

    def _score(self, position: int) -> None:
        value = self.values.basic[position]
        violation = max(
            self.values.basic_lower[position] - value, value - self.values.basic_upper[position]
        )
        violation = max(violation, 0.0) * one_if(violation > self.vertex.feasibility_tolerance)
        self.ranking.score[position] = violation * violation / self.weight[position]
