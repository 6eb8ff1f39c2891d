"""Recording that a job has ended, in such a way that each job ends only once.

A single transaction stores the job's final state and result, and queues the job's webhook.
"""

from __future__ import annotations

from dataclasses import fields
from typing import Any

from sqlalchemy import ColumnElement, Connection, delete, insert, update

from simplexd.jobs.callbacks.outbox import post
from simplexd.jobs.database import Database
from simplexd.jobs.records import StoredJob
from simplexd.jobs.tables import checkpoints, jobs, requests, results
from simplexd.jobs.usage import ROW_BYTES

JOB_COLUMNS = [jobs.c[field.name] for field in fields(StoredJob) if field.name in jobs.c]


def end_job(
    database: Database,
    connection: Connection,
    which: ColumnElement[bool],
    result: bytes | None = None,
    **outcome: Any,
) -> bool:
    """Mark a job as ended, store its result, and queue its webhook if it has one.

    `which` is the SQL condition that selects the job. `outcome` gives values for columns of the
    job's row, such as `state`. Returns True, or False if no unfinished job matches `which`.
    """
    size = ROW_BYTES + len(result or b"")
    ended = connection.execute(
        update(jobs)
        .where(which, jobs.c.finished_at.is_(None))
        .values(finished_at=database.now(), holder=None, size=size, **outcome)
        .returning(*JOB_COLUMNS, jobs.c.owner, jobs.c.callback)
    ).first()
    if ended is None:
        return False
    for table in (requests, checkpoints):
        connection.execute(delete(table).where(table.c.job == ended.number))
    if result is not None:
        connection.execute(insert(results), {"job": ended.number, "body": result})
    if ended.callback is not None:
        post(connection, StoredJob(*ended[:-2]), ended.owner, ended.callback)
    database.announce(connection, ended.id)
    return True
