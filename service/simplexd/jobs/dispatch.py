"""What the two dispatchers have in common."""

from __future__ import annotations

import asyncio
import logging
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any

from simplexd.jobs.access import cause_of
from simplexd.jobs.changes import QUEUE
from simplexd.jobs.runner import Runner
from simplexd.jobs.store import Store

logger = logging.getLogger("simplexd.jobs")

# An attempt, or a Procrastinate worker, that has been silent this long is taken for dead.
SILENCE_SECONDS = 6.0
_REAP_SECONDS = 1.0
_RESTART_SECONDS = 0.5


class Dispatcher(ABC):
    """Feeds a runner with up to `places` jobs at a time, until cancelled."""

    def __init__(self, runner: Runner, store: Store, places: int) -> None:
        self.runner = runner
        self.store = store
        self.places = places
        self.running: set[asyncio.Task[None]] = set()

    @abstractmethod
    def loops(self) -> list[Callable[[], Awaitable[None]]]:
        """Each is run side by side with the others, and again whenever it ends."""

    async def reap(self) -> None:
        silent = await self.runner.access.call(
            lambda: self.runner.attempts.give_up_silent(SILENCE_SECONDS)
        )
        for job_id in silent:
            logger.warning("Job's worker went silent", extra={"job": job_id})
        if silent:
            self.runner.changes.tell(QUEUE, *silent)

    async def run(self) -> None:
        loops = [
            asyncio.create_task(_forever(loop)) for loop in (*self.loops(), self._keep_reaping)
        ]
        try:
            await asyncio.wait(loops)
        finally:
            for tasks in (loops, self.running):
                for task in tasks:
                    task.cancel()
                await asyncio.gather(*tasks, return_exceptions=True)

    def launch(self, run: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(run)
        self.running.add(task)
        task.add_done_callback(self._forget)
        return task

    async def sweep(self) -> None:
        while await self.runner.access.call(self.store.sweep):
            await asyncio.sleep(0.01)

    def _forget(self, task: asyncio.Task[None]) -> None:
        self.running.discard(task)
        if not task.cancelled() and task.exception() is not None:
            logger.error("Job runner failed", exc_info=task.exception())

    async def _keep_reaping(self) -> None:
        """After an outage every attempt looks silent, so they first get time to speak up."""
        access = self.runner.access
        loop = asyncio.get_running_loop()
        trusted_from = loop.time() + SILENCE_SECONDS
        while True:
            asked = loop.time()
            await asyncio.sleep(_REAP_SECONDS)
            await access.call(self.runner.attempts.next_in_turn)
            if loop.time() - asked > SILENCE_SECONDS / 2:  # we or the database were frozen
                return
            if loop.time() >= trusted_from:
                await self.reap()


async def _forever(loop: Callable[[], Awaitable[None]]) -> None:
    last_cause = ""
    while True:
        try:
            await loop()
        except Exception as error:
            if cause_of(error) != last_cause:
                last_cause = cause_of(error)
                logger.warning("Job dispatch was interrupted", extra={"cause": last_cause})
        await asyncio.sleep(_RESTART_SECONDS)
