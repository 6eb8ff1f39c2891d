"""Tiny tasks, done in the API's own process: handing them to another costs more than they do."""

from __future__ import annotations

import time

from simplexd.model.limits import Limits
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Progress
from simplexd.operations.metrics import Metrics
from simplexd.solving.pipeline import Watch
from simplexd.workers.frames import WARM_UP, Answer, Task
from simplexd.workers.tasks import Performer

LARGEST_BODY = 8192  # read in a few tenths of a millisecond
BUDGET_SECONDS = 0.001  # several times the cost of handing a task to another process


class _NotTinyError(Exception):
    """The task belongs in the pool after all."""


def _give_up(_: Progress) -> None:
    raise _NotTinyError


def _refuse_analyses(_: Problem | None, options: Options | None, __: float) -> None:
    """Send a solve to the pool if it asks for a trace or an analysis."""
    if options is not None and (options.trace or options.analyses()):
        raise _NotTinyError


class Inline:
    """Tries small tasks on the event loop, and gives up on any that turns out to be slow."""

    def __init__(self, limits: Limits, metrics: Metrics) -> None:
        self._performer = Performer(limits, Watch(_give_up, BUDGET_SECONDS), _refuse_analyses)
        self._metrics = metrics
        Performer(Limits()).perform(WARM_UP)

    def attempt(self, task: Task) -> Answer | None:
        """Do the task here and return its answer, or return None if it belongs in the pool.

        It does if it is too large, asks for a trace or an analysis, or uses up its budget. The pool
        then starts it afresh.
        """
        if len(task.body.data) > LARGEST_BODY:
            return None
        started = time.perf_counter()
        try:
            answer = self._performer.perform(task)
        except _NotTinyError:
            return None
        if not task.action.startswith("check"):
            self._metrics.record_solve("solve", answer.verdict, time.perf_counter() - started)
        return answer
