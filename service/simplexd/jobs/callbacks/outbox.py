"""The database queue of undelivered webhooks. Each is added in the transaction ending its job."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select, update

from simplexd.formats.json.reply import to_json
from simplexd.jobs.database import Database
from simplexd.jobs.records import StoredJob
from simplexd.jobs.tables import callbacks
from simplexd.operations.webhook_hosts import host_of, port_of

_KEEP_SECONDS = 3 * 86_400  # long enough for a receiver that is down over a weekend
_LEAST_TRIES = 10  # for one that has grown old while the service itself was down


class Callback(NamedTuple):
    """A webhook that is waiting to be delivered.

    `line` is a string made of the job's owner and the destination's host and port. The number of
    deliveries in progress at once is limited for each distinct value of `line`.
    """

    job_id: str
    owner: str
    host: str
    line: str
    url: str
    payload: bytes
    tries: int


def post(connection: Connection, job: StoredJob, owner: str, url: str) -> None:
    """Store the callback of a job that has just ended."""
    host, port = host_of(url), port_of(url)
    callback = Callback(
        job.id, owner, host, f"{owner} {host}:{port}", url, to_json(job.summary()), 0
    )
    times = {"created_at": job.finished_at, "due_at": job.finished_at}
    connection.execute(insert(callbacks), callback._asdict() | times)


class Outbox:
    """The queue of undelivered webhooks, which any API replica may claim, defer or remove."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def claim(
        self, hosts: Collection[str], busy: Collection[str], seconds: float
    ) -> Callback | None:
        """Reserve and return a webhook that is due for delivery to one of `hosts`, or return None.

        The webhook becomes due again after `seconds`, unless it is deleted or rescheduled first. A
        webhook is skipped if `busy` contains its owner, or its `line` (a string made of its owner,
        host and port).
        """
        now = self._database.now()
        is_due = callbacks.c.due_at <= now
        with self._database.reading() as connection:
            due = select(callbacks.c.job_id).where(callbacks.c.host.in_(hosts), is_due).limit(1)
            is_free = callbacks.c.line.not_in(busy) & callbacks.c.owner.not_in(busy)
            job_id = connection.scalar(due.where(is_free))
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

    def give_up_old(self, hosts: Collection[str]) -> list[str]:
        """Delete old callbacks that cannot be delivered, and return their jobs' ids.

        These are over three days old, and have either been tried ten times or go to none of
        `hosts`.
        """
        is_old = callbacks.c.created_at < self._database.now() - _KEEP_SECONDS
        is_old &= (callbacks.c.tries >= _LEAST_TRIES) | callbacks.c.host.not_in(hosts)
        with self._database.writing() as connection:
            dropping = delete(callbacks).where(is_old).returning(callbacks.c.job_id)
            return list(connection.scalars(dropping))
