"""Anti-cycling by Bland's rule."""

from __future__ import annotations

from simplexd.simplex.primal.guards.guard import Guard


class BlandGuard(Guard):
    """Prevents cycling by switching to Bland's rule after a long run of degenerate pivots.

    The usual pricing rule takes over again once the objective changes.
    """

    def choose_entering(self) -> int:
        return self.rule.lowest_attractive() if self.stalled else self.rule.choose()

    def choose_tie(self) -> int:
        return self.ratio_test.lowest_index() if self.stalled else Guard.choose_tie(self)
