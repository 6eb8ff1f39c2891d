"""The data classes for submitted, stored and running jobs.

This module also converts a stored job to the JSON object that the API returns.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import orjson

from simplexd.formats.json.records import Shape, shapes_of
from simplexd.model.errors import SimplexdError
from simplexd.model.result import Job, JobState, Progress
from simplexd.operations.tenants import Tenant

UNFINISHED = ("queued", "running")


@dataclass(frozen=True, slots=True)
class Submission:
    """Everything that is stored for a newly submitted job.

    `body` is the model as it was sent. `snapshot` is the parsed request in binary form, or None if
    that is too large. `fingerprint` is a hash of the request, which tells whether a repeated
    idempotency key comes with the same request.
    """

    tenant: Tenant
    name: bytes
    callback: str | None
    priority: int
    query: str
    body: bytes
    snapshot: bytes | None
    fingerprint: str
    idempotency_key: str | None
    request_id: str


@dataclass(frozen=True, slots=True)
class StoredJob:
    """A job as read from the database. `progress`, `error` and `result` hold serialised JSON.

    A large result is not read along with the job. In that case `result` is None, `result_bytes`
    gives the result's size, and the result must be fetched separately.
    """

    number: int
    id: str
    state: JobState
    priority: int
    attempts: int
    created_at: float
    started_at: float | None
    finished_at: float | None
    progress: str | None
    error: str | None
    name: bytes | None
    result_bytes: int | None = None
    result: bytes | None = None

    @property
    def has_ended(self) -> bool:
        return self.state not in UNFINISHED

    def summary(self) -> dict[str, Any]:
        """Return the job's JSON object for an API reply, without its result."""
        summary = {name: write(getattr(self, name)) for name, write in _SUMMARY.items()}
        return summary if self.name is None else summary | {"name": self.name.decode()}

    def document(self) -> dict[str, Any]:
        """Return the job's JSON object for an API reply, with its result."""
        return self.summary() | {"result": _embedded(self.result)}


@dataclass(frozen=True, slots=True)
class Attempt:
    """One try by a worker at running a job, with everything needed to solve the job.

    `holder` is the random token that identifies the worker's lease (its temporary reservation of
    the job). `data` is the parsed request in binary form if that was stored, and otherwise the HTTP
    body as it was sent.
    """

    job_id: str
    holder: str
    query: str
    data: bytes
    request_id: str
    waited_seconds: float
    terms: str | None
    checkpoint: bytes | None
    most_running: int | None  # its owner's quota


def timestamp(seconds: float | None) -> str | None:
    """Format seconds since the epoch as an ISO 8601 time in UTC. None stays None."""
    if seconds is None:
        return None
    moment = datetime.fromtimestamp(seconds, UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _embedded(stored_json: str | bytes | None) -> orjson.Fragment | None:
    """Wrap stored JSON so that it goes into a reply without being parsed."""
    return None if stored_json is None else orjson.Fragment(stored_json)


def _writer(shape: Shape) -> Callable[[Any], Any]:
    """Return the function that converts a job field's database value to its value in a reply.

    `shape` describes the field's type. A time is stored as seconds since the epoch, and becomes an
    ISO 8601 string. A progress report or an error is stored as JSON, which is embedded unparsed.
    Any other value is unchanged.
    """
    if shape.python_type is datetime:
        return timestamp
    return _embedded if shape.python_type in (Progress, SimplexdError) else lambda value: value


_SUMMARY = {
    shape.name: _writer(shape) for shape in shapes_of(Job) if shape.name not in ("result", "name")
}
