"""Random pricing for the dual simplex."""

from __future__ import annotations

from simplexd.simplex.dual.pricing.rule import RowRule


class RandomRow(RowRule):
    """Chooses the leaving variable at random among the basic variables that violate a bound.

    Each is equally likely. The choice is made in one pass, by reservoir sampling.
    """

    def choose(self) -> int:
        chosen = -1
        eligible = 0
        for position in range(self.vertex.scaled.rows):
            if self.ranking.score[position] > 0.0:
                eligible += 1
                if self.vertex.random.fraction() * eligible < 1.0:
                    chosen = position
        return chosen
