"""The pool of solver processes: a fixed number, started in advance and replaced when they end.

If the `workers` setting is N, an API server has N + 1 processes. Synchronous solves may occupy at
most N of them, and queued jobs may also occupy at most N. Neither kind of work can therefore shut
the other out, however long it runs.

A server with `workers` set to 0 runs no jobs, but still has two processes. Synchronous solves may
occupy only one, so that the other is available for short tasks such as validating a submitted job.
"""

from __future__ import annotations

import asyncio
import logging
from collections import Counter, deque
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass
from itertools import count
from typing import Literal

from simplexd.model.errors import NotReadyError, QueueFullError, WorkerDiedError
from simplexd.operations.metrics import Metrics
from simplexd.operations.settings import Settings
from simplexd.operations.tenants import Tenant
from simplexd.workers.answers import error_answer
from simplexd.workers.frames import Answer, Task
from simplexd.workers.process import Listener, SolverProcess

logger = logging.getLogger("simplexd.workers")

# A `read` checks or converts a model. It is short, so it may take any process.
Lane = Literal["solve", "job", "read"]

_WATCH_SECONDS = 0.05  # short, since a process can grow past its memory cap between two looks
_STOP_SECONDS = 0.25  # how long a process gets to give up its task before it is killed
_RESTART_SECONDS = 1.0  # the pause after a process has failed to start
# A process is taken for frozen when it has held a task this much longer than any time limit allows.
_FROZEN_SECONDS = 300.0
_SHUTTING_DOWN = "The service is shutting down."


class Lease:
    """The exclusive use of one of the pool's solver processes, for one task.

    The pool treats each process as one CPU core. A task with several threads therefore reserves
    extra cores by leasing extra processes and keeping them idle. The attribute `held` lists those
    extra leases.

    The constructor's argument `spare_lease` is a function that returns one extra lease, or None if
    the pool cannot spare a process.
    """

    def __init__(
        self,
        process: SolverProcess,
        lane: Lane,
        metrics: Metrics,
        spare_lease: Callable[[Lane], Lease | None],
    ) -> None:
        self.held: list[Lease] = []
        self.may_hold_cores = True
        self.owner: str | None = None
        self._spare_lease = spare_lease
        self.process = process
        self.lane = lane
        self.deadline = float("inf")
        self.running: asyncio.Task[Answer] | None = None
        self._metrics = metrics

    async def run(self, task: Task, listener: Listener | None = None) -> Answer:
        """Run a task on the leased process, and return its answer.

        Cancelling this call asks the process to stop, and kills it if it does not do so soon.
        """
        loop = asyncio.get_running_loop()
        started = loop.time()
        self.deadline = started + task.max_time_limit + _FROZEN_SECONDS
        running = self.running = loop.create_task(
            self.process.run(task, listener, self._hold_cores)
        )
        try:
            answer = await asyncio.shield(running)
        except asyncio.CancelledError:
            if not running.done():
                self.process.ask_to_stop()
                loop.call_later(
                    _STOP_SECONDS, lambda: None if running.done() else self.process.kill()
                )
            raise
        if self.lane != "read":
            self._metrics.record_solve(self.lane, answer.verdict, loop.time() - started)
        return answer

    def _hold_cores(self, wanted: int) -> int:
        """Reserve up to `wanted` CPU cores for the task's threads, and return how many it may use.

        The task already has one core, which is included in the count. Each further core is obtained
        by reserving an idle solver process. The method never waits for a busy process: waiting
        could deadlock, and a solve's result does not depend on the number of cores.
        """
        wanted = wanted if self.may_hold_cores else 1
        while 1 + len(self.held) < wanted and (spare := self._spare_lease(self.lane)):
            self.held.append(spare)
        return min(1 + len(self.held), wanted)


@dataclass(slots=True, eq=False)
class _Place:
    """One entry in the queue of tasks that are waiting for a solver process.

    `owner` identifies the task's tenant, so that tenants can be served fairly. It is None for a
    job, since fairness between tenants' jobs is decided in the database.
    """

    lane: Lane
    owner: str | None
    lease: asyncio.Future[Lease]


class Pool:
    """Lends solver processes to tasks, with a cap on the processes that each kind of work holds.

    The kinds, called lanes, are "solve" (synchronous solves), "job" (queued jobs) and "read" (short
    tasks, such as validating or converting a model).

    A free process goes to the tenant that holds the fewest processes, and in a tie to the tenant
    that was served longest ago. Each tenant's tasks are served in order of arrival.
    """

    def __init__(self, settings: Settings, metrics: Metrics, takes_solves: bool = True) -> None:
        workers = settings.workers
        self._size = max(workers, 1) + takes_solves
        self._most: dict[Lane, int] = {"solve": max(workers, 1), "job": workers, "read": self._size}
        self._limits = settings.limits()
        self._memory_cap = settings.memory_cap()
        self._most_waiting = settings.max_waiting_solves
        self._metrics = metrics
        self._alive: set[SolverProcess] = set()
        self._idle: list[SolverProcess] = []
        self._leases: set[Lease] = set()
        self._in_use: Counter[Lane] = Counter()
        self._waiting: deque[_Place] = deque()
        self._turns = count(1)
        self._last_turn: Counter[str | None] = Counter()
        self._background: list[asyncio.Task[None]] = []
        self._is_open = False
        metrics.workers.labels("idle").set_function(lambda: len(self._idle))
        metrics.workers.labels("busy").set_function(lambda: len(self._leases))
        metrics.queue_depth.labels("solve").set_function(lambda: len(self._waiting))

    @property
    def is_ready(self) -> bool:
        return self._is_open and bool(self._alive)

    async def start(self) -> None:
        """Start the solver processes, and return once each has warmed up and is ready."""
        starts = [SolverProcess.start(self._limits) for _ in range(self._size)]
        processes = await asyncio.gather(*starts)
        self._is_open = True
        self._background = [asyncio.create_task(self._keep(process)) for process in processes]
        self._background.append(asyncio.create_task(self._watch()))
        await asyncio.sleep(0)

    async def stop(self) -> None:
        """Kill the processes. Tasks that are waiting or running get NotReadyError."""
        self._is_open = False
        for place in self._waiting:
            if not place.lease.done():
                place.lease.set_exception(NotReadyError(_SHUTTING_DOWN))
        processes = list(self._alive)
        for task in self._background:
            task.cancel()
        for process in processes:
            process.kill(error_answer(NotReadyError(_SHUTTING_DOWN)))
        await asyncio.gather(*self._background, return_exceptions=True)
        await asyncio.gather(*(process.ended() for process in processes))

    async def run(self, task: Task, tenant: Tenant, lane: Lane = "solve") -> Answer:
        """Wait for a process, run the task on it, and return the answer."""
        model = task.models.likely_model if task.models else None
        async with self.lease(lane, tenant, model) as lease:
            return await lease.run(task)

    @asynccontextmanager
    async def lease(
        self, lane: Lane, tenant: Tenant | None = None, model: str | None = None
    ) -> AsyncIterator[Lease]:
        """Wait for a free solver process, and reserve it for the duration of a `with` block.

        The process returns to the pool once the block has exited and any task on the process has
        ended.

        `lane` is the kind of work: "solve" (a synchronous solve), "job" (a queued job) or "read" (a
        short task such as validation). "solve" and "read" work is refused with QueueFullError if
        too many tasks are already waiting.

        `model` is the id of the stored model that the task will use, if any. A process that already
        has that model cached is preferred.
        """
        if model is not None:
            self._idle.sort(key=lambda process: model in process.hot_models)
        lease = await self._acquire(lane, tenant)
        try:
            yield lease
        finally:
            if lease.running is None or lease.running.done():
                self._release(lease)
            else:
                lease.running.add_done_callback(lambda _: self._release(lease))

    async def _acquire(self, lane: Lane, tenant: Tenant | None) -> Lease:
        if not self._is_open:
            raise NotReadyError(_SHUTTING_DOWN)
        loop = asyncio.get_running_loop()
        asked = loop.time()
        place = _Place(lane, tenant.owner if tenant else None, loop.create_future())
        self._waiting.append(place)
        self._assign()
        waiter = place.lease
        try:
            if tenant is not None and not waiter.done() and self._is_full_for(tenant):
                raise QueueFullError("Every worker is busy and the queue of solves is full.")
            lease = await waiter
        except BaseException:
            if place in self._waiting:
                self._waiting.remove(place)
            elif not waiter.cancelled() and waiter.exception() is None:
                self._release(waiter.result())
            raise
        if lane == "solve":
            self._metrics.record_wait(lane, loop.time() - asked)
        return lease

    def _is_full_for(self, tenant: Tenant) -> bool:
        """Return whether the queue of waiting tasks has no room for `tenant`'s newest task.

        Call this after adding the task to the queue. There is room in either of two cases:

        - The queue, including the new task, is within its capacity.
        - Several tenants share the service, and this tenant's other waiting tasks take up less than
          an equal share of the capacity. With a capacity of 100 and four tenants, that means fewer
          than 25 tasks.
        """
        if len(self._waiting) <= self._most_waiting:
            return False
        others = sum(place.owner == tenant.owner for place in self._waiting) - 1
        return tenant.among == 1 or not tenant.is_within_share(others, self._most_waiting)

    def _assign(self) -> None:
        """Give idle processes to waiting tasks, sharing the processes fairly between tenants.

        Each kind of work, such as synchronous solves or queued jobs, may occupy only a limited
        number of processes. A task keeps waiting while its kind is at that limit.
        """
        while self._idle and (ready := list(filter(self._can_start, self._waiting))):
            held = Counter(lease.owner for lease in self._leases for _ in (lease, *lease.held))
            place = min(ready, key=lambda each: (held[each.owner], self._last_turn[each.owner]))
            self._waiting.remove(place)
            self._last_turn[place.owner] = next(self._turns)
            lease = self._lend(place.lane)
            lease.owner = place.owner
            place.lease.set_result(lease)

    def _lend(self, lane: Lane) -> Lease:
        lease = Lease(self._idle.pop(), lane, self._metrics, self._spare_lease)
        self._leases.add(lease)
        self._in_use[lane] += 1
        return lease

    def _spare_lease(self, lane: Lane) -> Lease | None:
        """Reserve one more CPU core for a running task's threads, and return the reservation.

        The pool accounts for cores by counting solver processes. A core is therefore reserved by
        leasing an idle process and giving it no work. `lane` is the running task's kind of work,
        such as "solve" or "job".

        Returns None if no process is idle. Also returns None if synchronous solves and jobs
        together already hold as many processes as the `workers` setting.
        """
        has_core = self._in_use["solve"] + self._in_use["job"] < self._most["job"]
        return self._lend(lane) if self._idle and has_core else None

    def _can_start(self, place: _Place) -> bool:
        return self._in_use[place.lane] < self._most[place.lane] and not place.lease.done()

    def _release(self, lease: Lease) -> None:
        for each in (*lease.held, lease):
            self._leases.remove(each)
            self._in_use[each.lane] -= 1
            if each.process.is_usable:
                self._idle.append(each.process)
        self._assign()

    async def _keep(self, process: SolverProcess) -> None:
        """Add `process` to the pool, and replace it with a new solver process when it exits.

        Each replacement is itself replaced when it exits, so this coroutine never returns.
        """
        while True:
            self._alive.add(process)
            self._idle.append(process)
            self._assign()
            code = await process.ended()
            self._alive.discard(process)
            if process in self._idle:
                self._idle.remove(process)
            self._metrics.worker_restarts.inc()
            logger.warning("A solver process ended", extra={"pid": process.pid, "exit_code": code})
            process = await self._start_replacement()

    async def _start_replacement(self) -> SolverProcess:
        while True:
            try:
                return await SolverProcess.start(self._limits)
            except (OSError, EOFError) as error:
                logger.error("A solver process could not start", extra={"cause": repr(error)})
                await asyncio.sleep(_RESTART_SECONDS)

    async def _watch(self) -> None:
        """Periodically kill any busy process that exceeds the memory cap or is past its deadline.

        The cap applies to resident memory, since the solver reserves far more virtual address space
        than it uses.
        """
        while True:
            await asyncio.sleep(_WATCH_SECONDS)
            now = asyncio.get_running_loop().time()
            for lease in self._leases:
                lease.process.enforce_memory_cap(self._memory_cap)
                if now > lease.deadline:
                    error = WorkerDiedError("The worker stopped responding.")
                    lease.process.kill(error_answer(error))
