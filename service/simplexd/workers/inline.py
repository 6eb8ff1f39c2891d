"""Runs tiny tasks in the API server's own process, which is quicker than using a solver process."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

from simplexd.model.errors import TooLargeError
from simplexd.model.limits import Limits
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Progress
from simplexd.operations.metrics import Metrics
from simplexd.solving.run import Watch
from simplexd.workers.actions import SolveMathOpt
from simplexd.workers.frames import WARM_UP, Answer, Task
from simplexd.workers.tasks import NeedsPoolError, TaskRunner

LARGEST_BODY = 8192  # read in a few tenths of a millisecond
BUDGET_SECONDS = 0.001  # several times the cost of handing a task to another process
MOST_LISTED_NAMES = 500  # a tiny text can stand for many more, as in `x1, ..., x1000`


def _give_up(_: Progress) -> None:
    raise NeedsPoolError


def _refuse_analyses(_: Problem | None, options: Options | None, __: float) -> None:
    """Raise NeedsPoolError if `options` asks for extra output that may be slow to compute.

    Such output is a trace of the pivots, the interior-point iterates, or an analysis such as
    sensitivity ranging. The exception moves the solve from the API server's process to the pool of
    solver processes.
    """
    if options is not None and (options.trace or options.path or options.analyses()):
        raise NeedsPoolError


def _is_for_the_pool(task: Task) -> bool:
    return len(task.body.data) > LARGEST_BODY or bool(task.models and task.models.likely_model)


@dataclass(slots=True)
class _Waiting:
    """A small solve that is in progress in the API server's process.

    `stages` is a generator that runs the remaining steps (parse, solve, serialise) one at a time.
    `answer` is a future that receives the answer, or None if the solve must go to the worker pool.
    `seconds` is the time spent on the solve so far.
    """

    stages: Iterator[Answer | None]
    answer: asyncio.Future[Answer | None]
    seconds: float = 0.0


class Inline:
    """Runs small tasks directly in the API server's event loop, without using a solver process.

    A task that turns out to be slow is abandoned, so that the caller can send it to a solver
    process instead.
    """

    def __init__(self, limits: Limits, metrics: Metrics) -> None:
        limits = replace(limits, most_listed_names=MOST_LISTED_NAMES)
        self._runner = TaskRunner(limits, Watch(_give_up, BUDGET_SECONDS), _refuse_analyses)
        self._metrics = metrics
        self._waiting: list[_Waiting] = []
        TaskRunner(Limits()).perform(WARM_UP)

    def attempt(self, task: Task) -> Answer | None:
        """Try to run a task in the API server's process, and return the task's answer.

        Returns None if the task must instead be run from the beginning in the pool of solver
        processes. That happens if the task:

        - is too large, or runs for longer than `BUDGET_SECONDS` (a millisecond);
        - refers to a stored model; or
        - asks for a trace of the solver's steps, or for an analysis such as sensitivity ranging.
        """
        if _is_for_the_pool(task):
            return None
        started = time.perf_counter()
        try:
            answer = self._runner.perform(task)
        except NeedsPoolError:
            return None
        if answer.status == TooLargeError.status:  # the pool's limits may still allow it
            return None
        if isinstance(task.action, SolveMathOpt):
            self._metrics.record_solve("solve", answer.verdict, time.perf_counter() - started)
        return answer

    async def solve(self, task: Task) -> Answer | None:
        """Solve a tiny problem in the API server's process, and return the answer.

        Returns None if the task must go to the pool of solver processes instead.

        Requests that arrive at about the same time are handled together: all are parsed, then all
        are solved, and then all the results are serialised. This is faster because the code for one
        stage fits in the CPU's caches, while the code for all three does not.
        """
        if _is_for_the_pool(task):
            return None
        loop = asyncio.get_running_loop()
        if not self._waiting:  # wait two loop iterations, so that requests just received can join
            loop.call_soon(loop.call_soon, self._solve_waiting)
        answer: asyncio.Future[Answer | None] = loop.create_future()
        self._waiting.append(_Waiting(self._runner.solve_in_stages(task), answer))
        return await answer

    def _solve_waiting(self) -> None:
        waiting, self._waiting = self._waiting, []
        while waiting := [each for each in waiting if not each.answer.done()]:
            for each in waiting:
                self._advance(each)

    def _advance(self, solve: _Waiting) -> None:
        """Run a solve's next stage: parse the request, solve the problem, or serialise the result.

        Any exception is stored in the future `solve.answer` instead of being raised, so other
        solves in progress are unaffected.
        """
        started = time.perf_counter()
        try:
            answer = next(solve.stages)
            solve.seconds += time.perf_counter() - started
            if answer is not None and answer.status == TooLargeError.status:
                solve.answer.set_result(None)
            elif answer is not None:
                self._metrics.record_solve("solve", answer.verdict, solve.seconds)
                solve.answer.set_result(answer)
        except NeedsPoolError:
            solve.answer.set_result(None)
        except Exception as error:
            solve.answer.set_exception(error)
