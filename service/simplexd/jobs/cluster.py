"""Dispatching jobs across machines that share a PostgreSQL database.

This uses the task queue library Procrastinate. Each Procrastinate task, called a ticket in the
code, says only "run the next job". Every machine runs a Procrastinate worker that fetches these
tasks, and each task goes to only one machine.

A Procrastinate worker may stop before a long job has finished, because the worker stops whenever it
loses its database connection. Waiting for the job would not be safe either: a worker that is
shutting down sends no heartbeats, so other machines would take it for dead.

Each job therefore runs in an asyncio task of its own, which carries on while the Procrastinate
worker is stopped and replaced. To keep other machines from taking the job over, this process keeps
renewing a lease (a temporary reservation of the job in the database).
"""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from functools import partial

import procrastinate
import psycopg
from psycopg_pool import AsyncConnectionPool

from simplexd.jobs.dispatch import Dispatcher
from simplexd.jobs.postgres import (
    CHANGES_CHANNEL,
    QUEUE,
    REAPER_LOCK,
    TICKET,
    UNPREPARED,
    PostgresDatabase,
)
from simplexd.jobs.runner import Runner
from simplexd.model.errors import NotReadyError

_POLL_SECONDS = 0.5  # tickets are pushed; this catches retried ones and missed pushes
_SETTLE_SECONDS = 2.0  # the pause before restarting with a freed place, which keeps restarts few
_STALLED_SECONDS = 6.0  # a Procrastinate worker that has been silent this long is taken for dead
_TICKETS_AT_ONCE = 16  # how many are issued to replace lost tickets


class ClusterDispatcher(Dispatcher):
    """Starts queued jobs when the job store is PostgreSQL.

    It runs one job for each task that it fetches from Procrastinate, a task queue library. It also
    listens for PostgreSQL's notifications that a job has changed.
    """

    def __init__(self, runner: Runner, places: int, database: PostgresDatabase) -> None:
        super().__init__(runner, places)
        self._database = database
        self._connections = AsyncConnectionPool(
            database.conninfo,
            kwargs=UNPREPARED,
            open=False,
            min_size=1,
            max_size=3,
            timeout=3,
            reconnect_timeout=1,  # backing off for longer would outlast the outage
            check=AsyncConnectionPool.check_connection,
        )
        self._app = procrastinate.App(connector=procrastinate.PsycopgConnector())
        self._app.task(name=TICKET, queue=QUEUE, retry=True)(self._redeem)
        # Procrastinate watches its listener only while a periodic task keeps the deferrer alive.
        sweep = self._app.task(name="simplexd.sweep", queue=QUEUE, queueing_lock="sweep")(
            self._top_up_on_schedule
        )
        self._app.periodic(cron="* * * * *")(sweep)

    def loops(self) -> list[Callable[[], Awaitable[None]]]:
        listening = [] if self._database.is_pooled else [self._listen]
        return [*listening, self._fetch_tickets] if self.places else [*listening]

    async def run(self) -> None:
        async with self._connections, self._app.open_async(self._connections):
            await super().run()

    async def reap(self) -> None:
        """Recover the work of workers that have died, unless another machine is already doing so.

        Workers are woken by "run the next job" tasks in Procrastinate, a task queue library. First,
        any such task that a dead worker had taken is retried, since the library does not do that
        itself. Retrying a task does not count against any job's limit on attempts.

        Next, each running job whose worker has stopped renewing its lease (its reservation of the
        job) is put back in the queue. The interrupted run counts as an attempt, and a job with no
        attempts left is marked as failed instead.
        """
        async with self._reaper_lock() as is_ours:
            if is_ours:
                manager = self._app.job_manager
                for ticket in await manager.get_stalled_jobs(
                    queue=QUEUE, seconds_since_heartbeat=_STALLED_SECONDS
                ):
                    if ticket.task_name == TICKET:
                        await manager.retry_job(ticket)
                    else:
                        status = procrastinate.jobs.Status.ABORTED
                        await manager.finish_job(ticket, status, delete_job=True)
                await super().reap()
                await self._top_up(_TICKETS_AT_ONCE)

    async def _top_up(self, tickets: int) -> None:
        with suppress(NotReadyError):  # the next `reap` tries again
            await self.runner.access.call(partial(self._database.top_up, tickets))

    @asynccontextmanager
    async def _reaper_lock(self) -> AsyncIterator[bool]:
        """Try to take a database lock for the `with` block, and yield whether it was obtained.

        The lock ensures that only one machine at a time requeues the jobs of dead workers.
        """
        async with self._connections.connection() as connection:
            # If this process freezes here, the server ends the transaction and frees the lock.
            await connection.execute("SET LOCAL idle_in_transaction_session_timeout = '5s'")
            cursor = await connection.execute("SELECT pg_try_advisory_xact_lock(%s)", [REAPER_LOCK])
            yield await cursor.fetchone() == (True,)

    async def _redeem(self, job_id: str) -> None:
        """Run the next queued job. This is the handler for tasks from the Procrastinate task queue.

        `job_id` is ignored, because the job is chosen afresh to share the workers fairly between
        tenants. The job is shielded from cancellation, so it keeps running even if the
        Procrastinate worker that called this handler stops.
        """
        await asyncio.shield(self.launch(self.runner.run()))
        await self._top_up(1)  # a job that a quota held back has had its ticket spent

    async def _top_up_on_schedule(self, timestamp: int) -> None:
        await self._top_up(_TICKETS_AT_ONCE)

    async def _fetch_tickets(self) -> None:
        """Run one worker of Procrastinate (a task queue library), and return when it stops.

        The worker fetches tasks, each of which runs one job. Jobs started by an earlier worker may
        still be running, and the new worker gets only the capacity that they leave. For example, if
        this process may run four jobs and one is still running, the worker takes three at a time.

        Soon after one of those earlier jobs ends, this method stops the worker, so that the caller
        can start another with more capacity. If the earlier jobs use all of the capacity, no worker
        is started, and the method returns as soon as one of them ends.
        """
        carried = set(self.running)
        if len(carried) >= self.places:
            await asyncio.wait(carried, return_when=asyncio.FIRST_COMPLETED)
            return
        worker = asyncio.create_task(
            self._app.run_worker_async(
                queues=[QUEUE],
                concurrency=self.places - len(carried),
                fetch_job_polling_interval=_POLL_SECONDS,
                listen_notify=not self._database.is_pooled,
                update_heartbeat_interval=1.0,
                shutdown_graceful_timeout=0,
                delete_jobs="always",
                install_signal_handlers=False,
            )
        )
        try:
            await asyncio.wait({worker, *carried}, return_when=asyncio.FIRST_COMPLETED)
            await asyncio.wait({worker}, timeout=_SETTLE_SECONDS)
        finally:
            worker.cancel()
            await asyncio.wait({worker})
        with suppress(asyncio.CancelledError):
            worker.result()

    async def _listen(self) -> None:
        """Listen for PostgreSQL's notifications that a job has changed.

        Each notification wakes the asyncio tasks in this process that are waiting on that job.
        """
        conninfo = self._database.conninfo
        async with await psycopg.AsyncConnection.connect(conninfo, autocommit=True) as link:
            await link.execute(f"LISTEN {CHANGES_CHANNEL}")
            self.runner.changes.tell_all()
            async for notice in link.notifies():
                self.runner.changes.tell(notice.payload)
