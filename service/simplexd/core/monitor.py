"""Tracking the time, iterations and work that one solve has used, and enforcing their limits.

The totals cover all the algorithms that the solve runs, such as presolve and the simplex method.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from time import monotonic
from typing import TYPE_CHECKING

import cython

from simplexd.core.statuses import ITERATION_LIMIT, WORK_LIMIT
from simplexd.native.arithmetic import one_if
from simplexd.native.signals import run_signal_handlers
from simplexd.native.work import WorkMeter

if TYPE_CHECKING:
    from simplexd.core.checkpoint import Checkpoint

# How often signals and `on_progress` get their turn. It is Python's own interval between threads.
CHECK_IN_SECONDS = 0.005
# Reading the clock costs about 30 units of work, so at this distance it costs under 1%.
WORK_PER_LOOK = 5000.0
# A running step, such as a factorisation, may pass the time limit by this much before it is
# abandoned. One that finishes leaves a point to report.
GRACE_SECONDS = 0.1
# Stands for no iteration limit: never reached, yet within a 64-bit integer.
NO_LIMIT = 2**62
NO_REASON = -1  # to stop


class OutOfTimeError(Exception):
    """Raised when a solve's time limit has passed.

    The code that started the computation catches this, and reports the results found so far.
    """


class Monitor(WorkMeter):
    """Tracks the time, iterations and work of a solve, and enforces their limits.

    Work is counted in units of about one matrix entry read. Time is also recorded for each stage,
    such as presolve.

    The solver's compiled loops call this object every few milliseconds. It then runs Python's
    signal handlers, so that Ctrl-C works. It also runs the progress callback, which may raise an
    exception to cancel the solve.

    Between iterations, an algorithm calls `is_spent` to ask whether it must stop. An algorithm that
    stops in this way can be resumed later.
    """

    def __init__(self, max_iterations: int | None, time_limit: float | None) -> None:
        self.restart(max_iterations, time_limit)

    def restart(self, max_iterations: int | None, time_limit: float | None) -> None:
        """Prepare for a new solve: reset the clock and the counters, and set the new limits."""
        self.work = 0.0
        self.next_look = WORK_PER_LOOK
        self.interval = CHECK_IN_SECONDS
        self.started = self.stage_started = monotonic()
        self.deadline = inf if time_limit is None else self.started + time_limit
        self.next_check_in = min(self.started + CHECK_IN_SECONDS, self.deadline)
        self.max_iterations = NO_LIMIT if max_iterations is None else max_iterations
        self.max_work = inf
        self.reason = NO_REASON
        self.iterations = 0
        self.phase1_iterations = 0
        self.phase = 0
        self.objective = 0.0
        self.objective_sign = 1.0
        self.stage = ""
        self.stage_seconds: dict[str, float] = {}
        self.rebuilds: dict[str, int] = {}
        self.on_progress: Callable[[], None] | None = None

    def watch(self, on_progress: Callable[[], None], seconds: float | None) -> None:
        """Have `on_progress` called every `seconds`, or at the default interval if that is None.

        The callback can read the monitor's `phase` and `objective`.
        """
        self.on_progress = on_progress
        self.interval = seconds or CHECK_IN_SECONDS
        self.next_check_in = min(self.started + self.interval, self.deadline)

    def wants_progress(self) -> bool:
        """Whether the progress callback is due, so that the objective is worth computing."""
        return self.on_progress is not None and monotonic() >= self.next_check_in

    def note_progress(self, phase: int, objective: float) -> None:
        """Record the current phase and objective value, for the progress callback to read."""
        self.phase = phase
        self.objective = self.objective_sign * objective if phase == 2 else objective

    def begin(self, stage: str) -> None:
        """Start timing a stage of the solve, such as "presolve", and end the previous stage.

        If `stage` is the empty string, no new stage is started.
        """
        now = monotonic()
        if self.stage:
            earlier = self.stage_seconds.get(self.stage, 0.0)
            self.stage_seconds[self.stage] = earlier + (now - self.stage_started)
        self.stage = stage
        self.stage_started = now

    def elapsed(self) -> float:
        return monotonic() - self.started

    def catch_up(self, checkpoint: Checkpoint) -> None:
        """Raise the iteration count, work count and elapsed time to those saved in a checkpoint.

        When an interrupted solve is resumed, this makes what it had already used count against its
        limits.
        """
        self.iterations = max(self.iterations, checkpoint.iterations)
        self.phase1_iterations = max(self.phase1_iterations, checkpoint.phase1_iterations)
        self.work = max(self.work, checkpoint.work)
        earlier = max(checkpoint.seconds - self.elapsed(), 0.0)
        self.started -= earlier
        self.deadline -= earlier

    def has_deadline(self) -> bool:
        return self.deadline < inf

    def set_deadline(self, seconds: float) -> None:
        """Put the time limit this many seconds from now."""
        self.deadline = monotonic() + seconds

    def has_iteration_limit(self) -> bool:
        return self.max_iterations < NO_LIMIT

    def lift_iteration_limit(self) -> None:
        self.max_iterations = NO_LIMIT

    def count_iteration(self, phase: int) -> None:
        self.iterations += 1
        self.phase1_iterations += one_if(phase == 1)

    def count_rebuild(self, reason: str) -> None:
        self.rebuilds[reason] = self.rebuilds.get(reason, 0) + 1

    def stop(self, reason: int) -> None:
        """Ask the running algorithm to stop before its next iteration.

        `reason` is the status code that the algorithm is to report.
        """
        self.reason = reason

    def resume(self) -> None:
        """Withdraw the stop request made by `stop`, so that another solution method can run."""
        self.reason = NO_REASON

    def is_spent(self) -> bool:
        """Whether the running algorithm must stop before its next iteration.

        It must if it has reached the limit on iterations, or the limit on work (an estimate of the
        computation done). It must also stop if `Monitor.stop` has been called.
        """
        is_at_limit = self.iterations >= self.max_iterations or self.work >= self.max_work
        return is_at_limit or self.reason != NO_REASON

    def stop_reason(self) -> int:
        """Return the status code that says why an algorithm had to stop early.

        This is ITERATION_LIMIT if the iteration limit has been reached. Otherwise, if
        `Monitor.stop` was called, it is the status passed to that call. Otherwise it is WORK_LIMIT,
        which means that the algorithm has used up the amount of computation that it was allowed.
        """
        if self.iterations >= self.max_iterations:
            return ITERATION_LIMIT
        return WORK_LIMIT if self.reason == NO_REASON else self.reason

    def is_check_in_due(self) -> bool:
        """Whether it is time to run signal handlers, report progress and test the time limit.

        Reading the clock is slow, so the answer is simply False until the solver has processed
        about WORK_PER_LOOK matrix entries since the last reading.
        """
        if self.work < self.next_look:
            return False
        self.next_look = self.work + WORK_PER_LOOK
        return monotonic() >= self.next_check_in

    def check_in(self, grace: float = 0.0) -> None:
        """Enforce the time limit, and at regular intervals run signal handlers and report progress.

        Raises OutOfTimeError if the time limit passed at least `grace` seconds ago.
        """
        now = monotonic()
        if now >= self.next_check_in:
            self.next_check_in = now + self.interval
            if now < self.deadline:
                self.next_check_in = min(self.next_check_in, self.deadline)
            run_signal_handlers()
            if self.on_progress is not None:
                self.on_progress()
        if now >= self.deadline + grace:
            raise OutOfTimeError

    def look(self) -> int:
        if self.is_check_in_due():
            with cython.gil:
                self.check_in(GRACE_SECONDS)
        return 0
