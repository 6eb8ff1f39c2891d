"""The base class of the job dispatchers for SQLite and for PostgreSQL.

A dispatcher starts queued jobs, and recovers jobs whose workers have died.
"""

from __future__ import annotations

import asyncio
import logging
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any

from simplexd.jobs.access import cause_of
from simplexd.jobs.changes import QUEUE
from simplexd.jobs.runner import Runner

logger = logging.getLogger("simplexd.jobs")

_REAP_SECONDS = 1.0
_GRACE_SECONDS = 6.0  # for attempts to renew their leases, after a start or an outage
_RESTART_SECONDS = 0.5  # keeps a loop that fails at once from spinning


class Dispatcher(ABC):
    """Base class that starts queued jobs, and recovers jobs whose workers have died.

    It runs at most `places` jobs at a time, where `places` is given to the constructor.
    """

    def __init__(self, runner: Runner, places: int) -> None:
        self.runner = runner
        self.places = places
        self.running: set[asyncio.Task[None]] = set()

    @abstractmethod
    def loops(self) -> list[Callable[[], Awaitable[None]]]:
        """Return the async functions that the dispatcher runs in the background.

        The functions run concurrently, and each is called again whenever it returns or raises.
        """

    async def reap(self) -> None:
        """Recover running jobs whose workers have stopped renewing their leases (reservations).

        Each such job is put back in the queue, or marked as failed if it has used all of its
        allowed attempts.
        """
        silent = await self.runner.access.call(self.runner.attempts.give_up_silent)
        self.runner.metrics.lapsed_leases.inc(len(silent))
        for job_id in silent:
            logger.warning("Job's worker went silent", extra={"job": job_id})
        if silent:
            self.runner.changes.tell(QUEUE, *silent)

    async def run(self) -> None:
        """Start queued jobs, and recover jobs whose workers have died, until cancelled.

        Cancelling this coroutine also cancels the jobs that it is running in this process.
        """
        loops = [asyncio.create_task(forever(loop)) for loop in (*self.loops(), self._keep_reaping)]
        try:
            await asyncio.wait(loops)
        finally:
            # A loop may be slow to stop, or launch one last job. No job waits for that.
            for tasks in (loops, self.running):
                for task in (*loops, *self.running):
                    if not task.cancelling():
                        task.cancel()
                await asyncio.gather(*tasks, return_exceptions=True)

    def launch(self, run: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Start a job's coroutine as an asyncio task, and return the task.

        Until it ends, the task counts towards this dispatcher's limit on jobs running at once.
        """
        task = asyncio.create_task(run)
        self.running.add(task)
        task.add_done_callback(self._forget)
        return task

    def _forget(self, task: asyncio.Task[None]) -> None:
        self.running.discard(task)
        if not task.cancelled() and task.exception() is not None:
            logger.error("Job runner failed", exc_info=task.exception())

    async def _keep_reaping(self) -> None:
        """Periodically requeue running jobs whose workers seem to have died.

        A job with no attempts left is marked as failed instead. A worker is presumed dead if it
        fails to renew its lease (its temporary reservation of the job).

        After a database outage, even live workers have expired leases. This method therefore waits
        for a grace period before it first requeues anything, so that they can renew. If it later
        notices that this process or the database has stalled, it returns. The caller then calls it
        again, which begins a new grace period.
        """
        access = self.runner.access
        loop = asyncio.get_running_loop()
        trusted_from = loop.time() + _GRACE_SECONDS
        stall = _REAP_SECONDS + min(self.runner.settings.lease_seconds, _GRACE_SECONDS) / 3
        while True:
            asked = loop.time()
            await asyncio.sleep(_REAP_SECONDS)
            await access.call(self.runner.attempts.next_in_turn)
            if loop.time() - asked > stall:  # we or the database were frozen
                return
            if loop.time() >= trusted_from:
                await self.reap()


async def forever(loop: Callable[[], Awaitable[None]]) -> None:
    """Await `loop()` again and again, pausing briefly each time that it returns or raises.

    An exception is logged, unless its message is the same as that of the previous exception.
    """
    last_cause = ""
    while True:
        try:
            await loop()
        except Exception as error:
            if cause_of(error) != last_cause:
                last_cause = cause_of(error)
                logger.warning("A background loop was interrupted", extra={"cause": last_cause})
        await asyncio.sleep(_RESTART_SECONDS)
