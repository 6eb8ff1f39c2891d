"""The state that all routes share: settings, the worker pool, jobs, API keys and metrics."""

from __future__ import annotations

import asyncio
import re

from fastapi import Request

from simplexd.api.budget import Budget
from simplexd.api.connections import Connections, most_connections
from simplexd.api.hang_ups import while_connected
from simplexd.api.keys import Keys
from simplexd.formats.body.reader import Body
from simplexd.jobs.models.service import MODEL_ID
from simplexd.jobs.service import Jobs
from simplexd.model.errors import NotReadyError, StartupError
from simplexd.operations.metrics import Metrics
from simplexd.operations.settings import Settings
from simplexd.operations.tenants import Tenant
from simplexd.workers.actions import Action, Solve
from simplexd.workers.frames import Answer, Task
from simplexd.workers.history import ModelSource
from simplexd.workers.inline import Inline
from simplexd.workers.pool import Lane, Pool

# A body is not parsed here. This only picks a process, so a wrong guess costs nothing but time.
_NAMED_MODEL = re.compile(rb'"model"\s*:\s*"(%b)"' % MODEL_ID.pattern.encode())
_SNIFFED_BYTES = 1 << 16


class Service:
    """Holds the parts of the running service, and starts and stops them together.

    The parts include the settings, the metrics, the pool of solver processes and the job queue.
    """

    def __init__(self, settings: Settings, takes_solves: bool) -> None:
        self.settings = settings
        self.limits = settings.limits()
        self.metrics = Metrics()
        self.pool = Pool(settings, self.metrics, takes_solves)
        self.connections = Connections(settings, most_connections(settings), self.metrics)
        self.budget = Budget(settings.buffer_cap())
        self.metrics.buffered_bytes.set_function(lambda: self.budget.used)
        self.jobs = Jobs(settings, self.pool, self.metrics, self.connections.most // 2)
        self.keys = Keys(settings, self.jobs.adopt)
        self.inline = Inline(self.limits, self.metrics)
        self.is_refusing = False  # whether new requests get 503, late in a shutdown
        self._is_draining = False
        self._takes_solves = takes_solves
        self._following_keys: asyncio.Task[None] | None = None

    def task(
        self, action: Action, query: str, body: Body, models: ModelSource | None = None
    ) -> Task:
        """Build a task that asks a solver process to carry out `action` on an HTTP request.

        `query` and `body` are the request's query string and body. `models` gives access to the
        caller's stored models. The task gets the time limits for synchronous solves, not the
        separate limits for background jobs.
        """
        time_limits = self.settings.solve_time_limit, self.settings.max_solve_time_limit
        return Task(action, query, body, *time_limits, models)

    def models_for(self, request: Request, body: Body) -> ModelSource:
        """Return the object through which this request reads the caller's stored models.

        The start of `body` is searched for a model's id. Any id found is recorded in the object as
        a hint, so that the pool can choose a solver process that already has that model cached.
        """
        named = _NAMED_MODEL.search(body.data, 0, _SNIFFED_BYTES)
        return self.jobs.models.source(tenant_of(request).owner, named and named[1].decode())

    async def perform(self, task: Task, request: Request, lane: Lane = "solve") -> Answer:
        """Run a task, such as a solve, and return the task's answer.

        A small task is first tried directly in this process. If the task is unsuitable for that, or
        takes more than about a millisecond, it is run in the pool of solver processes instead.
        `lane` tells the pool the kind of work, such as "solve" for a synchronous solve.
        """
        is_solve = isinstance(task.action, Solve)
        answer = await self.inline.solve(task) if is_solve else self.inline.attempt(task)
        return answer or await self.run_in_pool(task, request, lane)

    async def run_in_pool(self, task: Task, request: Request, lane: Lane) -> Answer:
        """Run a task in the pool of solver processes, and return the task's answer.

        The task is cancelled if the HTTP client disconnects. `lane` is the kind of work, such as
        "solve" for a synchronous solve. The pool limits how many processes each kind may occupy.
        """
        return await while_connected(request.receive, self.pool.run(task, tenant_of(request), lane))

    async def start(self) -> None:
        await self.jobs.prepare()
        try:
            await self.pool.start()
        except (OSError, EOFError) as error:
            raise StartupError(f"The solver processes could not start: {error!r}") from None
        self.jobs.start(is_api=self._takes_solves)
        if self._takes_solves:
            await self.keys.adopt()
            self._following_keys = asyncio.create_task(self.keys.keep_fresh())

    async def check(self) -> None:
        """Raise NotReadyError unless the service can accept both synchronous solves and jobs.

        It cannot if it is shutting down, no solver process is running, or the database is failing.
        """
        if self._is_draining:
            raise NotReadyError("The service is shutting down.")
        if not self.pool.is_ready:
            raise NotReadyError("No solver process is running.")
        await self.jobs.check()

    async def begin_draining(self) -> None:
        """Begin a shutdown: fail the readiness check, and put running jobs back in the queue.

        Synchronous solves that are in flight may still finish.
        """
        self._is_draining = True
        await self.jobs.stop_dispatching()

    async def stop(self) -> None:
        await self.begin_draining()
        if self._following_keys is not None:
            self._following_keys.cancel()
        await self.pool.stop()
        self.jobs.close()


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


def tenant_of(request: Request) -> Tenant:
    tenant: Tenant = request.scope["tenant"]
    return tenant
