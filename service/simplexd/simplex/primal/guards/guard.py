"""The base class of the primal simplex's anti-cycling rules.

The base class detects long runs of degenerate pivots. Subclasses decide what to do about them.
"""

from __future__ import annotations

import cython

from simplexd.native.memory import Storage
from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.state.vertex import Vertex

# Degenerate pivots in a row that make a stall. Exercises rarely have this many without cycling.
PRIMAL_STALL = 20


class Guard(Storage):
    """Base anti-cycling rule, which detects stalls: long runs of degenerate pivots.

    A subclass may then override the choice of the entering and the leaving variable.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, rule: ColumnRule) -> None:
        self.vertex = vertex
        self.rule = rule
        self.ratio_test = rule.ratio_test
        self.degenerate_run = 0
        self.stalled = False

    def choose_entering(self) -> int:
        """Return the entering variable, or -1 if there is none."""
        return self.rule.choose()

    def choose_tie(self) -> int:
        """Choose the leaving variable among those tied in the ratio test.

        Return its place in the ratio test's list of tied variables.
        """
        if self.rule.breaks_ties_by_index:
            return self.ratio_test.lowest_index()
        return self.ratio_test.largest_pivot()

    def observe(self, position: int) -> None:
        """Count consecutive degenerate pivots, and start the anti-cycling measure after too many.

        This is called after each step. `position` is the basis position that the step changed, or
        -1 if the step was a bound flip.
        """
        if not self.vertex.degenerate:
            self.degenerate_run = 0
            self.stalled = False
        elif self.vertex.values.direction[self.vertex.leaving] == 0.0:
            # A fixed variable never returns, so its leaving is progress of a kind.
            if self.stalled:
                self.step_in()
        else:
            self.degenerate_run += 1
            if self.degenerate_run == PRIMAL_STALL:
                self.stalled = True
                self.step_in()

    def step_in(self) -> None:
        """Start the anti-cycling rule. This does nothing unless a subclass overrides it.

        It is called when a long run of degenerate pivots is detected. It is called again, to
        restart the rule, if a fixed variable leaves the basis during that run. Restarting is safe
        because a fixed variable never re-enters, so no earlier basis can recur.
        """

    def stand_down(self) -> None:
        """Reset the count of consecutive degenerate pivots, and clear the flag that marks a stall.

        This is called after a singular basis has been repaired, and after temporary shifts of the
        bounds have been undone.
        """
        self.degenerate_run = 0
        self.stalled = False
