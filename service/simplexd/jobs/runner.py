"""Taking one job from the queue, running it on this process's pool, and storing its outcome.

The dispatchers for SQLite and for PostgreSQL both use this.
"""

from __future__ import annotations

import asyncio
import logging
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import orjson

from simplexd.formats.body.reader import Body
from simplexd.jobs.access import Access
from simplexd.jobs.attempts import Attempts
from simplexd.jobs.changes import QUEUE, Changes
from simplexd.jobs.models.service import Models
from simplexd.jobs.records import Attempt
from simplexd.jobs.terms import read_terms
from simplexd.model.errors import NotReadyError, SimplexdError, WorkerDiedError
from simplexd.model.result import Progress
from simplexd.operations.metrics import Metrics
from simplexd.operations.settings import Settings
from simplexd.workers.actions import RunJob
from simplexd.workers.answers import error_answer
from simplexd.workers.frames import Answer, Task
from simplexd.workers.pool import Lease, Pool

logger = logging.getLogger("simplexd.jobs")

# Renewing the lease also publishes progress and finds out about a cancellation.
_FIRST_RENEWAL_SECONDS = 0.05
_RENEWAL_SECONDS = 0.2
_HAND_BACK_SECONDS = 5.0  # the longest that a shutdown waits for the database to take a job back
_CHECKPOINT_SECONDS = 2.0  # and, before that, for the job's last checkpoint
_NOBODY = "-"  # the owner of no model


@dataclass
class Runner:
    """Takes a job from the queue, solves it on the worker pool, and stores the outcome.

    During the solve it keeps renewing its lease (its temporary reservation of the job in the
    database), so that no other worker takes the job over.
    """

    settings: Settings
    pool: Pool
    attempts: Attempts
    access: Access
    changes: Changes
    metrics: Metrics
    models: Models
    # Claims can be held up by another machine's, and must leave threads for renewing leases.
    _one_claim: asyncio.Lock = field(default_factory=asyncio.Lock)

    async def run(self, started: asyncio.Event | None = None) -> None:
        """Wait for a free solver process, then take the next queued job, if any, and run it.

        The event `started` is set once a job has been taken from the queue, or none was found.
        Cancelling this coroutine puts the job back in the queue.
        """
        holder = secrets.token_hex(8)
        async with self.pool.lease("job") as lease:
            claiming = asyncio.create_task(self._claim(holder))
            attempt = None
            try:
                attempt = await asyncio.shield(claiming)
                if started is not None:
                    started.set()
                if attempt is not None:
                    await self._attempt(attempt, lease)
            except asyncio.CancelledError:
                with suppress(NotReadyError, TimeoutError):  # else its lease will run out
                    async with asyncio.timeout(_HAND_BACK_SECONDS):
                        await claiming
                        await self.access.call(partial(self.attempts.hand_back, holder))
                raise
            finally:
                if attempt is not None:
                    self.changes.tell(attempt.job_id, QUEUE)

    async def _claim(self, holder: str) -> Attempt | None:
        async with self._one_claim:
            return await self.access.retry_until_done(partial(self.attempts.start, holder))

    async def _attempt(self, attempt: Attempt, lease: Lease) -> None:
        """Solve the job of `attempt` on the solver process that `lease` reserves.

        The solve is abandoned if this worker stops holding the job in the database, as when the job
        is cancelled or given to another worker.
        """
        self.changes.tell(attempt.job_id)
        self.metrics.record_wait("job", attempt.waited_seconds)
        _log("Job started", attempt)
        lease.may_hold_cores = attempt.most_running is None  # a quota is to keep workers free
        latest = _Latest()
        working = asyncio.create_task(self._work(attempt, lease, latest))
        renewing = asyncio.create_task(self._renew_while_held(attempt, latest))
        saving = asyncio.create_task(self._save_checkpoints(attempt, latest))
        try:
            await asyncio.wait((working, renewing), return_when=asyncio.FIRST_COMPLETED)
        except asyncio.CancelledError:
            if lease.running is not None and not lease.running.done():
                await self._take_last_checkpoint(lease, latest, working)
            raise
        finally:
            for task in (working, renewing, saving):
                task.cancel()
        await asyncio.wait((working,))
        if working.cancelled():
            _log("Job let go", attempt)
        else:
            working.result()

    async def _work(self, attempt: Attempt, lease: Lease, latest: _Latest) -> None:
        """Solve the job on the solver process that `lease` reserves, and store the result or error.

        If the process dies, the job is queued again, or is marked as failed if it has no attempts
        left. `latest` receives the solve's progress reports and checkpoints.
        """
        answer = await lease.run(self._task_for(attempt), latest)
        if answer.verdict == WorkerDiedError.kind:
            reason = orjson.loads(answer.body)["detail"]
            _log("Job attempt died", attempt, reason=reason)
            await self.access.retry_until_done(lambda: self.attempts.give_up(attempt, reason))
            return
        if answer.verdict == NotReadyError.kind:  # the pool has stopped, which is no job's outcome
            await self.access.retry_until_done(partial(self.attempts.hand_back, attempt.holder))
            return
        _log("Job ended", attempt, verdict=answer.verdict)
        try:
            await self._store(attempt, answer, latest)
        except SimplexdError as refusal:
            await self._store(attempt, error_answer(refusal), latest)

    def _task_for(self, attempt: Attempt) -> Task:
        terms = read_terms(attempt.terms, self.settings)
        return Task(
            RunJob(terms.sizes, self.settings.checkpoint_seconds, len(attempt.data)),
            attempt.query,
            Body(attempt.data + (attempt.checkpoint or b"")),
            terms.time_limit,
            terms.max_time_limit,
            self.models.source(_NOBODY),  # a job holds its own model, and only returns a basis
        )

    async def _save_checkpoints(self, attempt: Attempt, latest: _Latest) -> None:
        """Write each checkpoint that arrives in `latest` to the database, until cancelled.

        A checkpoint is solver state from which the job could resume. If several arrive during one
        write, only the newest is written next.
        """
        while True:
            await latest.has_checkpoint.wait()
            latest.has_checkpoint.clear()
            with suppress(SimplexdError):  # the solve goes on, and there will be another
                await self.access.call(
                    partial(self.attempts.save_checkpoint, attempt, latest.checkpoint)
                )
                self.metrics.checkpoints.inc()
            if not latest.has_checkpoint.is_set():
                latest.is_saved.set()

    async def _take_last_checkpoint(
        self, lease: Lease, latest: _Latest, working: asyncio.Task[None]
    ) -> None:
        """Ask the solver process for a final checkpoint before a shutdown, and wait briefly.

        The wait ends when a checkpoint has been stored, when `working` (the task that solves the
        job) ends, or after a short timeout.
        """
        latest.is_saved.clear()
        lease.process.ask_for_checkpoint()
        saved = asyncio.create_task(latest.is_saved.wait())
        try:
            await asyncio.wait(
                (saved, working), timeout=_CHECKPOINT_SECONDS, return_when=asyncio.FIRST_COMPLETED
            )
        finally:
            saved.cancel()

    async def _store(self, attempt: Attempt, answer: Answer, latest: _Latest) -> None:
        await self.access.retry_until_done(
            lambda: self.attempts.finish(attempt, answer, latest.progress)
        )

    async def _renew_while_held(self, attempt: Attempt, latest: _Latest) -> None:
        """Keep renewing this worker's lease (its temporary reservation of the job).

        Returns once the job is no longer reserved for `attempt`, as when it has been cancelled. If
        the database is down, the renewal is retried until the database is back, and the solve goes
        on meanwhile.
        """
        await asyncio.sleep(_FIRST_RENEWAL_SECONDS)
        while await self.access.retry_until_done(
            lambda: self.attempts.renew(attempt, latest.progress)
        ):
            self.changes.tell(attempt.job_id)
            await asyncio.sleep(_RENEWAL_SECONDS)


class _Latest:
    """Holds a running solve's newest progress report and checkpoint until they are stored.

    The report is JSON. The checkpoint is the solver state from which the solve could resume.
    """

    def __init__(self) -> None:
        self.progress: str | None = None
        self.checkpoint = b""
        self.has_checkpoint = asyncio.Event()
        self.is_saved = asyncio.Event()

    def note_progress(self, progress: Progress) -> None:
        self.progress = orjson.dumps(progress).decode()

    def note_checkpoint(self, checkpoint: bytes) -> None:
        self.checkpoint = checkpoint
        self.has_checkpoint.set()


def _log(message: str, attempt: Attempt, **details: str) -> None:
    logger.info(message, extra={"job": attempt.job_id, "request_id": attempt.request_id, **details})
