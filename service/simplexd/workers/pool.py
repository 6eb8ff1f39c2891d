"""A fixed number of warm solver processes, each replaced when it ends."""

from __future__ import annotations

import asyncio
import logging
from collections import deque
from collections.abc import Callable

from simplexd.model.errors import NotReadyError, QueueFullError, WorkerDiedError
from simplexd.model.result import Progress
from simplexd.settings import Settings
from simplexd.workers.frames import Answer, Task
from simplexd.workers.process import SolverProcess
from simplexd.workers.tasks import error_answer

logger = logging.getLogger("simplexd.workers")

_WATCH_SECONDS = 0.05
_STOP_SECONDS = 0.25  # how long a process gets to give up its task before it is killed
_RESTART_SECONDS = 1.0  # the pause after a process has failed to start
# A process is taken for frozen when it has held a task this much longer than any time limit allows.
_FROZEN_SECONDS = 300.0


class Pool:
    def __init__(self, settings: Settings) -> None:
        self._size = settings.workers
        self._limits = settings.limits()
        self._memory_cap = settings.memory_cap()
        self._most_waiting = settings.max_waiting_solves
        self._alive: set[SolverProcess] = set()
        self._idle: list[SolverProcess] = []
        self._deadlines: dict[SolverProcess, float] = {}
        self._waiting: deque[asyncio.Future[SolverProcess]] = deque()
        self._background: list[asyncio.Task[None]] = []
        self._is_open = False
        self.restarts = 0

    @property
    def is_ready(self) -> bool:
        return self._is_open and bool(self._alive)

    async def start(self) -> None:
        """Returns once every process is warm."""
        starts = [SolverProcess.start(self._limits) for _ in range(self._size)]
        processes = await asyncio.gather(*starts)
        self._is_open = True
        self._background = [asyncio.create_task(self._keep(process)) for process in processes]
        self._background.append(asyncio.create_task(self._watch()))
        await asyncio.sleep(0)

    async def stop(self) -> None:
        self._is_open = False
        for waiter in self._waiting:
            if not waiter.done():
                waiter.set_exception(NotReadyError("The service is shutting down."))
        processes = list(self._alive)
        for task in self._background:
            task.cancel()
        for process in processes:
            process.kill(error_answer(NotReadyError("The service is shutting down.")))
        await asyncio.gather(*self._background, return_exceptions=True)
        await asyncio.gather(*(process.ended() for process in processes))

    async def run(
        self, task: Task, on_progress: Callable[[Progress], None] | None = None
    ) -> Answer:
        """Cancelling this call cancels the task, and frees its process."""
        process = await self._acquire()
        loop = asyncio.get_running_loop()
        self._deadlines[process] = loop.time() + task.max_time_limit + _FROZEN_SECONDS
        running = loop.create_task(process.run(task, on_progress))
        running.add_done_callback(lambda _: self._release(process))
        try:
            return await asyncio.shield(running)
        except asyncio.CancelledError:
            if not running.done():
                process.ask_to_stop()
                killing = loop.call_later(
                    _STOP_SECONDS, lambda: None if running.done() else process.kill()
                )
                running.add_done_callback(lambda _: killing.cancel())
            raise

    async def _acquire(self) -> SolverProcess:
        if not self._is_open:
            raise NotReadyError("The service is not taking work.")
        if self._idle:
            return self._idle.pop()
        if len(self._waiting) >= self._most_waiting:
            raise QueueFullError("Every worker is busy and the queue of solves is full.")
        waiter: asyncio.Future[SolverProcess] = asyncio.get_running_loop().create_future()
        self._waiting.append(waiter)
        try:
            return await waiter
        except asyncio.CancelledError:
            if waiter in self._waiting:
                self._waiting.remove(waiter)
            elif not waiter.cancelled() and waiter.exception() is None:
                self._release(waiter.result())
            raise

    def _release(self, process: SolverProcess) -> None:
        self._deadlines.pop(process, None)
        if not process.is_usable:
            return
        while self._waiting:
            waiter = self._waiting.popleft()
            if not waiter.done():
                waiter.set_result(process)
                return
        self._idle.append(process)

    async def _keep(self, process: SolverProcess) -> None:
        """Keep one place in the pool filled."""
        while True:
            self._alive.add(process)
            self._release(process)
            code = await process.ended()
            self._alive.discard(process)
            if process in self._idle:
                self._idle.remove(process)
            self.restarts += 1
            logger.warning("A solver process ended", extra={"pid": process.pid, "exit_code": code})
            process = await self._start_replacement()

    async def _start_replacement(self) -> SolverProcess:
        while True:
            try:
                return await SolverProcess.start(self._limits)
            except (OSError, EOFError) as error:
                logger.error("A solver process could not start", extra={"error": repr(error)})
                await asyncio.sleep(_RESTART_SECONDS)

    async def _watch(self) -> None:
        """The cap is on resident memory: the solver reserves far more addresses than it touches."""
        while True:
            await asyncio.sleep(_WATCH_SECONDS)
            now = asyncio.get_running_loop().time()
            for process, deadline in self._deadlines.items():
                process.enforce_memory_cap(self._memory_cap)
                if now > deadline:
                    process.kill(error_answer(WorkerDiedError("The worker stopped responding.")))
