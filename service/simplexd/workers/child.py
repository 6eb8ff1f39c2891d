"""The program of a solver process: `python -m simplexd.workers.child SOCKET PARENT LIMITS`.

SOCKET is the file descriptor of the socket to the pool, PARENT is the parent's process id, and
LIMITS holds the resource limits as JSON.
"""

from __future__ import annotations

import ctypes
import gc
import os
import select
import signal
import socket
import sys
import time
import traceback
from contextlib import suppress
from functools import partial
from typing import Any

import orjson

from simplexd.model.errors import SimplexdError, error_from
from simplexd.model.limits import Limits
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Progress
from simplexd.solving.checkpointing import Checkpointing
from simplexd.solving.run import Watch
from simplexd.workers.answers import error_answer
from simplexd.workers.frames import (
    CHECKPOINT_SIGNAL,
    PREFIX,
    WARM_UP,
    Answer,
    Kind,
    Task,
    frame_head,
)
from simplexd.workers.history import CachedVersion, History
from simplexd.workers.hot_models import HotModels
from simplexd.workers.tasks import TaskRunner

# The least time between reports, since each is a frame for the pool to read.
_PROGRESS_SECONDS = 0.1
# A backstop for a step that never looks at the clock, such as one product of huge rationals. Once
# the time limit is passed by this much, plus the time that a reply needs, the process ends.
_OVERRUN_SECONDS = 0.8
_OVERRUN_PER_ENTRY = 2e-7
_BYTES_PER_BODY_BYTE = 20  # about the most memory that reading a model takes
_PR_SET_PDEATHSIG = 1  # Linux's prctl option for a signal when the parent dies


class _CancelledError(Exception):
    """Raised to abandon the current task, because the parent process has cancelled it or exited."""


class Child:
    """The main loop of a solver process, which runs tasks for the parent process.

    Tasks arrive over a socket, and their answers are sent back over the same socket.
    """

    def __init__(self, channel: socket.socket, limits: Limits) -> None:
        self._channel = channel
        self._incoming = select.poll()
        self._incoming.register(channel, select.POLLIN)
        watch = Watch(self._on_progress)
        self._models = HotModels(limits, self._fetch_history, self._save_basis)
        self._runner = TaskRunner(
            limits,
            watch,
            _set_alarm,
            self._send_part,
            self._hold_cores,
            self._models,
            self._begin_checkpoints,
        )
        self._checkpointing: Checkpointing | None = None
        self._next_report = 0.0

    def serve(self) -> None:
        """Warm up, report that the process is ready, and answer tasks until the socket closes."""
        TaskRunner(Limits()).perform(WARM_UP)
        gc.freeze()
        signal.signal(CHECKPOINT_SIGNAL, self._hurry_checkpoint)
        self._send(Kind.READY)
        while True:
            kind, header, body = self._receive_frame()
            if kind == Kind.TASK:  # anything else is for a task that has already been answered
                self._answer(Task.from_frame(header, body))

    def _answer(self, task: Task) -> None:
        self._next_report = 0.0
        self._models.begin_task(_BYTES_PER_BODY_BYTE * len(task.body.data))
        gc.disable()  # reading a large model makes millions of objects, and no cycles
        try:
            answer = self._runner.perform(task)
        except _CancelledError:
            answer = Answer(499, b"", "cancelled")
        except Exception:
            traceback.print_exc()
            answer = error_answer(SimplexdError("The solver failed; the service's log says how."))
        finally:
            gc.enable()
            self._checkpointing = None
        for part in answer.parts:
            self._send_part(part)
        self._send(Kind.ANSWER, [answer.status, answer.verdict, answer.media_type], answer.body)

    def _on_progress(self, progress: Progress) -> None:
        """Handle a progress report from the solver, and raise if the task has been cancelled.

        Reports are forwarded to the parent process at a limited rate. Each time that one is
        forwarded, unused cached models are dropped if memory is short.
        """
        if self._incoming.poll(0):  # a cancellation, or the end of the parent
            raise _CancelledError
        if (now := time.monotonic()) >= self._next_report:
            self._next_report = now + _PROGRESS_SECONDS
            self._send(Kind.PROGRESS, progress)
            self._models.give_way()

    def _send_part(self, part: bytes) -> None:
        self._send(Kind.PART, None, part)

    def _begin_checkpoints(self, earlier: bytes, seconds: float) -> Checkpointing:
        save = partial(self._send, Kind.CHECKPOINT, None)
        self._checkpointing = Checkpointing(earlier, seconds, save)
        return self._checkpointing

    def _hurry_checkpoint(self, *_: object) -> None:
        if self._checkpointing is not None:
            self._checkpointing.hurry()

    def _hold_cores(self, wanted: int) -> int:
        """Ask the parent process to reserve `wanted` CPU cores, and return the number granted.

        The cores stay reserved until the current task ends.
        """
        return int(self._ask(Kind.WANT_CORES, wanted)[0])

    def _fetch_history(self, model_id: str, held: CachedVersion) -> History:
        header, body = self._ask(Kind.WANT_HISTORY, [model_id, *held.version, held.has_solved])
        if isinstance(header, dict):
            raise error_from(header)
        return History.from_frame(header, body)

    def _save_basis(self, model_id: str, version: int, states: bytes) -> None:
        self._send(Kind.BASIS, [model_id, version], states)

    def _ask(self, kind: Kind, question: Any) -> tuple[Any, bytes]:
        """Send a message to the parent process, and return the header and the body of the reply.

        `kind` is the message's type, and `question` is sent as its JSON header. Raises
        _CancelledError if the parent cancels the current task instead of replying.
        """
        self._send(kind, question)
        replied, header, body = self._receive_frame()
        if replied == Kind.CANCEL:
            raise _CancelledError
        return header, body

    def _receive_frame(self) -> tuple[int, Any, bytes]:
        kind, header_length, body_length = PREFIX.unpack(self._receive(PREFIX.size))
        return kind, orjson.loads(self._receive(header_length)), self._receive(body_length)

    def _receive(self, length: int) -> bytes:
        data = self._channel.recv(length, socket.MSG_WAITALL) if length else b""
        while len(data) < length:
            more = self._channel.recv(length - len(data), socket.MSG_WAITALL)
            if not more:
                raise ConnectionResetError
            data += more
        return data

    def _send(self, kind: Kind, header: Any = None, body: bytes = b"") -> None:
        head = frame_head(kind, header, len(body))
        for part in (head + body,) if len(body) < 1 << 16 else (head, body):
            self._channel.sendall(part)


def _set_alarm(problem: Problem | None, _: Options | None, time_limit: float) -> None:
    """Set a timer that kills this process if the solve runs past `time_limit` seconds.

    A grace period is added, which grows with the size of `problem`. Calling this with no problem
    and a limit of 0 cancels the timer.

    The timer sends SIGALRM. That signal has no handler here, so it ends the process even while
    compiled code is running.
    """
    if problem is not None:
        size = problem.nonzeros + problem.rows + problem.columns
        time_limit += _OVERRUN_SECONDS + _OVERRUN_PER_ENTRY * size
    signal.setitimer(signal.ITIMER_REAL, time_limit)


def main(descriptor: str, parent: str, limits: str) -> None:
    """Run a solver process: receive tasks and answer them, for as long as the parent is alive.

    The arguments come from the command line. `descriptor` is the file descriptor of the socket to
    the parent process, `parent` is the parent's process id, and `limits` holds the resource limits
    as JSON.
    """
    # Signals sent to the whole process group are the parent's to act on: it drains, then ends us.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != int(parent):
        return
    channel = socket.socket(fileno=int(descriptor))
    channel.setblocking(True)
    with suppress(ConnectionError):
        Child(channel, Limits(**orjson.loads(limits))).serve()


if __name__ == "__main__":
    main(*sys.argv[1:])
