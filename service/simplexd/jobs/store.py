"""The database operations that serve a job's owner: submit, get, list, cancel and delete.

Every method blocks, and each change is atomic. A job's state is updated only if the job is still in
the state that the update expects. For example, if a job is cancelled just as it finishes, only the
first of the two updates takes effect. A job therefore has exactly one outcome.
"""

from __future__ import annotations

import secrets
from collections.abc import Iterable
from contextlib import suppress

from sqlalchemy import (
    ColumnElement,
    Connection,
    bindparam,
    case,
    delete,
    func,
    insert,
    or_,
    select,
)
from sqlalchemy.exc import IntegrityError

from simplexd.jobs.database import Database
from simplexd.jobs.ending import JOB_COLUMNS, end_job
from simplexd.jobs.records import UNFINISHED, StoredJob, Submission
from simplexd.jobs.tables import jobs, requests, results
from simplexd.jobs.terms import terms_of
from simplexd.jobs.turns import CLAIMS, note_turn
from simplexd.jobs.usage import ROW_BYTES, Usage, hand_over
from simplexd.model.errors import ConflictError, QueueFullError
from simplexd.model.result import JobState
from simplexd.operations.settings import Settings
from simplexd.operations.tenants import Tenant

_SMALL_RESULT = 1 << 16  # a result up to this size is read together with its job
_RESULT_PIECE = 1 << 27  # PostgreSQL sends a value in hexadecimal, and no more than a gigabyte
_RESULT_BYTES = func.length(results.c.body)
_WITH_RESULT = select(
    *JOB_COLUMNS, _RESULT_BYTES, case((_RESULT_BYTES <= _SMALL_RESULT, results.c.body))
).outerjoin(results)
_BATCH = 500  # keeps each transaction short, so that other writers get their turn


class Store:
    """The database transactions that submit, read, cancel and delete an owner's jobs.

    A job that belongs to another owner, or that has expired, is treated as if it did not exist.
    """

    def __init__(self, database: Database, settings: Settings, usage: Usage) -> None:
        self._database = database
        self._most_waiting = settings.max_waiting_jobs
        self._most_attempts = settings.max_attempts
        self._terms = terms_of(settings).to_json()
        self._usage = usage
        # An expired job is gone for its owner at once, whenever the sweep gets to it.
        self._has_expired = jobs.c.finished_at < database.now() - settings.keep_results_seconds
        self._is_kept = or_(jobs.c.finished_at.is_(None), ~self._has_expired)
        self._several = _WITH_RESULT.add_columns(jobs.c.owner).where(
            jobs.c.id.in_(bindparam("ids", expanding=True)), self._is_kept
        )

    def submit(self, submission: Submission) -> StoredJob:
        """Queue a new job and return it, or return the earlier job with the same idempotency key.

        Raises QueueFullError if too many jobs are waiting. Raises ConflictError if the idempotency
        key was already used for a different request.
        """
        try:
            return self._submit(submission)
        except IntegrityError:  # another request took the idempotency key since we looked
            return self._submit(submission)

    def _submit(self, submission: Submission) -> StoredJob:
        with self._database.writing() as connection:
            if submission.idempotency_key and (earlier := self._earlier(connection, submission)):
                return earlier
            tenant = submission.tenant
            size = ROW_BYTES + len(submission.body) + len(submission.snapshot or b"")
            self._check_queue(connection, tenant)
            self._usage.admit(connection, tenant, size)
            row = connection.execute(
                insert(jobs)
                .values(
                    id=secrets.token_hex(16),
                    owner=tenant.owner,
                    state="queued",
                    priority=submission.priority,
                    attempts=0,
                    created_at=self._database.now(),
                    idempotency_key=submission.idempotency_key,
                    fingerprint=submission.fingerprint,
                    request_id=submission.request_id,
                    name=submission.name,
                    size=size,
                    callback=submission.callback,
                    most_attempts=self._most_attempts,
                )
                .returning(*JOB_COLUMNS)
            ).one()
            request = {"job": row.number, "query": submission.query, "body": submission.body}
            request |= {"snapshot": submission.snapshot, "terms": self._terms}
            connection.execute(insert(requests), request)
            self._database.enqueue(connection, row.id)
        return StoredJob(*row)

    def _check_queue(self, connection: Connection, tenant: Tenant) -> None:
        """Raise QueueFullError if the tenant may not queue another job.

        The tenant is refused in either of two cases:

        - The tenant has reached its own quota of waiting jobs.
        - The queue that all tenants share is full, and this tenant already has at least an equal
          share of it. For example, with a capacity of 100 and four tenants, a share is 25 jobs.
        """
        is_full = self._count(connection, "queued") >= self._most_waiting
        if not is_full and tenant.max_waiting_jobs is None:
            return
        self._database.take_turn(connection, f"simplexd queue of {tenant.owner}")
        own = self._count(connection, "queued", jobs.c.owner == tenant.owner)
        if tenant.max_waiting_jobs is not None and own >= tenant.max_waiting_jobs:
            raise QueueFullError(f"{own:,} of your jobs are waiting, which is your quota.")
        if is_full and not tenant.is_within_share(own, self._most_waiting):
            raise QueueFullError(f"{self._most_waiting:,} jobs are already waiting.")

    def repeated_by(self, submission: Submission) -> StoredJob | None:
        """Return the existing job if `submission` repeats an earlier request, and otherwise None.

        A repeat has both the same idempotency key and the same content as the earlier request.
        """
        with self._database.writing() as connection, suppress(ConflictError):
            return self._earlier(connection, submission)
        return None

    def _earlier(self, connection: Connection, submission: Submission) -> StoredJob | None:
        """Return the unexpired job that has this submission's idempotency key, or None.

        Raises ConflictError if that job was created by a different request.

        This also takes a lock on the key until the transaction ends. If the same request is sent
        twice at once, the second therefore waits, and then finds the job that the first created.
        Without the lock, the second could be refused because the first had just filled the queue.
        """
        self._database.take_turn(connection, f"simplexd key {submission.idempotency_key}")
        same_key = (jobs.c.owner == submission.tenant.owner) & (
            jobs.c.idempotency_key == submission.idempotency_key
        )
        connection.execute(delete(jobs).where(same_key, self._has_expired))
        row = connection.execute(
            _WITH_RESULT.add_columns(jobs.c.fingerprint).where(same_key)
        ).first()
        if row is None:
            return None
        if row.fingerprint != submission.fingerprint:
            raise ConflictError("This Idempotency-Key was already used with another body or query.")
        return StoredJob(*row[:-1])

    def get(self, owner: str, job_id: str) -> StoredJob | None:
        with self._database.reading() as connection:
            row = connection.execute(_WITH_RESULT.where(self._owned(owner, job_id))).first()
        return None if row is None else StoredJob(*row)

    def result_of(self, job: StoredJob) -> bytes | None:
        """Read a job's result from the database, whatever its size, and return the JSON bytes.

        Returns None if the job has been deleted since `job` was read.
        """
        pieces = []
        with self._database.reading() as connection:
            for start in range(0, job.result_bytes or 0, _RESULT_PIECE):
                piece = func.substr(results.c.body, start + 1, _RESULT_PIECE)
                pieces.append(connection.scalar(select(piece).where(results.c.job == job.number)))
        return None if None in pieces else b"".join(pieces)

    def get_each(self, wanted: set[tuple[str, str]]) -> dict[tuple[str, str], StoredJob]:
        """Fetch jobs by (owner, job id), as a dict keyed by that pair. Missing jobs are omitted."""
        ids = list({job_id for _, job_id in wanted})
        found: dict[tuple[str, str], StoredJob] = {}
        with self._database.reading() as connection:
            for first in range(0, len(ids), _BATCH):
                rows = connection.execute(self._several, {"ids": ids[first : first + _BATCH]})
                found |= {(row.owner, row.id): StoredJob(*row[:-1]) for row in rows}
        return {key: job for key, job in found.items() if key in wanted}

    def newest(
        self, owner: str, state: JobState | None, before: int | None, count: int
    ) -> list[StoredJob]:
        """List up to `count` of the owner's jobs, newest first and without their results.

        If `state` is given, only jobs in that state are listed. If `before` is given, only jobs
        with a lower serial number (older ones) are listed.
        """
        query = select(*JOB_COLUMNS).where(jobs.c.owner == owner, self._is_kept)
        if state is not None:
            query = query.where(jobs.c.state == state)
        if before is not None:
            query = query.where(jobs.c.number < before)
        with self._database.reading() as connection:
            rows = connection.execute(query.order_by(jobs.c.number.desc()).limit(count))
            return [StoredJob(*row) for row in rows]

    def cancel(self, owner: str, job_id: str) -> StoredJob | None:
        """Cancel the job unless it has ended, and return the job, or None if there is no such job.

        Setting the job's state to "cancelled" is the only signal. A worker that is running the job
        sees the new state when it next renews its lease, and stops.
        """
        with self._database.writing() as connection:
            end_job(self._database, connection, self._owned(owner, job_id), state="cancelled")
        return self.get(owner, job_id)

    def delete(self, owner: str, job_id: str) -> bool:
        """Delete the job, and return whether there was one."""
        with self._database.writing() as connection:
            self._database.announce(connection, job_id)
            return connection.execute(delete(jobs).where(self._owned(owner, job_id))).rowcount > 0

    def adopt(self, tenants: Iterable[Tenant], new_owners: dict[str, str]) -> None:
        """Store each tenant's limit on running jobs, and transfer jobs and models between owners.

        `new_owners` maps each old owner id to the id that takes over its jobs and models. A
        transfer is needed when an API key that was already in use is assigned to a named tenant.
        """
        with self._database.writing() as connection:
            self._database.take_turn(connection, CLAIMS)
            for tenant in tenants:
                note_turn(connection, tenant.owner, most_running=tenant.max_running_jobs)
        for owner, new_owner in new_owners.items():
            with self._database.writing() as connection:
                hand_over(connection, owner, new_owner)

    def sweep(self) -> bool:
        """Delete one batch of expired jobs, and return whether there may be more to clean up.

        Once no expired jobs remain, it also returns some unused database space to the file system.
        """
        batch = select(jobs.c.number).where(self._has_expired).limit(_BATCH)
        with self._database.writing() as connection:
            deleted = connection.execute(delete(jobs).where(jobs.c.number.in_(batch))).rowcount
        return deleted == _BATCH or self._database.shrink()

    def queue_figures(self) -> dict[str, float]:
        """Return statistics of the job queue, as a dict with three keys.

        "queued" and "running" give the number of jobs in each of those states. "age" gives the
        seconds since the oldest queued job was submitted, or 0 if no job is queued.
        """
        oldest = select(self._database.now() - func.min(jobs.c.created_at)).where(
            jobs.c.state == "queued"
        )
        with self._database.reading() as connection:
            counts: dict[str, float] = {
                state: self._count(connection, state) for state in UNFINISHED
            }
            return counts | {"age": connection.execute(oldest).scalar() or 0.0}

    def try_writing(self) -> None:
        """Check that the database can be written to, and raise the database's error if it cannot.

        The check inserts a dummy job and deletes it again, in one transaction.
        """
        with self._database.writing() as connection:
            probe = {"id": secrets.token_hex(16), "owner": "", "state": "cancelled", "priority": 0}
            rest = {"attempts": 0, "created_at": 0.0, "fingerprint": "", "request_id": ""}
            connection.execute(insert(jobs), probe | rest)
            connection.execute(delete(jobs).where(jobs.c.id == probe["id"]))

    def _owned(self, owner: str, job_id: str) -> ColumnElement[bool]:
        return (jobs.c.id == job_id) & (jobs.c.owner == owner) & self._is_kept

    @staticmethod
    def _count(connection: Connection, state: str, *more: ColumnElement[bool]) -> int:
        counting = select(func.count()).select_from(jobs).where(jobs.c.state == state, *more)
        return connection.execute(counting).scalar_one()
