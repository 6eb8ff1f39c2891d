"""Any eligible variable, each as likely as the others."""

from __future__ import annotations

from simplexd.simplex.primal.pricing.rule import ColumnRule


class RandomEdge(ColumnRule):
    def choose(self) -> int:
        """Reservoir sampling: the k-th eligible variable takes over with probability 1/k."""
        chosen = -1
        eligible = 0
        for variable in range(self.vertex.scaled.variables):
            if self.costs.gain(variable) > self.vertex.optimality_tolerance:
                eligible += 1
                if self.vertex.random.fraction() * eligible < 1.0:
                    chosen = variable
        return chosen
