"""Any violated variable leaves, each as likely as the others."""

from __future__ import annotations

from simplexd.simplex.dual.pricing.rule import RowRule


class RandomRow(RowRule):
    def choose(self) -> int:
        chosen = -1
        eligible = 0
        for position in range(self.vertex.scaled.rows):
            if self.ranking.score[position] > 0.0:
                eligible += 1
                if self.vertex.random.fraction() * eligible < 1.0:
                    chosen = position
        return chosen
