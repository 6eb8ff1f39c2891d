"""In-process notifications that wake the tasks waiting for a job to change."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

QUEUE = "queue"  # used in place of a job's id, to say that a queued job may be ready to run


class Changes:
    """Wakes the asyncio tasks that are waiting on a job, when that job may have changed.

    These notifications only save time. The waiting tasks also poll the database, so a lost
    notification causes a delay and no other harm.
    """

    def __init__(self, listener: Callable[[Iterable[str] | None], None]) -> None:
        """Store `listener`, a function to call whenever jobs may have changed.

        The listener receives the ids of those jobs, or None if any job may have changed.
        """
        self._listener = listener
        self._watchers: dict[str, set[asyncio.Event]] = {}

    def tell(self, *job_ids: str) -> None:
        self._listener(job_ids)
        for job_id in job_ids:
            for event in self._watchers.get(job_id, ()):
                event.set()

    def tell_all(self) -> None:
        self._listener(None)
        self.tell(*self._watchers)

    @contextmanager
    def watching(self, job_id: str) -> Iterator[asyncio.Event]:
        """Yield an event that, within the `with` block, is set when this job may have changed."""
        event = asyncio.Event()
        self._watchers.setdefault(job_id, set()).add(event)
        try:
            yield event
        finally:
            self._watchers[job_id].discard(event)
            if not self._watchers[job_id]:
                del self._watchers[job_id]


async def next_change(event: asyncio.Event, seconds: float) -> None:
    """Wait at most `seconds` for `event` to be set, and then clear the event."""
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
    event.clear()
