"""The PostgreSQL back end of the job store.

Workers are woken through Procrastinate, a task queue library. For each queued job, a Procrastinate
task (called a ticket) is added that says only "run the next job". The table of jobs decides which
job that is. A stale or duplicate ticket is therefore harmless, and a lost ticket is issued again.

This module keeps no database session state between transactions, so it works through a connection
pooler such as PgBouncer.
"""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import Any, cast

import procrastinate
import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo
from sqlalchemy import (
    ColumnElement,
    Connection,
    Double,
    create_engine,
    event,
    func,
    literal_column,
    select,
    text,
)

from simplexd.jobs.database import CONNECTIONS, Database
from simplexd.jobs.migrations import migrate
from simplexd.jobs.turns import next_in_turn
from simplexd.model.errors import StartupError

QUEUE = "simplexd"
TICKET = "simplexd.run_job"
CHANGES_CHANNEL = "simplexd_changes"
# Advisory locks; the numbers spell "simplex" and one more letter.
MIGRATION_LOCK = int.from_bytes(b"simplexm")
REAPER_LOCK = int.from_bytes(b"simplexr")

_NOW = literal_column("CAST(EXTRACT(epoch FROM clock_timestamp()) AS double precision)", Double)
UNPREPARED: dict[str, Any] = {
    "prepare_threshold": None
}  # a prepared statement lives in its session
# A process frozen inside a transaction must not keep a job's row locked. And each order that we ask
# for has its index, but after a burst of jobs, until the statistics catch up, the planner would
# rather sort the whole table than read one page from it.
_FOR_EACH_TRANSACTION = (
    "SET LOCAL idle_in_transaction_session_timeout = '10s'; "
    "SET LOCAL enable_sort = off; SET LOCAL jit = off"
)
_ANY_TICKET = text(
    "SELECT 1 FROM procrastinate_jobs "
    f"WHERE status = 'todo' AND queue_name = '{QUEUE}' AND task_name = '{TICKET}' LIMIT 1"
)
# A server that has vanished is noticed in seconds. The URL may override these.
_DEFAULTS = {
    "application_name": "simplexd",
    "client_encoding": "utf8",  # or else a SQL_ASCII database gives bytes for text
    "connect_timeout": 3,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,
}


class PostgresDatabase(Database):
    """A PostgreSQL database, which processes on many machines may share.

    The attribute `is_pooled` is set at start-up, by `prepare`, if connections go through a
    connection pooler such as PgBouncer. PostgreSQL's LISTEN cannot work through a pooler, so
    changes to jobs are then found by polling.
    """

    is_remote = True

    def __init__(self, url: str) -> None:
        try:
            self.conninfo = make_conninfo("", **(_DEFAULTS | conninfo_to_dict(url)))  # type: ignore[arg-type]
        except psycopg.Error:
            # Its message may quote the password.
            raise StartupError("The database URL is not one that PostgreSQL can read.") from None
        self.engine = create_engine(
            "postgresql+psycopg://",
            creator=lambda: psycopg.connect(self.conninfo, **UNPREPARED),
            pool_size=CONNECTIONS,
            pool_pre_ping=True,
            hide_parameters=True,
        )
        event.listen(self.engine, "begin", _configure)
        self.is_pooled = False
        # Never opened: tickets are written on the connection of the job's own transaction.
        self._tickets = procrastinate.App(connector=procrastinate.SyncPsycopgConnector())

    def prepare(self) -> bool:
        with self.writing() as connection:
            connection.execute(select(func.pg_advisory_xact_lock(MIGRATION_LOCK)))
            migrate(connection)
            # A pooler reports a made-up backend process id when a client connects.
            greeting = _link(connection).info.backend_pid
            self.is_pooled = connection.scalar(select(func.pg_backend_pid())) != greeting
        return False

    def writing(self) -> AbstractContextManager[Connection]:
        return self.engine.begin()

    def now(self) -> ColumnElement[float]:
        return _NOW

    def enqueue(self, connection: Connection, job_id: str) -> None:
        self._tickets.configure_task(TICKET, queue=QUEUE, connection=_link(connection)).defer(
            job_id=job_id
        )

    def top_up(self, tickets: int) -> None:
        """Wake idle workers by adding "run the next job" tasks to the Procrastinate task queue.

        `tickets` is the number of tasks to add. Nothing is added if such a task is already waiting,
        or if no queued job can run.
        """
        with self.writing() as connection:
            if not connection.scalar(_ANY_TICKET) and (job_id := next_in_turn(connection)):
                for _ in range(tickets):
                    self.enqueue(connection, job_id)

    def announce(self, connection: Connection, job_id: str) -> None:
        connection.execute(select(func.pg_notify(CHANGES_CHANNEL, job_id)))

    def take_turn(self, connection: Connection, name: str) -> None:
        connection.execute(select(func.pg_advisory_xact_lock(func.hashtextextended(name, 0))))


def _link(connection: Connection) -> psycopg.Connection:
    return cast(psycopg.Connection, connection.connection.driver_connection)


def _configure(connection: Connection) -> None:
    _link(connection).execute(_FOR_EACH_TRANSACTION)
