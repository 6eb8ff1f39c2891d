"""Dispatch on PostgreSQL: Procrastinate orders the tickets and hands each to one machine.

A solve is not tied to the Procrastinate worker that fetched its ticket. That worker stops whenever
it loses the database, and stops its heartbeat before it drains, so it is always stopped at once
and started anew, while the solve carries on under the job's own lease.
"""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress

import procrastinate
import psycopg
from psycopg_pool import AsyncConnectionPool

from simplexd.jobs.dispatch import SILENCE_SECONDS, Dispatcher
from simplexd.jobs.postgres import CHANGES_CHANNEL, QUEUE, REAPER_LOCK, TICKET, PostgresDatabase
from simplexd.jobs.runner import Runner
from simplexd.jobs.store import Store

_POLL_SECONDS = 0.5  # tickets are pushed; this catches retried ones and missed pushes
_SETTLE_SECONDS = 2.0  # the pause before restarting with a freed place, which keeps restarts few
_SWEEP_PRIORITY = 2**31 - 1  # the highest there is, so that a long queue does not hold the sweep up


class ClusterDispatcher(Dispatcher):
    """Runs the jobs whose tickets this machine fetches, and listens for changes to any job."""

    def __init__(
        self, runner: Runner, store: Store, places: int, database: PostgresDatabase
    ) -> None:
        super().__init__(runner, store, places)
        self._conninfo = database.conninfo
        self._connections = AsyncConnectionPool(
            database.conninfo,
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
        sweep = self._app.task(
            name="simplexd.sweep", queue=QUEUE, queueing_lock="sweep", priority=_SWEEP_PRIORITY
        )(self._sweep_on_schedule)
        self._app.periodic(cron="* * * * *")(sweep)

    def loops(self) -> list[Callable[[], Awaitable[None]]]:
        return [self._listen, self._fetch_tickets] if self.places else [self._listen]

    async def run(self) -> None:
        async with self._connections, self._app.open_async(self._connections):
            await super().run()

    async def reap(self) -> None:
        """Recover stalled tickets and silent attempts, unless another machine is doing so.

        Procrastinate recovers nothing by itself. Its retries count no attempts; ours do.
        """
        async with self._reaper_lock() as is_ours:
            if is_ours:
                manager = self._app.job_manager
                for ticket in await manager.get_stalled_jobs(
                    queue=QUEUE, seconds_since_heartbeat=SILENCE_SECONDS
                ):
                    if ticket.task_name == TICKET:
                        await manager.retry_job(ticket)
                    else:
                        status = procrastinate.jobs.Status.ABORTED
                        await manager.finish_job(ticket, status, delete_job=True)
                await super().reap()

    @asynccontextmanager
    async def _reaper_lock(self) -> AsyncIterator[bool]:
        """Try to take the lock that lets one machine reap at a time, and yield whether we did."""
        async with self._connections.connection() as connection:
            # If this process freezes here, the server ends the transaction and frees the lock.
            await connection.execute("SET LOCAL idle_in_transaction_session_timeout = '5s'")
            cursor = await connection.execute("SELECT pg_try_advisory_xact_lock(%s)", [REAPER_LOCK])
            yield await cursor.fetchone() == (True,)

    async def _redeem(self, job_id: str) -> None:
        """Run a ticket's job, shielded so that it outlives the Procrastinate worker."""
        await asyncio.shield(self.launch(self.runner.run(job_id)))

    async def _sweep_on_schedule(self, timestamp: int) -> None:
        await self.sweep()

    async def _fetch_tickets(self) -> None:
        """Run one Procrastinate worker, with the places that earlier solves leave free.

        It returns when the worker stops, or soon after one of those solves frees its place.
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
        async with await psycopg.AsyncConnection.connect(self._conninfo, autocommit=True) as link:
            await link.execute(f"LISTEN {CHANGES_CHANNEL}")
            self.runner.changes.tell_all()
            async for notice in link.notifies():
                self.runner.changes.tell(notice.payload)
