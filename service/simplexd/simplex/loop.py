"""The main loop that the primal and the dual simplex share.

It alternates between rebuilds, which recompute the values and reduced costs from the basis, and
runs of iterations that update them. A final result is confirmed on recomputed numbers.
"""

from __future__ import annotations

import cython

from simplexd.simplex.events import BREAKDOWN, CONTINUE, NO_CANDIDATE, NO_PIVOT, REBUILD, SPENT
from simplexd.simplex.state.readout import objective
from simplexd.simplex.state.reasons import (
    CERTIFICATE,
    CONFIRMATION,
    PHASE_END,
    REASON_NAMES,
)
from simplexd.simplex.state.vertex import Vertex

MOST_REPAIRS = 40  # a basis that turns singular this often in one run will not recover
# On an ill-conditioned basis round-off can exceed the tolerances, and each rebuild then finds new
# work that leads back to the same basis. Widening them tenfold ends that; the proof's are not
# widened. Short runs are not watched, since hashing a basis costs a pass over the variables.
UNWATCHED_REBUILDS = 12
RETURNS_BEFORE_WIDENING = 3
MOST_WIDENINGS = 4
RESUMED_STRETCHES = 3  # runs of steps between rebuilds before `resume` gives up
# The work of an iteration beside its solves: a fixed part, and passes over its row and column.
ITERATION_WORK = 200.0
PASSES_PER_ITERATION = 4.0


class SimplexLoop:
    """Base class for one run of the primal or dual simplex, with the loop that drives it.

    A subclass supplies `rebuild` and `step`.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.monitor = vertex.monitor
        self.fresh = False  # whether everything has been recomputed since the last step
        self.wanted_position = -1  # of the variable that a caller wants to leave
        self.rebuilds = 0
        self.widenings = 0
        self.visits: dict[int, int] = {}

    def rebuild(self) -> None:
        """Recompute the values and reduced costs from the basis, refactorising if that is due."""

    def step(self) -> int:
        """Try one simplex iteration, and return its outcome, a code from `simplex.events`."""
        return NO_CANDIDATE

    def iterate(self) -> int:
        """Run simplex iterations until they can go no further, and return a code that says why.

        NO_CANDIDATE means that pricing found nothing to improve. NO_PIVOT means that the ratio test
        found nothing to stop the step. SPENT means that the iteration or work limit was reached.
        BREAKDOWN means a numerical failure.

        The values and reduced costs are recomputed from the basis from time to time. NO_CANDIDATE
        and NO_PIVOT are always confirmed on freshly recomputed numbers.
        """
        vertex = self.vertex
        while True:
            is_stuck = not self.fresh and self._goes_in_circles()
            self.rebuild()
            self.fresh = True
            if is_stuck or vertex.basis.repairs > MOST_REPAIRS:
                return BREAKDOWN
            event = self._take_steps()
            if event == NO_PIVOT and vertex.factor.updates > 0:
                vertex.basis.distrust_factors(CERTIFICATE)
            elif event in (SPENT, BREAKDOWN) or (self.fresh and event != REBUILD):
                return event
            elif not vertex.factor.is_due():
                reason = PHASE_END if event == REBUILD else CONFIRMATION
                self.monitor.count_rebuild(REASON_NAMES[reason])

    def prepare_to_resume(self) -> None:
        """Bring the pricing rule up to date, so that simplex iterations can start or continue.

        The values and reduced costs must already be correct for the current basis.
        """

    def resume(self) -> int:
        """Do a short run of simplex iterations, starting from the stored values and reduced costs.

        Those numbers must be up to date, since this method does not begin by recomputing them.

        Return the outcome of the last iteration, a code from `simplex.events`. The code REBUILD
        means that the run was abandoned unfinished. Any other outcome may be affected by
        accumulated round-off, so the caller must verify it.
        """
        # The numbers are recomputed from the basis at most RESUMED_STRETCHES - 1 times. If they
        # need recomputing once more, REBUILD is returned.
        self.prepare_to_resume()
        event = self._take_steps()
        for _ in range(RESUMED_STRETCHES - 1):
            if event == REBUILD:
                self.rebuild()
                event = self._take_steps()
        return event

    def _take_steps(self) -> int:
        self._check_in()
        with cython.nogil:
            event = self.step()
            while event == CONTINUE:
                event = self.step()
        return event

    def ask_caller(self) -> int:
        """Return the entering variable that the user has chosen for the next pivot, or -1 if none.

        The choice comes from an optional callback, `on_choice`. If the user has also chosen the
        leaving variable, its basis position is stored in `self.wanted_position`; otherwise -1 is
        stored. The engine makes any choice that the user has not made.
        """
        self.wanted_position = -1
        if self.vertex.on_choice is None:
            return -1
        with cython.gil:
            return self._callers_choice()

    def _callers_choice(self) -> int:
        assert self.vertex.on_choice is not None
        entering, leaving = self.vertex.on_choice(self.vertex)
        for position in range(self.vertex.scaled.rows):
            if self.vertex.basis.basic[position] == leaving:
                self.wanted_position = position
        return entering

    def finish_step(self) -> int:
        """Count a completed iteration, and run any callbacks that are due.

        Return REBUILD if the values and reduced costs must now be recomputed from the basis, and
        CONTINUE if the next iteration can follow at once.
        """
        self.fresh = False
        self.monitor.count_iteration(self.vertex.phase)
        entries = self.vertex.row.count + self.vertex.column.count
        self.monitor.count(ITERATION_WORK + PASSES_PER_ITERATION * entries)
        if self.vertex.on_step is not None or self.monitor.is_check_in_due():
            with cython.gil:
                self._check_in()
        if self.monitor.work >= self.vertex.next_review:
            with cython.gil:
                self._review()
        return REBUILD if self.needs_rebuild() else CONTINUE

    def try_again(self) -> int:
        """Add the cost of an abandoned iteration (one that made no pivot) to the total work done.

        Return CONTINUE, the code that tells the main loop to try another iteration.
        """
        self.monitor.spend(ITERATION_WORK)
        return CONTINUE

    def needs_rebuild(self) -> bool:
        return self.vertex.factor.is_due()

    def _check_in(self) -> None:
        """Report the solve's progress, and give the caller a chance to observe or stop the solve.

        This calls the callbacks for tracing and for saving checkpoints, if they are set. It raises
        an exception if the time limit has passed or the solve has been interrupted.
        """
        if self.vertex.on_step is not None:
            self.vertex.on_step(self.vertex)
        if self.monitor.wants_progress():
            self.monitor.note_progress(self.vertex.phase, objective(self.vertex))
        self.monitor.check_in()
        if self.vertex.on_pause is not None:
            self.vertex.on_pause()

    def _review(self) -> None:
        """Record the solve's progress, call the progress callback, and schedule its next call.

        The callback is `self.vertex.on_review`. It returns the total computational work (roughly,
        the number of matrix entries read) at which it should next be called.
        """
        assert self.vertex.on_review is not None
        self.monitor.note_progress(self.vertex.phase, objective(self.vertex))
        self.vertex.next_review = self.vertex.on_review()

    def _goes_in_circles(self) -> bool:
        """Check for cycling, and return True if the run should give up because of it.

        This is called before the values and reduced costs are recomputed from the basis. If the
        same basis keeps recurring at those points, the feasibility and optimality tolerances are
        widened tenfold. The result is True once several such widenings have failed to stop the
        cycling.
        """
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
