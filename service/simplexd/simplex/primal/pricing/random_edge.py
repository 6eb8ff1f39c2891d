"""Random-edge pricing for the primal simplex."""

from __future__ import annotations

from simplexd.simplex.primal.pricing.rule import ColumnRule


class RandomEdge(ColumnRule):
    """Chooses the entering variable uniformly among the eligible ones."""

    def choose(self) -> int:
        """Return a uniformly random eligible variable, drawn by reservoir sampling, or -1."""
        chosen = -1
        eligible = 0
        for variable in range(self.vertex.scaled.variables):
            if self.costs.gain(variable) > self.vertex.optimality_tolerance:
                eligible += 1
                if self.vertex.random.fraction() * eligible < 1.0:
                    chosen = variable
        return chosen
