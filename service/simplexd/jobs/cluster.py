"""Dispatching jobs across machines that share a PostgreSQL database, through Procrastinate.

Procrastinate hands each ticket, a task that says "run the next job", to one machine.

A solve is not tied to the Procrastinate worker that fetched its ticket. That worker stops whenever
it loses the database, and stops its heartbeat before it drains, so it is always stopped at once and
started anew, while the solve carries on under the job's own lease.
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
    """The dispatcher for PostgreSQL, which runs a job for each Procrastinate task it fetches.

    It also listens for notifications that any job has changed.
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
        """Retry stalled Procrastinate tasks, and recover the jobs whose leases have expired.

        Does nothing if another machine is doing so. Procrastinate recovers nothing by itself.
        Retrying one of its tasks costs a job no attempt, but an expired lease does.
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
        """Try to take the lock that lets only one machine recover jobs; yield whether we got it."""
        async with self._connections.connection() as connection:
            # If this process freezes here, the server ends the transaction and frees the lock.
            await connection.execute("SET LOCAL idle_in_transaction_session_timeout = '5s'")
            cursor = await connection.execute("SELECT pg_try_advisory_xact_lock(%s)", [REAPER_LOCK])
            yield await cursor.fetchone() == (True,)

    async def _redeem(self, job_id: str) -> None:
        """Run the next job in turn, shielded so that it outlives the Procrastinate worker."""
        await asyncio.shield(self.launch(self.runner.run()))
        await self._top_up(1)  # a job that a quota held back has had its ticket spent

    async def _top_up_on_schedule(self, timestamp: int) -> None:
        await self._top_up(_TICKETS_AT_ONCE)

    async def _fetch_tickets(self) -> None:
        """Run one Procrastinate worker, with as many job slots as running solves leave free.

        Returns when the worker stops, or soon after one of those solves ends and frees its slot.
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
        """Pass PostgreSQL's notifications of changed jobs on to this process's waiters."""
        conninfo = self._database.conninfo
        async with await psycopg.AsyncConnection.connect(conninfo, autocommit=True) as link:
            await link.execute(f"LISTEN {CHANGES_CHANNEL}")
            self.runner.changes.tell_all()
            async for notice in link.notifies():
                self.runner.changes.tell(notice.payload)
