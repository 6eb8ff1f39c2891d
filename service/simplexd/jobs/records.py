"""A job as the store returns it, and as a reply shows it."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import orjson

from simplexd.model.result import JobState

UNFINISHED = ("queued", "running")
MOST_ATTEMPTS = 3


@dataclass(frozen=True, slots=True)
class Submission:
    owner: str
    priority: int
    query: str
    body: bytes
    fingerprint: str
    idempotency_key: str | None
    request_id: str


@dataclass(frozen=True, slots=True)
class StoredJob:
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
    result: bytes | None = None

    @property
    def has_ended(self) -> bool:
        return self.state not in UNFINISHED

    def summary(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "state": self.state,
            "priority": self.priority,
            "attempts": self.attempts,
            "created_at": _timestamp(self.created_at),
            "started_at": _timestamp(self.started_at),
            "finished_at": _timestamp(self.finished_at),
            "progress": _embedded(self.progress),
            "error": _embedded(self.error),
        }

    def document(self) -> dict[str, Any]:
        return self.summary() | {"result": _embedded(self.result)}


@dataclass(frozen=True, slots=True)
class Attempt:
    """A worker's hold on a job."""

    job_id: str
    holder: str
    query: str
    body: bytes
    request_id: str
    waited_seconds: float


def _timestamp(seconds: float | None) -> str | None:
    if seconds is None:
        return None
    moment = datetime.fromtimestamp(seconds, UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _embedded(stored_json: str | bytes | None) -> orjson.Fragment | None:
    return None if stored_json is None else orjson.Fragment(stored_json)
