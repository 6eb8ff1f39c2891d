"""The store as a worker sees it: start an attempt, keep it alive, and end it one way or another.

An attempt is a lease. Its holder renews it several times a second, and one that has gone silent
is taken for dead. Every method blocks, is one transaction, and may safely be repeated when its
commit is in doubt.
"""

from __future__ import annotations

from sqlalchemy import ColumnElement, Connection, func, insert, select, update

from simplexd.formats.json.reply import to_json
from simplexd.jobs.database import Database
from simplexd.jobs.records import MOST_ATTEMPTS, Attempt
from simplexd.jobs.store import end_job
from simplexd.jobs.tables import jobs, requests, results
from simplexd.model.errors import WorkerDiedError
from simplexd.workers.frames import Answer

_IS_RUNNING = jobs.c.state == "running"
_NEXT_IN_TURN = (
    select(jobs.c.id)
    .where(jobs.c.state == "queued")
    .order_by(jobs.c.priority.desc(), jobs.c.number)
    .limit(1)
)


def _held(job_id: str, holder: str) -> ColumnElement[bool]:
    """The condition that the job is still held by this holder."""
    return (jobs.c.id == job_id) & (jobs.c.holder == holder)


class Attempts:
    """The transactions with which workers claim jobs, hold them and end them."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def next_in_turn(self) -> str | None:
        """The id of the queued job to run next, by priority and then by age; or None."""
        with self._database.reading() as connection:
            return connection.execute(_NEXT_IN_TURN).scalar()

    def start(self, job_id: str, holder: str) -> Attempt | None:
        """Claim a queued job for `holder`, and return the attempt; None if it is not queued."""
        now = self._database.now()
        with self._database.writing() as connection:
            connection.execute(
                update(jobs)
                .where(jobs.c.id == job_id, jobs.c.state == "queued")
                .values(state="running", attempts=jobs.c.attempts + 1, holder=holder)
                .values(started_at=now, seen_at=now)
            )
            waited = jobs.c.started_at - jobs.c.created_at
            data = func.coalesce(requests.c.snapshot, requests.c.body)
            row = connection.execute(
                select(requests.c.query, data, jobs.c.request_id, waited)
                .join(requests)
                .where(_held(job_id, holder))
            ).first()
            if row is None:
                return None
            self._database.announce(connection, job_id)
        return Attempt(job_id, holder, *row)

    def renew(self, attempt: Attempt, progress: str | None) -> bool:
        """Extend the attempt's lease and store its progress.

        Returns False if the job has been cancelled, deleted or given to another.
        """
        with self._database.writing() as connection:
            renewal = update(jobs).where(_held(attempt.job_id, attempt.holder))
            renewal = renewal.values(seen_at=self._database.now(), progress=progress)
            self._database.announce(connection, attempt.job_id)
            return connection.execute(renewal).rowcount > 0

    def finish(self, job_id: str, answer: Answer, progress: str | None) -> bool:
        """Store a job's result or error, and return whether that is what ended the job.

        The first answer wins, even one from an attempt that was taken for dead.
        """
        error = None if answer.status == 200 else answer.body.decode()
        state = "done" if error is None else "failed"
        with self._database.writing() as connection:
            which = jobs.c.id == job_id
            number = end_job(
                self._database, connection, which, state=state, error=error, progress=progress
            )
            if number is not None and error is None:
                connection.execute(insert(results), {"job": number, "body": answer.body})
        return number is not None

    def hand_back(self, job_id: str, holder: str) -> None:
        """Put a job back in the queue because its worker is shutting down.

        That is not the job's fault, so it costs the job no attempt.
        """
        with self._database.writing() as connection:
            self._requeue(connection, _held(job_id, holder), refund=1)

    def give_up(self, attempt: Attempt, reason: str) -> None:
        """End an attempt whose process died: requeue the job, or fail it if that was its last."""
        with self._database.writing() as connection:
            self._retry_or_fail(connection, _held(attempt.job_id, attempt.holder), reason)

    def give_up_silent(self, seconds: float) -> list[str]:
        """Give up the attempts that have been silent this long, and return their jobs' ids."""
        is_silent = _IS_RUNNING & (jobs.c.seen_at <= self._database.now() - seconds)
        with self._database.reading() as connection:
            silent = list(connection.execute(select(jobs.c.id).where(is_silent)).scalars())
        for job_id in silent:
            with self._database.writing() as connection:
                reason = "The process that was running the job stopped, or lost the database."
                self._retry_or_fail(connection, is_silent & (jobs.c.id == job_id), reason)
        return silent

    def _retry_or_fail(self, connection: Connection, which: ColumnElement[bool], why: str) -> None:
        error = WorkerDiedError(f"Its worker died in all {MOST_ATTEMPTS} attempts. The last: {why}")
        is_spent = jobs.c.attempts >= MOST_ATTEMPTS
        outcome = {"state": "failed", "error": to_json(error.to_dict()).decode()}
        end_job(self._database, connection, which & is_spent, **outcome)
        self._requeue(connection, which, refund=0)

    def _requeue(self, connection: Connection, which: ColumnElement[bool], refund: int) -> None:
        """Queue a running job again, and take `refund` off its count of attempts."""
        row = connection.execute(
            update(jobs)
            .where(which, _IS_RUNNING)
            .values(state="queued", attempts=jobs.c.attempts - refund)
            .values(holder=None, started_at=None, progress=None)
            .returning(jobs.c.id, jobs.c.priority)
        ).first()
        if row is not None:
            self._database.enqueue(connection, row.id, row.priority)
            self._database.announce(connection, row.id)
