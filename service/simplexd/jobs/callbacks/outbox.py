"""The callbacks that have yet to arrive. Each is stored in the transaction that ends its job."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select, update

from simplexd.formats.json.reply import to_json
from simplexd.jobs.database import Database
from simplexd.jobs.records import StoredJob
from simplexd.jobs.tables import callbacks
from simplexd.operations.webhook_hosts import host_of

_KEEP_SECONDS = 3 * 86_400  # long enough for a receiver that is down over a weekend


class Callback(NamedTuple):
    job_id: str
    host: str
    url: str
    payload: bytes
    tries: int


def post(connection: Connection, job: StoredJob, url: str) -> None:
    """Store the callback of a job that has just ended."""
    callback = Callback(job.id, host_of(url), url, to_json(job.summary()), 0)
    times = {"created_at": job.finished_at, "due_at": job.finished_at}
    connection.execute(insert(callbacks), callback._asdict() | times)


class Outbox:
    """The transactions with which any API replica takes a callback and reports on it."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def claim(self, hosts: Collection[str], seconds: float) -> Callback | None:
        """Take a due callback to one of these hosts. Unless reported on, it is due again later."""
        now = self._database.now()
        is_due = callbacks.c.due_at <= now
        with self._database.reading() as connection:
            due = select(callbacks.c.job_id).where(callbacks.c.host.in_(hosts), is_due).limit(1)
            job_id = connection.scalar(due)
        if job_id is None:
            return None
        with self._database.writing() as connection:
            row = connection.execute(
                update(callbacks)
                .where(callbacks.c.job_id == job_id, is_due)
                .values(due_at=now + seconds, tries=callbacks.c.tries + 1)
                .returning(*(callbacks.c[name] for name in Callback._fields))
            ).first()
        return None if row is None else Callback(*row)

    def put_off(self, callback: Callback, seconds: float) -> None:
        with self._database.writing() as connection:
            which = update(callbacks).where(callbacks.c.job_id == callback.job_id)
            connection.execute(which.values(due_at=self._database.now() + seconds))

    def remove(self, callback: Callback) -> None:
        with self._database.writing() as connection:
            connection.execute(delete(callbacks).where(callbacks.c.job_id == callback.job_id))

    def give_up_old(self) -> list[str]:
        """Drop the callbacks that have been tried for too long, and return their jobs' ids."""
        is_old = callbacks.c.created_at < self._database.now() - _KEEP_SECONDS
        with self._database.writing() as connection:
            dropping = delete(callbacks).where(is_old).returning(callbacks.c.job_id)
            return list(connection.scalars(dropping))
