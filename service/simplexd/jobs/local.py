"""Dispatching jobs from SQLite: the process takes the next queued job whenever it has room."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable

from simplexd.jobs.changes import QUEUE, next_change
from simplexd.jobs.dispatch import Dispatcher

_POLL_SECONDS = 1.0  # finds the jobs that another process has queued in the same file


class LocalDispatcher(Dispatcher):
    """Starts queued jobs when the database is SQLite.

    It finds the jobs by polling the database's table of jobs, and needs no separate task queue.
    """

    def loops(self) -> list[Callable[[], Awaitable[None]]]:
        return [self._feed]

    async def _feed(self) -> None:
        """Keep starting queued jobs, until cancelled.

        The loop waits while no job is ready to run, and while this process is already running as
        many jobs as it is allowed.
        """
        runner = self.runner
        with runner.changes.watching(QUEUE) as queued:
            while True:
                if len(self.running) >= self.places:
                    await asyncio.wait(self.running, return_when=asyncio.FIRST_COMPLETED)
                elif await runner.access.call(runner.attempts.next_in_turn) is None:
                    await next_change(queued, _POLL_SECONDS)
                else:
                    # Which job is next is decided only once a process is free for it.
                    started = asyncio.Event()
                    self.launch(runner.run(started)).add_done_callback(
                        lambda _, started=started: started.set()  # type: ignore[misc]
                    )
                    await started.wait()
