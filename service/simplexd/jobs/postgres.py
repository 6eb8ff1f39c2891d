"""Jobs in PostgreSQL, where each queued job also has a ticket in Procrastinate's queue.

A ticket only says "look at this job". The job's row decides everything else, so a ticket that is
stale, repeated or for a cancelled job does nothing.
"""

from __future__ import annotations

from contextlib import AbstractContextManager

import procrastinate
import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo
from sqlalchemy import (
    ColumnElement,
    Connection,
    Double,
    create_engine,
    func,
    literal_column,
    select,
)

from simplexd.jobs.database import CONNECTIONS, Database
from simplexd.jobs.migrations import migrate
from simplexd.model.errors import StartupError

QUEUE = "simplexd"
TICKET = "simplexd.run_job"
CHANGES_CHANNEL = "simplexd_changes"
# Advisory locks; the numbers spell "simplex" and one more letter.
MIGRATION_LOCK = int.from_bytes(b"simplexm")
REAPER_LOCK = int.from_bytes(b"simplexr")

_NOW = literal_column("CAST(EXTRACT(epoch FROM clock_timestamp()) AS double precision)", Double)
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
    """A PostgreSQL database, which processes on many machines may share."""

    is_remote = True

    def __init__(self, url: str) -> None:
        try:
            self.conninfo = make_conninfo("", **(_DEFAULTS | conninfo_to_dict(url)))  # type: ignore[arg-type]
        except psycopg.Error:
            # Its message may quote the password.
            raise StartupError("The database URL is not one that PostgreSQL can read.") from None
        self.engine = create_engine(
            "postgresql+psycopg://",
            creator=self._connect,
            pool_size=CONNECTIONS,
            pool_pre_ping=True,
            hide_parameters=True,
        )
        # Never opened: tickets are written on the connection of the job's own transaction.
        self._tickets = procrastinate.App(connector=procrastinate.SyncPsycopgConnector())

    def _connect(self) -> psycopg.Connection:
        connection = psycopg.connect(self.conninfo)
        # A process frozen inside a transaction must not keep a job's row locked.
        connection.execute("SET idle_in_transaction_session_timeout = '10s'")
        # Each order that we ask for has its index. After a burst of jobs, and until the statistics
        # catch up, the planner would rather sort the whole table than read one page from it.
        connection.execute("SET enable_sort = off; SET jit = off")
        connection.commit()
        return connection

    def prepare(self) -> bool:
        with self.writing() as connection:
            connection.execute(select(func.pg_advisory_xact_lock(MIGRATION_LOCK)))
            migrate(connection)
        return False

    def writing(self) -> AbstractContextManager[Connection]:
        return self.engine.begin()

    def now(self) -> ColumnElement[float]:
        return _NOW

    def enqueue(self, connection: Connection, job_id: str, priority: int) -> None:
        self._tickets.configure_task(
            TICKET,
            queue=QUEUE,
            priority=priority,
            connection=connection.connection.driver_connection,
        ).defer(job_id=job_id)

    def announce(self, connection: Connection, job_id: str) -> None:
        connection.execute(select(func.pg_notify(CHANGES_CHANNEL, job_id)))

    def take_turn(self, connection: Connection, name: str) -> None:
        connection.execute(select(func.pg_advisory_xact_lock(func.hashtextextended(name, 0))))
