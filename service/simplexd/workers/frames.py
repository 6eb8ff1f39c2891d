"""The messages between the pool and a solver process: a kind, a small JSON header, and a body."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import orjson

# The kind, then the lengths of the header and the body.
PREFIX = struct.Struct("!BIQ")


class Kind(IntEnum):
    TASK = 1
    CANCEL = 2
    READY = 3
    PROGRESS = 4
    ANSWER = 5


def frame_head(kind: Kind, header: Any = None, body_length: int = 0) -> bytes:
    """All of a frame but its body, which may be too large to copy."""
    encoded = orjson.dumps(header)
    return PREFIX.pack(kind, len(encoded), body_length) + encoded


@dataclass(slots=True)
class Task:
    """A request as it arrived. Reading it is the solver process's work."""

    action: str
    query: str
    body: bytes
    default_time_limit: float
    max_time_limit: float
    arguments: Sequence[Any] = ()


# Solving this once loads and prepares all that the first real request would wait for.
WARM_UP = Task("solve", "", b'{"problem":{"c":[-1],"A_ub":[[1]],"b_ub":[1]}}', 60, 60)


@dataclass(slots=True)
class Answer:
    """A reply ready to send. `verdict` is the result's status, or the kind of error."""

    status: int
    body: bytes
    verdict: str
    media_type: str = "application/json"
