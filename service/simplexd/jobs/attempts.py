"""The database operations with which a worker takes a queued job, keeps it, and ends it.

An attempt is one try at running a job. During an attempt, the worker has a lease: a temporary
reservation of the job. The worker renews the lease several times a second, and is presumed dead if
the lease expires.

Every method blocks. If a caller cannot tell whether a method's commit succeeded, it may safely call
the method again.
"""

from __future__ import annotations

from sqlalchemy import ColumnElement, Connection, bindparam, delete, func, insert, select, update

from simplexd.formats.json.reply import to_json
from simplexd.jobs.database import Database
from simplexd.jobs.ending import end_job
from simplexd.jobs.records import Attempt
from simplexd.jobs.tables import checkpoints, jobs, requests, turns
from simplexd.jobs.turns import CLAIMS, next_in_turn, note_turn
from simplexd.model.errors import WorkerDiedError
from simplexd.workers.frames import Answer

_IS_RUNNING = jobs.c.state == "running"
# For jobs from a release that stored neither.
_MOST_ATTEMPTS = func.coalesce(jobs.c.most_attempts, 3)
_LEASE_SECONDS = func.coalesce(jobs.c.lease_seconds, 6.0)
_HELD = (
    select(jobs.c.id, jobs.c.holder, requests.c.query)
    .add_columns(func.coalesce(requests.c.snapshot, requests.c.body), jobs.c.request_id)
    .add_columns(jobs.c.started_at - jobs.c.created_at, requests.c.terms, checkpoints.c.body)
    .add_columns(turns.c.most_running)
    .select_from(jobs.join(requests).outerjoin(checkpoints))
    .outerjoin(turns, turns.c.owner == jobs.c.owner)
    .where(_IS_RUNNING, jobs.c.holder == bindparam("holder"))
)


def _held(job_id: str, holder: str) -> ColumnElement[bool]:
    """Return the SQL condition that the job is still reserved by the worker with token `holder`."""
    return (jobs.c.id == job_id) & (jobs.c.holder == holder)


class Attempts:
    """The database transactions with which workers take queued jobs, keep them, and end them.

    A worker keeps a job by regularly renewing a lease, which is a temporary reservation of the job.
    """

    def __init__(self, database: Database, lease_seconds: float) -> None:
        self._database = database
        self._lease_seconds = lease_seconds

    def next_in_turn(self) -> str | None:
        """Return the id of the queued job that should run next, or None if no job can start."""
        with self._database.reading() as connection:
            return next_in_turn(connection)

    def start(self, holder: str) -> Attempt | None:
        """Mark the next queued job as running, and return the data needed to run it.

        Returns None if no job can run. `holder` is a token that identifies the worker's reservation
        of the job. If a running job already has this token, that job is returned instead, so the
        call is safe to repeat.
        """
        with self._database.writing() as connection:
            # Claims are serialised, so that each sees those before it, and no quota is exceeded.
            self._database.take_turn(connection, CLAIMS)
            is_held = _IS_RUNNING & (jobs.c.holder == holder)
            job_id = connection.scalar(select(jobs.c.id).where(is_held))
            while job_id is None and (candidate := next_in_turn(connection)) is not None:
                now = self._database.now()
                owner = connection.scalar(
                    update(jobs)
                    .where(jobs.c.id == candidate, jobs.c.state == "queued")
                    .values(state="running", attempts=jobs.c.attempts + 1, holder=holder)
                    .values(started_at=now, seen_at=now, lease_seconds=self._lease_seconds)
                    .returning(jobs.c.owner)
                )
                if owner is not None:
                    job_id = candidate
                    note_turn(connection, owner, started_at=now)
            if job_id is None:
                return None
            self._database.announce(connection, job_id)
        with self._database.reading() as connection:  # a long read, so outside the claims' lock
            row = connection.execute(_HELD, {"holder": holder}).first()
        return None if row is None else Attempt(*row)

    def renew(self, attempt: Attempt, progress: str | None) -> bool:
        """Extend a worker's lease (its temporary reservation of a job), and return True.

        `attempt` identifies the job and the lease. `progress`, the solve's latest progress report
        as JSON, is stored too. Returns False if the worker has lost the job, as when the job has
        been cancelled, deleted or given to another worker.
        """
        with self._database.writing() as connection:
            renewal = update(jobs).where(_held(attempt.job_id, attempt.holder))
            renewal = renewal.values(seen_at=self._database.now(), progress=progress)
            self._database.announce(connection, attempt.job_id)
            return connection.execute(renewal).rowcount > 0

    def save_checkpoint(self, attempt: Attempt, checkpoint: bytes) -> None:
        """Store `checkpoint`, the solver state from which the job can resume, replacing any other.

        Does nothing if the job is no longer reserved for `attempt`, as when it has been cancelled
        or given to another worker.
        """
        with self._database.writing() as connection:
            renewal = update(jobs).where(_held(attempt.job_id, attempt.holder))
            number = connection.scalar(
                renewal.values(seen_at=self._database.now()).returning(jobs.c.number)
            )
            if number is not None:
                connection.execute(delete(checkpoints).where(checkpoints.c.job == number))
                connection.execute(insert(checkpoints), {"job": number, "body": checkpoint})

    def finish(self, attempt: Attempt, answer: Answer, progress: str | None) -> bool:
        """Store a job's result or error, and return whether this call ended the job.

        A job can be run more than once, if a worker's lease (its temporary reservation of the job)
        expires. The first result to arrive is stored, whichever run produced it. An error is stored
        only if `attempt` still holds the lease, since the fault may lie with that worker's machine
        rather than with the job.
        """
        error = None if answer.status == 200 else answer.body.decode()
        state, result = ("done", answer.body) if error is None else ("failed", None)
        with self._database.writing() as connection:
            which = _held(attempt.job_id, attempt.holder) if error else jobs.c.id == attempt.job_id
            return end_job(
                self._database,
                connection,
                which,
                result,
                state=state,
                error=error,
                progress=progress,
            )

    def hand_back(self, holder: str) -> None:
        """Put the job leased to `holder` back in the queue, because its worker is shutting down.

        The interrupted run is not the job's fault, so it does not count against the job's limit on
        attempts.
        """
        with self._database.writing() as connection:
            self._requeue(connection, jobs.c.holder == holder, refund=1)

    def give_up(self, attempt: Attempt, reason: str) -> None:
        """End an attempt whose solver process died, and put the job back in the queue.

        If the job has used all of its allowed attempts, it is marked as failed instead.
        """
        with self._database.writing() as connection:
            self._retry_or_fail(connection, _held(attempt.job_id, attempt.holder), reason)

    def give_up_silent(self, are_all_dead: bool = False) -> list[str]:
        """Requeue the running jobs whose workers seem to have died, and return the jobs' ids.

        A worker is presumed dead if it has not renewed its lease (its temporary reservation of the
        job) in time. If `are_all_dead` is true, every worker is presumed dead. A job that has used
        all of its allowed attempts is marked as failed instead, and its id is also returned.
        """
        is_silent = _IS_RUNNING
        if not are_all_dead:
            is_silent &= jobs.c.seen_at <= self._database.now() - _LEASE_SECONDS
        with self._database.reading() as connection:
            silent = list(connection.execute(select(jobs.c.id).where(is_silent)).scalars())
        for job_id in silent:
            with self._database.writing() as connection:
                reason = "The process that was running the job stopped, or lost the database."
                self._retry_or_fail(connection, is_silent & (jobs.c.id == job_id), reason)
        return silent

    def _retry_or_fail(self, connection: Connection, which: ColumnElement[bool], why: str) -> None:
        attempts = connection.scalar(select(jobs.c.attempts).where(which))
        error = WorkerDiedError(f"Its worker died in all {attempts} attempts. The last: {why}")
        is_spent = jobs.c.attempts >= _MOST_ATTEMPTS
        document = to_json(error.to_dict()).decode()
        end_job(self._database, connection, which & is_spent, state="failed", error=document)
        self._requeue(connection, which, refund=0)

    def _requeue(self, connection: Connection, which: ColumnElement[bool], refund: int) -> None:
        """Put the running job that the SQL condition `which` selects back in the queue.

        `refund` is subtracted from the number of attempts that the job has used. For example, 1
        means that the interrupted run does not count towards the job's limit on attempts.
        """
        row = connection.execute(
            update(jobs)
            .where(which, _IS_RUNNING)
            .values(state="queued", attempts=jobs.c.attempts - refund)
            .values(holder=None, started_at=None, progress=None)
            .returning(jobs.c.id)
        ).first()
        if row is not None:
            self._database.enqueue(connection, row.id)
            self._database.announce(connection, row.id)
