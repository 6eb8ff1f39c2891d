"""The database queue of webhooks that have not yet been delivered.

A job's webhook is added to the queue in the same transaction that marks the job as ended.
"""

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
    """A webhook that is waiting to be delivered, to report that a job has ended.

    `line` is a key that combines the job's owner with the destination's host and port. Only a
    limited number of webhooks with the same key are sent at once.
    """

    job_id: str
    owner: str
    host: str
    line: str
    url: str
    payload: bytes
    tries: int


def post(connection: Connection, job: StoredJob, owner: str, url: str) -> None:
    """Queue a webhook that will tell `url` that `job` has ended. Nothing is sent yet."""
    host, port = host_of(url), port_of(url)
    callback = Callback(
        job.id, owner, host, f"{owner} {host}:{port}", url, to_json(job.summary()), 0
    )
    times = {"created_at": job.finished_at, "due_at": job.finished_at}
    connection.execute(insert(callbacks), callback._asdict() | times)


class Outbox:
    """The database queue of webhooks that have not yet been delivered.

    Any API server may reserve a webhook for delivery, postpone it, or remove it from the queue.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def claim(
        self, hosts: Collection[str], busy: Collection[str], seconds: float
    ) -> Callback | None:
        """Reserve and return a webhook that is due for delivery, or return None if there is none.

        Only webhooks addressed to one of `hosts` are considered. The reservation lasts for
        `seconds`. After that the webhook is due again, unless it has been deleted or rescheduled.

        A webhook is skipped if `busy` contains either the id of its job's owner or the string
        "OWNER HOST:PORT" for its owner and destination. The caller uses `busy` to limit how many
        webhooks are sent at once for each owner and destination.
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
        """Delete old webhooks that cannot be delivered, and return the ids of their jobs.

        A webhook is deleted once it is over three days old, provided that delivery has been tried
        at least ten times or that its destination is not among the allowed `hosts`.
        """
        is_old = callbacks.c.created_at < self._database.now() - _KEEP_SECONDS
        is_old &= (callbacks.c.tries >= _LEAST_TRIES) | callbacks.c.host.not_in(hosts)
        with self._database.writing() as connection:
            dropping = delete(callbacks).where(is_old).returning(callbacks.c.job_id)
            return list(connection.scalars(dropping))
