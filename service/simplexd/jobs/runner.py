"""Running one job on this process's pool, from its claim to its outcome, for either dispatcher."""

from __future__ import annotations

import asyncio
import logging
import secrets
from contextlib import suppress
from dataclasses import dataclass

import orjson

from simplexd.formats.body.reader import Body
from simplexd.jobs.access import Access
from simplexd.jobs.attempts import Attempts
from simplexd.jobs.changes import QUEUE, Changes
from simplexd.jobs.models.service import Models
from simplexd.jobs.records import Attempt
from simplexd.model.errors import NotReadyError, WorkerDiedError
from simplexd.model.result import Progress
from simplexd.operations.metrics import Metrics
from simplexd.operations.settings import Settings
from simplexd.workers.frames import Answer, Task
from simplexd.workers.pool import Lease, Pool

logger = logging.getLogger("simplexd.jobs")

# Renewing the lease also publishes progress and finds out about a cancellation.
_FIRST_RENEWAL_SECONDS = 0.05
_RENEWAL_SECONDS = 0.2
_HAND_BACK_SECONDS = 5.0  # the longest that a shutdown waits for the database to take a job back
_NOBODY = "-"  # the owner of no model


@dataclass
class Runner:
    """Claims a job, solves it on the pool while renewing its lease, and stores the outcome."""

    settings: Settings
    pool: Pool
    attempts: Attempts
    access: Access
    changes: Changes
    metrics: Metrics
    models: Models

    async def run(self, job_id: str | None, started: asyncio.Event | None = None) -> None:
        """Run that job, or else the next in turn, once a process is free.

        `started` is set when the job has been claimed. Cancelling hands the job back.
        """
        holder = secrets.token_hex(8)
        async with self.pool.lease("job") as lease:
            chosen = job_id or await self.access.insist(self.attempts.next_in_turn)
            if chosen is None:
                return
            claiming = asyncio.create_task(
                self.access.insist(lambda: self.attempts.start(chosen, holder))
            )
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
                        await self.access.call(lambda: self.attempts.hand_back(chosen, holder))
                raise
            finally:
                self.changes.tell(chosen)

    async def _attempt(self, attempt: Attempt, lease: Lease) -> None:
        """Solve a claimed job, and abandon the solve if the lease on the job is lost."""
        self.changes.tell(attempt.job_id)
        self.metrics.record_wait("job", attempt.waited_seconds)
        _log("Job started", attempt)
        latest = _LatestProgress()
        working = asyncio.create_task(self._work(attempt, lease, latest))
        renewing = asyncio.create_task(self._renew_while_held(attempt, latest))
        try:
            await asyncio.wait((working, renewing), return_when=asyncio.FIRST_COMPLETED)
        finally:
            working.cancel()
            renewing.cancel()
        await asyncio.wait((working,))
        if working.cancelled():
            _log("Job let go", attempt)
        else:
            working.result()

    async def _work(self, attempt: Attempt, lease: Lease, latest: _LatestProgress) -> None:
        """Solve the job and store its answer, or give the attempt up if the process died."""
        settings = self.settings
        limits = settings.job_time_limit, settings.max_job_time_limit
        models = self.models.source(_NOBODY)  # a job holds its own model, and only returns a basis
        task = Task("job", attempt.query, Body(attempt.data), *limits, models=models)
        answer = await lease.run(task, latest.note)
        if answer.verdict == WorkerDiedError.kind:
            reason = orjson.loads(answer.body)["detail"]
            _log("Job attempt died", attempt, reason=reason)
            await self.access.insist(lambda: self.attempts.give_up(attempt, reason))
            self.changes.tell(QUEUE)
        else:
            _log("Job ended", attempt, verdict=answer.verdict)
            await self._store(attempt, answer, latest)

    async def _store(self, attempt: Attempt, answer: Answer, latest: _LatestProgress) -> None:
        await self.access.insist(lambda: self.attempts.finish(attempt.job_id, answer, latest.text))

    async def _renew_while_held(self, attempt: Attempt, latest: _LatestProgress) -> None:
        """Keep renewing the lease, and return once the job is no longer ours.

        An outage of the database is waited out, so it does not stop the solve.
        """
        await asyncio.sleep(_FIRST_RENEWAL_SECONDS)
        while await self.access.insist(lambda: self.attempts.renew(attempt, latest.text)):
            self.changes.tell(attempt.job_id)
            await asyncio.sleep(_RENEWAL_SECONDS)


class _LatestProgress:
    """Holds a solve's latest progress as JSON, for the next renewal to store."""

    def __init__(self) -> None:
        self.text: str | None = None

    def note(self, progress: Progress) -> None:
        self.text = orjson.dumps(progress).decode()


def _log(message: str, attempt: Attempt, **details: str) -> None:
    logger.info(message, extra={"job": attempt.job_id, "request_id": attempt.request_id, **details})
