"""The messages between the pool and a solver process: a kind, a small JSON header, and a body."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import orjson

from simplexd.formats.body.reader import Body

# The kind, then the lengths of the header and the body.
PREFIX = struct.Struct("!BIQ")


class Kind(IntEnum):
    TASK = 1
    CANCEL = 2
    READY = 3
    PROGRESS = 4
    ANSWER = 5
    PART = 6


def frame_head(kind: Kind, header: Any = None, body_length: int = 0) -> bytes:
    """All of a frame but its body, which may be too large to copy."""
    encoded = orjson.dumps(header)
    return PREFIX.pack(kind, len(encoded), body_length) + encoded


@dataclass(slots=True)
class Task:
    """A request that has been received. Parsing it is the solver process's work."""

    action: str
    query: str
    body: Body
    default_time_limit: float
    max_time_limit: float
    arguments: Sequence[Any] = ()

    def header(self) -> list[Any]:
        """All of the task but its body's data, for a frame."""
        body, limits = self.body, (self.default_time_limit, self.max_time_limit)
        return [self.action, self.query, body.warnings, body.cuts, *limits, self.arguments]

    @classmethod
    def from_frame(cls, header: list[Any], data: bytes) -> Task:
        action, query, warnings, cuts, *rest = header
        return cls(action, query, Body(data, warnings, cuts), *rest)


# Solving this once loads and prepares all that the first real request would wait for.
WARM_UP = Task("solve", "seed=0", Body(b'{"problem":{"c":[-1],"A_ub":[[1]],"b_ub":[1]}}'), 60, 60)


@dataclass(slots=True)
class Answer:
    """A reply ready to send. `verdict` is the result's status, or the kind of error.

    `parts` are what the process sent ahead, and so are there even if it then died.
    """

    status: int
    body: bytes
    verdict: str
    media_type: str = "application/json"
    parts: Sequence[bytes] = ()
