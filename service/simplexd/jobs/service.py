"""The API's asynchronous interface to jobs, which wraps the job store and the dispatcher."""

from __future__ import annotations

import asyncio
import logging
import re
from collections.abc import AsyncGenerator, Awaitable, Callable, Iterable
from contextlib import aclosing
from dataclasses import replace
from functools import partial
from pathlib import Path

from simplexd.jobs.access import Access, Outcome, cause_of
from simplexd.jobs.attempts import Attempts
from simplexd.jobs.callbacks.outbox import Outbox
from simplexd.jobs.callbacks.sender import CallbackSender
from simplexd.jobs.changes import QUEUE, Changes, next_change
from simplexd.jobs.database import Database
from simplexd.jobs.dispatch import Dispatcher, forever
from simplexd.jobs.local import LocalDispatcher
from simplexd.jobs.models.service import Models
from simplexd.jobs.models.store import ModelStore
from simplexd.jobs.records import StoredJob, Submission
from simplexd.jobs.runner import Runner
from simplexd.jobs.sqlite import SqliteDatabase
from simplexd.jobs.store import Store
from simplexd.jobs.usage import Usage
from simplexd.jobs.watchers import Watchers
from simplexd.model.errors import NotFoundError, NotReadyError, StartupError, quote
from simplexd.model.result import JobState
from simplexd.operations.metrics import Metrics
from simplexd.operations.settings import SQLITE_PREFIX, Settings
from simplexd.operations.tenants import Tenant
from simplexd.workers.pool import Pool

logger = logging.getLogger("simplexd.jobs")

_JOB_ID = re.compile(r"[0-9a-f]{32}")
_SWEEP_SECONDS = 60.0  # only frees space: an expired job is hidden from its owner at once
_STOP_SECONDS = 7.5  # for running jobs to be handed back; after that their leases lapse
# A caller gets 503 if the database takes this long, plus a second for every so many bytes.
_PATIENCE_SECONDS = 10.0
_BYTES_PER_SECOND = 5e6
_PROBE_SECONDS = 2.0  # /readyz and /metrics must answer soon, even if the database hangs


class Jobs:
    """The async methods through which the API submits and manages jobs (background solves).

    This object also runs the background tasks that start queued jobs in this process.

    A method raises NotReadyError if the database fails. It raises NotFoundError if the job asked
    for does not exist or belongs to another owner.
    """

    def __init__(
        self, settings: Settings, pool: Pool, metrics: Metrics, most_watchers: int
    ) -> None:
        self._access = Access()
        self._runners_access = Access()  # own threads, so that requests cannot delay leases
        self._database = _database_at(settings.database.get_secret_value())
        self._settings, self._metrics = settings, metrics
        usage = Usage()
        self._store = Store(self._database, settings, usage)
        self._outbox = Outbox(self._database)
        self._watchers = Watchers(self._store, self._call, most_watchers)
        metrics.watchers.set_function(lambda: self._watchers.count)
        self._changes = Changes(self._watchers.tell)
        self._attempts = Attempts(self._database, settings.lease_seconds)
        model_store = ModelStore(self._database, usage)
        self.models = Models(model_store, self._call, settings.max_model_bytes)
        runner = Runner(
            settings,
            pool,
            self._attempts,
            self._runners_access,
            self._changes,
            metrics,
            self.models,
        )
        self._dispatcher = _dispatcher_for(self._database, runner, settings.workers)
        self._dispatching: asyncio.Task[None] | None = None
        self._background: list[asyncio.Task[None]] = []
        self._is_prepared = False
        self._is_closing = False
        self._failures_when_sound = 0

    async def prepare(self) -> None:
        """Connect to the database and migrate its schema.

        Raises StartupError if a SQLite database cannot be used. If a PostgreSQL server is
        unreachable, no error is raised, since the server may come up later. The connection is then
        tried again when this process starts to run jobs.
        """
        try:
            await self._access.call(self._prepare)
        except NotReadyError as error:
            if not self._database.is_remote:
                cause = cause_of(error.__cause__ or error)
                raise StartupError(f"The SQLite database cannot be used: {cause}") from None

    def start(self, is_api: bool) -> None:
        """Start the background tasks that run queued jobs.

        `is_api` is true in an API server, and false in a process that only runs jobs. An API server
        also deletes expired jobs and sends webhooks, since only API servers have the settings for
        those two duties.
        """
        self._dispatching = asyncio.create_task(self._dispatch(is_api))
        self._background.append(asyncio.create_task(self._watchers.run()))

    async def stop_dispatching(self) -> None:
        """Stop running jobs in this process, and put those that were running back in the queue.

        HTTP requests that are waiting for a job to end, such as long polls, stop waiting.
        """
        self._is_closing = True
        self._changes.tell_all()
        dispatching, self._dispatching = self._dispatching, None
        if dispatching is not None:
            dispatching.cancel()
            await asyncio.wait({dispatching}, timeout=_STOP_SECONDS)

    def close(self) -> None:
        for task in self._background:
            task.cancel()
        self._access.close()
        self._runners_access.close()
        self._database.close()

    async def check(self) -> None:
        """Raise NotReadyError unless the database works.

        The database is normally tested with a read. It is tested with a write if any database call
        has failed since the last successful check.
        """
        failures = self._access.failures + self._runners_access.failures
        is_doubted = failures != self._failures_when_sound
        probe = self._store.try_writing if is_doubted else self._attempts.next_in_turn
        await self._call(probe, _PROBE_SECONDS)
        self._failures_when_sound = failures

    async def queue_figures(self) -> dict[str, float]:
        return await self._call(self._store.queue_figures, _PROBE_SECONDS)

    async def submit(self, submission: Submission) -> StoredJob:
        size = len(submission.body) + len(submission.snapshot or b"")
        job = await self._call(lambda: self._store.submit(submission), size=size)
        self._changes.tell(QUEUE)
        return job

    async def repeated_by(self, submission: Submission) -> StoredJob | None:
        """Return the existing job if `submission` repeats an earlier request, and otherwise None.

        A repeat has both the same idempotency key and the same content as the earlier request.
        """
        return await self._call(lambda: self._store.repeated_by(submission))

    async def get(self, owner: str, job_id: str) -> StoredJob:
        return await self._on_job(self._store.get, owner, job_id)

    async def with_result(self, job: StoredJob) -> StoredJob:
        """Return a copy of `job` with its result filled in from the database.

        This is for a result that was too large to be loaded along with the job's row.
        """
        result = await self._call(partial(self._store.result_of, job), size=job.result_bytes or 0)
        if result is None:
            raise _no_job(job.id)
        return replace(job, result=result)

    async def adopt(self, tenants: Iterable[Tenant], new_owners: dict[str, str]) -> None:
        """Store the tenants' quotas of running jobs, and move jobs and models between owners.

        `new_owners` maps each old owner id to the owner id that takes over its jobs and models.
        """
        await self._call(partial(self._store.adopt, tenants, new_owners))
        self._changes.tell(QUEUE)

    async def newest(
        self, owner: str, state: JobState | None, before: int | None, count: int
    ) -> list[StoredJob]:
        return await self._call(lambda: self._store.newest(owner, state, before, count))

    async def cancel(self, owner: str, job_id: str) -> StoredJob:
        job = await self._on_job(self._store.cancel, owner, job_id)
        self._changes.tell(job_id)
        return job

    async def delete(self, owner: str, job_id: str) -> None:
        await self._on_job(self._store.delete, owner, job_id)
        self._changes.tell(job_id)

    async def follow(
        self, tenant: Tenant, job_id: str, seconds: float
    ) -> AsyncGenerator[StoredJob]:
        """Yield the job as read from the database, at once and then whenever it may have changed.

        Stops when the job has ended, when `seconds` have passed, or when the service shuts down.
        """
        loop = asyncio.get_running_loop()
        deadline = loop.time() + seconds
        if not _JOB_ID.fullmatch(job_id):
            raise _no_job(job_id)
        with self._watchers.watching(tenant, job_id) as watcher:
            await watcher.has_news.wait()
            while True:
                watcher.has_news.clear()
                if not isinstance(job := watcher.latest, StoredJob):
                    raise NotReadyError(job.detail) if job else _no_job(job_id)
                yield job
                if job.has_ended or self._is_closing or loop.time() >= deadline:
                    return
                await next_change(watcher.has_news, min(deadline - loop.time(), _PATIENCE_SECONDS))

    async def wait(self, tenant: Tenant, job_id: str, seconds: float) -> StoredJob:
        """Wait at most `seconds` for the job to end, and return the job, whether ended or not."""
        if seconds == 0:
            return await self.get(tenant.owner, job_id)
        async with aclosing(self.follow(tenant, job_id, seconds)) as sightings:
            async for job in sightings:
                latest = job
        return latest

    def _prepare(self) -> None:
        if self._database.prepare():
            self._attempts.give_up_silent(are_all_dead=True)
        self._is_prepared = True

    async def _dispatch(self, is_api: bool) -> None:
        if not self._is_prepared:
            try:
                await self._access.retry_until_done(self._prepare)
            except StartupError as error:
                logger.error("The job store is refused", extra={"cause": error.detail})
                return
        if is_api:
            self._background += [asyncio.create_task(forever(loop)) for loop in self._api_loops()]
        await self._dispatcher.run()

    def _api_loops(self) -> list[Callable[[], Awaitable[None]]]:
        hosts, secret = self._settings.callback_hosts(), self._settings.webhook_secret
        if secret is None or not hosts.names:
            return [self._sweep]
        sender = CallbackSender(
            self._outbox, self._access, hosts, secret.get_secret_value(), self._metrics
        )
        return [self._sweep, sender.run]

    async def _sweep(self) -> None:
        """Run one round of clean-up, and then sleep until the next round is due.

        A round deletes the expired jobs in batches, and discards old undeliverable webhooks.
        """
        while await self._access.call(self._store.sweep):
            await asyncio.sleep(0.01)
        hosts = self._settings.callback_hosts().names
        for job_id in await self._access.call(partial(self._outbox.give_up_old, hosts)):
            logger.error("A callback was given up", extra={"job": job_id})
        await asyncio.sleep(min(_SWEEP_SECONDS, self._settings.keep_results_seconds))

    async def _call(
        self, work: Callable[[], Outcome], seconds: float = _PATIENCE_SECONDS, *, size: int = 0
    ) -> Outcome:
        if not self._is_prepared:
            raise NotReadyError("The job store has not been reached yet; the log has the cause.")
        return await self._access.call(work, seconds + size / _BYTES_PER_SECOND)

    async def _on_job(
        self, method: Callable[[str, str], Outcome | None], owner: str, job_id: str
    ) -> Outcome:
        """Call `method(owner, job_id)`, a blocking method of the job store, and return its result.

        Raises NotFoundError if the owner has no such job.
        """
        if _JOB_ID.fullmatch(job_id) and (found := await self._call(lambda: method(owner, job_id))):
            return found
        raise _no_job(job_id)


def _no_job(job_id: str) -> NotFoundError:
    return NotFoundError(f"There is no job {quote(job_id)}; it may have expired.")


def _database_at(url: str) -> Database:
    if url.startswith(SQLITE_PREFIX):
        return SqliteDatabase(Path(url.removeprefix(SQLITE_PREFIX)).expanduser())
    try:
        from simplexd.jobs.postgres import PostgresDatabase
    except ImportError:
        raise StartupError(
            "PostgreSQL needs simplexd's `postgres` extra to be installed."
        ) from None
    return PostgresDatabase(url)


def _dispatcher_for(database: Database, runner: Runner, places: int) -> Dispatcher:
    if not database.is_remote:
        return LocalDispatcher(runner, places)
    from simplexd.jobs.cluster import ClusterDispatcher
    from simplexd.jobs.postgres import PostgresDatabase

    assert isinstance(database, PostgresDatabase)
    return ClusterDispatcher(runner, places, database)
