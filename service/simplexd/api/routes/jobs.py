"""The HTTP routes for jobs: solves that are stored in the database and run in the background."""

from __future__ import annotations

import asyncio
import hashlib
import math
from collections.abc import AsyncIterator
from contextlib import aclosing, suppress
from typing import Annotated

from fastapi import APIRouter, Header, Query, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import Field

from simplexd.api.bodies import receive_model
from simplexd.api.budget import allowance_of
from simplexd.api.errors import json_response, respond
from simplexd.api.hang_ups import while_connected
from simplexd.api.parameters import Paging, Parameters, split_query, without_null
from simplexd.api.schema import replies
from simplexd.api.schema.openapi import model_request, problems, reply
from simplexd.api.service import service_of, tenant_of
from simplexd.api.tables import table_response, wants_table
from simplexd.formats.json.reply import to_json
from simplexd.jobs.records import StoredJob, Submission
from simplexd.model.errors import (
    InvalidOptionError,
    NotFoundError,
    NotReadyError,
    QueueFullError,
    TooLargeError,
)
from simplexd.model.limits import LARGEST_VALUE
from simplexd.model.result import Job, JobState
from simplexd.operations.settings import Settings
from simplexd.workers.actions import CheckJob
from simplexd.workers.frames import Task

router = APIRouter(prefix="/v1/jobs", tags=["Jobs"], responses=problems(401, 422, 503))

LONGEST_WAIT = 600.0
_EVENT_STREAM = "text/event-stream"
_KEEP_ALIVE = b": waiting\n\n"
_ROOM_SECONDS = 0.5  # between a stream's tries to find room for a large result
_LOOKS_PER_KEEP_ALIVE = 10  # a quiet stream gets a comment this often, so that it is not timed out


class Placing(Parameters):
    priority: Annotated[int, Field(ge=-(2**31), lt=2**31)] = 0
    """Among the caller's own jobs, higher runs first."""
    callback: Annotated[str, Field(max_length=2000)] = ""
    """A URL to post the ended job to, signed. Its host must be one that the service lists."""


class Waiting(Parameters):
    wait: Annotated[float, Field(ge=0, allow_inf_nan=False)] = 0
    """Wait up to this many seconds, and at most 600, for the job to end."""


class Listing(Paging):
    state: Annotated[JobState | None, Field(json_schema_extra=without_null)] = None


@router.post(
    "",
    status_code=202,
    responses=reply(Job, 202) | problems(400, 404, 408, 409, 412, 413, 429),
    openapi_extra=model_request(Placing),
)
async def submit_job(
    request: Request,
    idempotency_key: Annotated[
        str,
        Header(max_length=500, description="A repeat of this request then gives the same job."),
    ] = "",
) -> Response:
    """Validate a model and queue a job to solve it. The reply is sent once the job is on disk."""
    service = service_of(request)
    settings = service.settings
    received = await receive_model(request, is_job=True)
    placing, query = split_query(received.query, Placing)
    priority, callback = placing.priority, _callback(settings, placing.callback)
    if len(received.sent) > LARGEST_VALUE:
        raise TooLargeError(
            f"A job's body is stored in at most {LARGEST_VALUE:,} bytes; compress it."
        )
    time_limits = settings.job_time_limit, settings.max_job_time_limit
    task = Task(
        CheckJob(),
        query,
        received.body,
        *time_limits,
        models=service.models_for(request, received.body),
    )
    checked = await service.perform(task, request, "read")
    submission = Submission(
        tenant=tenant_of(request),
        name=b"".join(checked.parts),
        callback=callback,
        priority=priority,
        query=query,
        body=received.sent,
        snapshot=checked.body or None,
        fingerprint=_digest(f"{received.digest} {priority} {query}{callback or ''}"),
        idempotency_key=_digest(idempotency_key) if idempotency_key else None,
        request_id=request.scope["request_id"],
    )
    if checked.status == 200:
        job = await service.jobs.submit(submission)
    elif idempotency_key and (earlier := await service.jobs.repeated_by(submission)):
        job = earlier  # its stored model has since changed or gone
    else:
        return respond(checked, request.scope)
    job = await _whole(request, job)
    return json_response(job.document(), 202, Location=f"{settings.root_path}/v1/jobs/{job.id}")


def _callback(settings: Settings, url: str) -> str | None:
    try:
        return str(settings.callback_hosts().admit(url)) if url else None
    except ValueError as error:
        raise InvalidOptionError.at("query.callback", str(error)) from None


async def _whole(request: Request, job: StoredJob) -> StoredJob:
    """Return `job` with its result, reading the result from the database if not yet loaded.

    A large result is not loaded along with its job. Before reading one, this reserves room for two
    copies of it in the server's memory budget, and raises QueueFullError if there is none.
    """
    if job.result is not None or not job.result_bytes:
        return job
    allowance_of(request.scope).cover(2 * job.result_bytes)
    return await service_of(request).jobs.with_result(job)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


@router.get("", responses=reply(replies.JobPage))
async def list_jobs(request: Request, given: Annotated[Listing, Query()]) -> Response:
    """The caller's jobs, newest first, without their results."""
    owner = tenant_of(request).owner
    found = await service_of(request).jobs.newest(
        owner, given.state, given.before(), given.limit + 1
    )
    page, cursor = given.page_of(found)
    return json_response({"jobs": [job.summary() for job in page], "next_cursor": cursor})


@router.get("/{id}", responses=reply(Job) | problems(404, 429))
async def get_job(request: Request, id: str, given: Annotated[Waiting, Query()]) -> Response:
    """Get a job. If the job is done, the reply includes its result.

    With the header `Accept: text/csv`, a job that is done gives just its result, as a CSV table.
    """
    waiting = service_of(request).jobs.wait(tenant_of(request), id, min(given.wait, LONGEST_WAIT))
    job = await _whole(request, await while_connected(request.receive, waiting))
    if job.result is not None and wants_table(request):
        return await table_response(request, job.result)
    return json_response(job.document(), Vary="Accept")


@router.post("/{id}/cancel", responses=reply(Job) | problems(404, 429))
async def cancel_job(request: Request, id: str) -> Response:
    """Cancel a job, and return it. A job that has already ended is left unchanged."""
    job = await service_of(request).jobs.cancel(tenant_of(request).owner, id)
    return json_response((await _whole(request, job)).document())


@router.delete("/{id}", status_code=204, responses=problems(404))
async def delete_job(request: Request, id: str) -> None:
    """Delete a job and its result, stopping the job if it has not ended."""
    await service_of(request).jobs.delete(tenant_of(request).owner, id)


@router.get(
    "/{id}/events",
    response_class=StreamingResponse,
    responses={200: {"content": {_EVENT_STREAM: {}}}, **problems(404, 429)},
)
async def follow_job(request: Request, id: str) -> Response:
    """Stream a job's updates as server-sent events, until the job ends.

    There are three types of event. A `state` event holds the job without its result, and is sent at
    the start and whenever the job's state changes. A `progress` event holds the solver's phase,
    iteration count and objective value. A `result` event holds the job's result, and comes last.
    """
    sightings = service_of(request).jobs.follow(tenant_of(request), id, math.inf)
    first = await anext(sightings)  # so that a refusal has its own status

    async def events() -> AsyncIterator[bytes]:
        told, quiet_looks = first, 0
        # The stream just ends if the job is deleted or the store is lost; a new request says which.
        with suppress(NotFoundError, NotReadyError):
            async with aclosing(sightings):
                if request.scope.get("is_head"):
                    return
                yield _news(first, None)
                async for job in sightings:
                    news = _news(job, told)
                    told = job
                    quiet_looks = 0 if news else quiet_looks + 1
                    if news or quiet_looks % _LOOKS_PER_KEEP_ALIVE == 0:
                        yield news or _KEEP_ALIVE
            while told.result_bytes and told.result is None:
                try:
                    told = await _whole(request, told)
                except QueueFullError:
                    yield _KEEP_ALIVE
                    await asyncio.sleep(_ROOM_SECONDS)
            if told.result is not None:
                yield b"event: result\ndata: %b\n\n" % told.result

    headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
    return StreamingResponse(events(), headers=headers, media_type=_EVENT_STREAM)


def _news(job: StoredJob, told: StoredJob | None) -> bytes:
    """Return, as bytes, the server-sent events that bring a client up to date on `job`.

    `told` is the job as it was last reported to the client, or None at the start of the stream. A
    `state` event is included if the job's state or number of attempts has changed. A `progress`
    event is included if the job is running and has a new progress report.
    """
    events = []
    if told is None or (job.state, job.attempts) != (told.state, told.attempts):
        events.append((b"state", to_json(job.summary())))
    if job.state == "running" and job.progress and (told is None or job.progress != told.progress):
        events.append((b"progress", job.progress.encode()))
    return b"".join(b"event: %b\ndata: %b\n\n" % event for event in events)
