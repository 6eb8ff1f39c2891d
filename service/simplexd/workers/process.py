"""The pool's handle on one solver process: starting it, sending it tasks, and killing it."""

from __future__ import annotations

import asyncio
import os
import signal
import socket
import sys
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, Protocol, Self

import orjson
import psutil

from simplexd.model.errors import SimplexdError, TooLargeError, WorkerDiedError
from simplexd.model.limits import Limits
from simplexd.model.result import Progress
from simplexd.workers.actions import SolveMathOpt
from simplexd.workers.answers import error_answer, overrun_result, result_answer
from simplexd.workers.frames import CHECKPOINT_SIGNAL, PREFIX, Answer, Kind, Task, frame_head
from simplexd.workers.history import HOT_MODELS, CachedVersion, Version

# The solver has threads of its own, so the pools of NumPy's libraries would only cost memory.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


class Listener(Protocol):
    """Receives progress reports and checkpoints from a running solve."""

    def note_progress(self, progress: Progress) -> None: ...

    def note_checkpoint(self, checkpoint: bytes) -> None: ...


class SolverProcess:
    """A child process that does one task at a time, and the socket that leads to it."""

    def __init__(
        self,
        process: asyncio.subprocess.Process,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
    ) -> None:
        self.pid = process.pid
        self._process = process
        self._reader = reader
        self._writer = writer
        self._outcome_of_kill: Answer | None = None
        self.is_usable = True
        self.hot_models: deque[str] = deque(maxlen=HOT_MODELS)  # ids of models probably cached

    @classmethod
    async def start(cls, limits: Limits) -> Self:
        """Start a solver process, and return once it is ready for tasks.

        Raises OSError or EOFError on failure.
        """
        ours, theirs = socket.socketpair()
        # Keys and database passwords are none of a solver's business.
        environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("SIMPLEXD_", "PG"))
        }
        with theirs:
            reader, writer = await asyncio.open_unix_connection(sock=ours, limit=1 << 20)
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "simplexd.workers.child"),
                *(str(theirs.fileno()), str(os.getpid()), orjson.dumps(limits)),
                stdin=asyncio.subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=environment | _ONE_THREAD,
            )
        started = cls(process, reader, writer)
        try:
            await started._receive()
        except BaseException:
            started.kill()
            await started.ended()
            raise
        return started

    async def run(
        self,
        task: Task,
        listener: Listener | None,
        hold_cores: Callable[[int], int],
    ) -> Answer:
        """Send a task to the solver process, wait for the task to finish, and return the answer.

        To stop the task, call the method `ask_to_stop` or `kill`. Do not cancel this coroutine.

        `listener` receives progress reports and checkpoints. The callback `hold_cores` is given the
        number of CPU cores that the task wants, and returns the number that the task may use.
        """
        parts: list[bytes] = []
        progress = Progress(0, 0, None)
        started = asyncio.get_running_loop().time()
        try:
            self._send(frame_head(Kind.TASK, task.header(), len(task.body.data)), task.body.data)
            while True:
                kind, header, body = await self._receive()
                if kind == Kind.ANSWER:
                    status, verdict, media_type = header
                    return Answer(status, body, verdict, media_type, parts)
                if kind == Kind.PART:
                    parts.append(body)
                elif kind == Kind.WANT_CORES:
                    self._send(frame_head(Kind.CORES, hold_cores(header)))
                elif kind == Kind.WANT_HISTORY:
                    await self._send_history(
                        task, header[0], CachedVersion(Version(*header[1:3]), header[3])
                    )
                elif kind == Kind.BASIS:
                    assert task.models is not None
                    task.models.save_basis(header[0], header[1], body)
                elif kind == Kind.CHECKPOINT:
                    assert listener is not None
                    listener.note_checkpoint(body)
                else:
                    progress = Progress(**header)
                    if listener is not None:
                        listener.note_progress(progress)
        except (EOFError, OSError):
            self.kill()
        code = await self._process.wait()
        if code == -signal.SIGALRM:
            answer = _overrun(task, parts, progress, asyncio.get_running_loop().time() - started)
        else:
            ending = f"was ended by signal {-code}" if code < 0 else f"exited with code {code}"
            died = WorkerDiedError(f"The worker process {ending} before it could answer.")
            answer = self._outcome_of_kill or error_answer(died)
        return replace(answer, parts=parts)

    async def _send_history(self, task: Task, model_id: str, held: CachedVersion) -> None:
        """Send the solver process the data that updates its cached copy of a stored model.

        `held` says which version it has cached. If reading the data fails, the error is sent
        instead.
        """
        assert task.models is not None
        try:
            header, parts = (await task.models.history(model_id, held)).frame()
        except SimplexdError as error:
            self._send(frame_head(Kind.HISTORY, error.to_dict()))
            return
        self._send(frame_head(Kind.HISTORY, header, sum(map(len, parts))), *filter(None, parts))
        with suppress(ValueError):
            self.hot_models.remove(model_id)
        self.hot_models.append(model_id)

    def ask_to_stop(self) -> None:
        """Ask the solver process to abandon its task, without waiting for it to do so.

        The process notices the request the next time that the solver reports progress.
        """
        self._send(frame_head(Kind.CANCEL))

    def ask_for_checkpoint(self) -> None:
        """Signal the process to send a checkpoint, from which its job could be resumed.

        The process sends one only if it is running the simplex method.
        """
        with suppress(ProcessLookupError):
            self._process.send_signal(CHECKPOINT_SIGNAL)

    def kill(self, outcome: Answer | None = None) -> None:
        """Kill the process. If it is running a task, `outcome` becomes that task's answer."""
        self.is_usable = False
        self._outcome_of_kill = self._outcome_of_kill or outcome
        with suppress(ProcessLookupError):
            self._process.kill()

    def enforce_memory_cap(self, cap: int) -> None:
        if self.memory() > cap:
            detail = f"The solve passed its memory cap of {cap / 2**20:,.0f} MiB."
            self.kill(error_answer(TooLargeError(detail)))

    def memory(self) -> int:
        """The process's resident memory in bytes, or 0 if it has gone."""
        try:
            return psutil.Process(self.pid).memory_info().rss
        except psutil.Error:
            return 0

    async def ended(self) -> int:
        """Wait for the process to end, close its socket, and return its exit code."""
        code = await self._process.wait()
        self.is_usable = False
        self._writer.close()
        return code

    def _send(self, *parts: bytes) -> None:
        if not self._writer.is_closing():
            self._writer.writelines(parts)

    async def _receive(self) -> tuple[int, Any, bytes]:
        kind, header_length, body_length = PREFIX.unpack(
            await self._reader.readexactly(PREFIX.size)
        )
        header = orjson.loads(await self._reader.readexactly(header_length))
        return kind, header, await self._reader.readexactly(body_length)


def _overrun(task: Task, parts: list[bytes], progress: Progress, seconds: float) -> Answer:
    """Build the reply to a solve whose process was killed for running past the time limit.

    The reply is a result with the status `time_limit`. It reports the elapsed `seconds`, and the
    iteration count from `progress`.

    A request in OR-Tools' MathOpt format gets a time-limit reply in that format instead. The solver
    process writes that reply in advance, as the first entry of `parts` (the output received before
    the process was killed).
    """
    if isinstance(task.action, SolveMathOpt) and parts:
        return Answer(200, parts[0], "time_limit")
    return result_answer(overrun_result(progress.iteration, seconds))
