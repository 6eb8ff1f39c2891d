"""Random-edge pricing for the primal simplex."""

from __future__ import annotations

from simplexd.simplex.primal.pricing.rule import ColumnRule


class RandomEdge(ColumnRule):
    """Chooses the entering variable uniformly among the eligible ones."""

    def choose(self) -> int:
        """Draw by reservoir sampling: the k-th eligible one takes over with probability 1/k."""
        chosen = -1
        eligible = 0
        for variable in range(self.vertex.scaled.variables):
            if self.costs.gain(variable) > self.vertex.optimality_tolerance:
                eligible += 1
                if self.vertex.random.fraction() * eligible < 1.0:
                    chosen = variable
        return chosen
