"""The frame that the primal and the dual simplex share: rebuild, iterate, and look again."""

from __future__ import annotations

import cython

from simplexd.simplex.events import (
    BREAKDOWN,
    CHECK_IN,
    CONTINUE,
    NO_CANDIDATE,
    NO_PIVOT,
    OUT_OF_ITERATIONS,
    OUT_OF_TIME,
    REBUILD,
)
from simplexd.simplex.state.vertex import Vertex

MOST_REPAIRS = 40
# On an ill-conditioned basis round-off can exceed the tolerances, and each rebuild then finds new
# work that leads back to the same basis. Widening them ends that; the final check is not widened.
UNWATCHED_REBUILDS = 12
RETURNS_BEFORE_WIDENING = 3
MOST_WIDENINGS = 4


class SimplexLoop:
    """A subclass supplies `rebuild` and `step`."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.fresh = False  # whether everything has been recomputed since the last step
        self.rebuilds = 0
        self.widenings = 0
        self.visits: dict[int, int] = {}

    def rebuild(self) -> None:
        """Recompute from the basis all that the steps only update."""

    def step(self) -> int:
        """Try one iteration, and return an event."""
        return NO_CANDIDATE

    def finish_step(self) -> int:
        """Count a step that has been taken, and return the event that follows it."""
        self.fresh = False
        if self.vertex.monitor.count_step(self.vertex.phase) == CHECK_IN:
            return CHECK_IN
        return REBUILD if self.needs_rebuild() else CONTINUE

    def needs_rebuild(self) -> bool:
        return self.vertex.factor.is_due()

    def _goes_in_circles(self) -> bool:
        """Called at a rebuild that follows a step. True once widening the tolerances has failed."""
        self.rebuilds += 1
        if self.rebuilds <= UNWATCHED_REBUILDS or self.vertex.may_cycle:
            return False
        signature = self.vertex.basis.signature()
        self.visits[signature] = self.visits.get(signature, 0) + 1
        if self.visits[signature] > RETURNS_BEFORE_WIDENING:
            self.visits.clear()
            self.widenings += 1
            self.vertex.feasibility_tolerance *= 10.0
            self.vertex.optimality_tolerance *= 10.0
        return self.widenings > MOST_WIDENINGS

    def iterate(self) -> int:
        """Step until a limit, or until freshly computed numbers offer no step."""
        vertex = self.vertex
        event = REBUILD
        while True:
            if event == CHECK_IN:
                if not vertex.check_in():
                    return OUT_OF_TIME
                if self.needs_rebuild():
                    event = REBUILD
            if event != CHECK_IN:
                is_stuck = not self.fresh and self._goes_in_circles()
                self.rebuild()
                self.fresh = True
                if is_stuck or vertex.basis.repairs > MOST_REPAIRS:
                    return BREAKDOWN
                if not vertex.check_in():
                    return OUT_OF_TIME
            with cython.nogil:
                event = self.step()
                while event == CONTINUE:
                    event = self.step()
            if event == NO_PIVOT and vertex.factor.updates > 0:
                vertex.factor.usable = False  # a certificate deserves new factors
            elif event in (OUT_OF_ITERATIONS, BREAKDOWN) or (
                self.fresh and event in (NO_CANDIDATE, NO_PIVOT)
            ):
                return event
