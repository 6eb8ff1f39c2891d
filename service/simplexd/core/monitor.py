"""The iteration count and the clock of one solve, across all its runs of the simplex method."""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from time import monotonic
from typing import Any

from simplexd.native.arithmetic import one_if
from simplexd.simplex.events import CHECK_IN, CONTINUE

CHECK_IN_SECONDS = 0.005
ITERATIONS_PER_LOOK = 8  # reading the clock costs a few percent of a hyper-sparse iteration


class Monitor:
    """The compiled loops return every few milliseconds to `check_in`.

    `on_progress` is then called with the vertex, or with None outside the simplex method, and
    may raise to cancel the solve. `on_step`, while set, is called after every step.
    """

    def __init__(self, max_iterations: int | None, time_limit: float | None) -> None:
        self.interval = CHECK_IN_SECONDS
        self.started = monotonic()
        self.deadline = inf if time_limit is None else self.started + time_limit
        self.next_check_in = min(self.started + CHECK_IN_SECONDS, self.deadline)
        self.max_iterations = 2**62 if max_iterations is None else max_iterations
        self.iterations = 0
        self.phase1_iterations = 0
        self.on_progress: Callable[[Any], None] | None = None
        self.on_step: Callable[[Any], None] | None = None

    def watch(self, on_progress: Callable[[Any], None], seconds: float) -> None:
        self.on_progress = on_progress
        self.interval = seconds
        self.next_check_in = min(self.started + self.interval, self.deadline)

    def elapsed(self) -> float:
        return monotonic() - self.started

    def seconds_left(self) -> float:
        return self.deadline - monotonic()

    def is_late(self) -> bool:
        return monotonic() >= self.deadline

    def is_spent(self) -> bool:
        return self.iterations >= self.max_iterations

    def count_step(self, phase: int) -> int:
        """Return CHECK_IN if that is due, and CONTINUE otherwise."""
        self.iterations += 1
        self.phase1_iterations += one_if(phase == 1)
        if self.on_step is not None or (
            self.iterations % ITERATIONS_PER_LOOK == 0 and monotonic() >= self.next_check_in
        ):
            return CHECK_IN
        return CONTINUE

    def check_in(self, vertex: Any) -> bool:
        """Return False if time is up."""
        now = monotonic()
        if now >= self.next_check_in:
            self.next_check_in = min(now + self.interval, self.deadline)
            if self.on_progress is not None:
                self.on_progress(vertex)
        return now < self.deadline

    def report_step(self, vertex: Any) -> None:
        if self.on_step is not None:
            self.on_step(vertex)
