"""The messages between the pool and a solver process: a kind, a small JSON header, and a body."""

from __future__ import annotations

import signal
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import orjson

from simplexd.formats.body.reader import Body
from simplexd.workers.actions import ACTIONS, Action, Solve
from simplexd.workers.history import ModelSource

# The kind, then the lengths of the header and the body.
PREFIX = struct.Struct("!BIQ")
CHECKPOINT_SIGNAL = signal.SIGUSR1  # asks for a CHECKPOINT; a frame would cancel the solve instead


class Kind(IntEnum):
    """The type of a message between the process pool and one of its solver processes.

    The pool sends TASK (work to do), CANCEL (abandon that work), CORES (how many CPU cores the task
    may use) and HISTORY (data to update a cached copy of a stored model). The solver process sends
    all the other types.
    """

    TASK = 1
    CANCEL = 2
    READY = 3
    PROGRESS = 4
    ANSWER = 5
    PART = 6
    WANT_CORES = 7
    CORES = 8
    WANT_HISTORY = 9
    HISTORY = 10
    BASIS = 11
    CHECKPOINT = 12


def frame_head(kind: Kind, header: Any = None, body_length: int = 0) -> bytes:
    """Encode the start of a message between the pool and a solver process.

    The bytes returned hold the message's kind, the lengths of its header and body, and then the
    header as JSON. The caller sends the body separately, which avoids copying it.
    """
    encoded = orjson.dumps(header)
    return PREFIX.pack(kind, len(encoded), body_length) + encoded


@dataclass(slots=True)
class Task:
    """A unit of work for a solver process: an action, and the HTTP query and body to apply it to.

    `models` gives access to the API caller's stored models. This field stays in the parent process.
    During the task, the solver process may ask the parent to load a model or to save a basis, and
    the parent uses `models` to do so.
    """

    action: Action
    query: str
    body: Body
    default_time_limit: float
    max_time_limit: float
    models: ModelSource | None = None

    def header(self) -> list[Any]:
        """Return the task as a JSON-ready message header. The body's bytes are sent separately."""
        body, limits = self.body, (self.default_time_limit, self.max_time_limit)
        action = type(self.action).__name__, vars(self.action)
        return [*action, self.query, body.warnings, body.cuts, *limits]

    @classmethod
    def from_frame(cls, header: list[Any], data: bytes) -> Task:
        """Rebuild a task from a received message: its decoded JSON header and its body's bytes."""
        kind, arguments, query, warnings, cuts, *time_limits = header
        return cls(ACTIONS[kind](**arguments), query, Body(data, warnings, cuts), *time_limits)


# Solving this once loads and prepares all that the first real request would wait for.
WARM_UP = Task(Solve(), "seed=0", Body(b'{"problem":{"c":[-1],"A_ub":[[1]],"b_ub":[1]}}'), 60, 60)


@dataclass(slots=True)
class Answer:
    """The outcome of a task, as an HTTP status and body that are ready to send.

    `verdict` is a short label: the solve's status, such as "optimal", or the kind of error.

    `parts` holds extra output that is separate from the body. An example is the replies to a
    batch's requests, which the solver process sends one group at a time. Parts already sent are
    kept even if the process then dies.
    """

    status: int
    body: bytes
    verdict: str
    media_type: str = "application/json"
    parts: Sequence[bytes] = ()
