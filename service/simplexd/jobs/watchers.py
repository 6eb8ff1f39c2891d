"""Delivering job updates to HTTP requests that wait for them: long polls and event streams.

The waiting requests share one database query, instead of each polling for its own job.
"""

from __future__ import annotations

import asyncio
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from simplexd.jobs.access import StoreCall
from simplexd.jobs.changes import next_change
from simplexd.jobs.records import StoredJob
from simplexd.jobs.store import Store
from simplexd.model.errors import NotReadyError, QueueFullError
from simplexd.operations.tenants import Tenant

_POLL_SECONDS = 1.0  # how late a watcher can be when nobody tells of a change
# The loop sleeps this long for each watcher that it woke: several times what serving one takes.
_REST_PER_WATCHER = 4e-4

Sighting = StoredJob | NotReadyError | None  # None if the job is gone, or is not the watcher's


@dataclass(slots=True, eq=False)
class Watcher:
    """One request that is waiting on a job, and the outcome of the latest read of that job.

    `latest` holds the job, or None if the owner has no such job, or the exception if the database
    failed. `has_news` is an event that is set after each read, even if nothing has changed.
    """

    owner: str
    latest: Sighting = None
    has_news: asyncio.Event = field(default_factory=asyncio.Event)


class Watchers:
    """Keeps HTTP requests that are waiting on jobs, such as long polls, informed of those jobs.

    Each such job is read from the database whenever it may have changed, and otherwise about once a
    second. After each read, the requests that are waiting on the job are woken.
    """

    def __init__(self, store: Store, call: StoreCall, most: int) -> None:
        self.count = 0
        self._store = store
        self._call = call
        self._most = most
        self._by_job: dict[str, set[Watcher]] = {}
        self._by_owner: Counter[str] = Counter()
        self._due: set[str] = set()
        self._wanted = asyncio.Event()

    @contextmanager
    def watching(self, tenant: Tenant, job_id: str) -> Iterator[Watcher]:
        """Register an HTTP request as waiting on a job, for the duration of the `with` block.

        Yields a Watcher, which receives the job's updates. Raises QueueFullError if too many
        requests are already waiting, in total or from this tenant.
        """
        # If there are several tenants, the last quarter of the capacity is reserved for tenants
        # with few waiting requests. For example, take a capacity of 400 and five tenants. Once 300
        # requests are waiting, a tenant is admitted only if it has fewer than 100 / 5 = 20 of them.
        kept = self._most // 4 if tenant.among > 1 else 0
        has_claim = tenant.is_within_share(self._by_owner[tenant.owner], kept)
        if self.count >= self._most - (0 if has_claim else kept):
            raise QueueFullError(f"{self.count:,} requests are already waiting on jobs.")
        watcher = Watcher(tenant.owner)
        self._by_owner[tenant.owner] += 1
        self._by_job.setdefault(job_id, set()).add(watcher)
        self.count += 1
        self.tell([job_id])
        try:
            yield watcher
        finally:
            self.count -= 1
            self._by_owner[tenant.owner] -= 1
            self._by_job[job_id].discard(watcher)
            if not self._by_job[job_id]:
                del self._by_job[job_id]

    def tell(self, job_ids: Iterable[str] | None) -> None:
        """Schedule a fresh database read of each job in `job_ids` that a request is waiting on.

        Call this when those jobs may have changed. Pass None if any job may have changed.
        """
        self._due.update(self._by_job if job_ids is None else self._by_job.keys() & job_ids)
        if self._due:
            self._wanted.set()

    async def run(self) -> None:
        loop = asyncio.get_running_loop()
        next_poll = loop.time() + _POLL_SECONDS
        while True:
            await next_change(self._wanted, next_poll - loop.time())
            if loop.time() >= next_poll:
                self._due.update(self._by_job)
                next_poll = loop.time() + _POLL_SECONDS
            # Only watchers registered before the query get its result, so none sees a stale state.
            due = {job_id: list(self._by_job.get(job_id, ())) for job_id in self._due}
            self._due.clear()
            woken = await self._look_at(due) if due else 0
            if woken > 1:
                await asyncio.sleep(min(_REST_PER_WATCHER * woken, _POLL_SECONDS))

    async def _look_at(self, due: dict[str, list[Watcher]]) -> int:
        wanted = {(each.owner, job_id) for job_id, watchers in due.items() for each in watchers}
        failure = None
        try:
            found = await self._call(partial(self._store.get_each, wanted))
        except NotReadyError as error:
            found, failure = {}, error
        for job_id, watchers in due.items():
            for watcher in watchers:
                watcher.latest = failure or found.get((watcher.owner, job_id))
                watcher.has_news.set()
        return sum(map(len, due.values()))
