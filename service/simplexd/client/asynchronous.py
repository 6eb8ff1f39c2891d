"""The asynchronous client."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import aclosing, suppress
from typing import Any, Self

import httpx

from simplexd.client.calls import (
    DEFAULT_RETRIES,
    DEFAULT_TIMEOUT,
    Call,
    Calls,
    Described,
    EventReader,
    Outcome,
    Sendable,
)
from simplexd.model.errors import SimplexdError
from simplexd.model.result import Event, Job, Result, StoredModel


class AsyncClient:
    """An asyncio client of the service, with the methods of `Client` as coroutines."""

    def __init__(
        self,
        url: str,
        api_key: str | None = None,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        retries: int = DEFAULT_RETRIES,
    ) -> None:
        self._calls = Calls(url, api_key, timeout, retries)
        self._http = httpx.AsyncClient()

    async def solve(self, problem: Sendable, **options: Any) -> Result:
        return await self._drive(self._calls.solve(problem, options))

    async def batch(
        self, problems: Iterable[Described], **options: Any
    ) -> list[Result | SimplexdError]:
        return await self._drive(self._calls.batch(problems, options))

    async def submit(
        self,
        problem: Sendable,
        *,
        priority: int = 0,
        idempotency_key: str | None = None,
        callback: str | None = None,
        **options: Any,
    ) -> Job:
        return await self._drive(
            self._calls.submit(problem, priority, idempotency_key, callback, options)
        )

    async def job(self, job: Job | str) -> Job:
        return await self._drive(self._calls.job(job))

    async def wait(self, job: Job | str, timeout: float | None = None) -> Job:
        return await self._drive(self._calls.wait(job, timeout))

    async def cancel(self, job: Job | str) -> Job:
        return await self._drive(self._calls.cancel(job))

    async def delete(self, job: Job | str) -> None:
        await self._drive(self._calls.delete(job))

    async def events(self, job: Job | str) -> AsyncIterator[Event]:
        reader = EventReader()
        while True:
            with suppress(httpx.TransportError):
                stream = await self._http.send(self._calls.events_request(job), stream=True)
                async with aclosing(stream):
                    reader.restart()
                    async for piece in stream.aiter_bytes():
                        for event in reader.read(piece):
                            yield event
            if reader.has_ended:
                return
            await self._drive(self._calls.job_despite_outage(job, 1.0, reader.has_heard))

    async def convert(self, problem: Sendable, to: str = "json", form: str = "original") -> bytes:
        return await self._drive(self._calls.convert(problem, to, form))

    async def store(self, problem: Sendable, *, relax_integrality: bool = False) -> StoredModel:
        return await self._drive(self._calls.store(problem, relax_integrality))

    async def model(self, model: StoredModel | str) -> StoredModel:
        return await self._drive(self._calls.model(model))

    async def models(self) -> list[StoredModel]:
        return await self._drive(self._calls.models())

    async def change(
        self, model: StoredModel | str, changes: Mapping[str, Any], *, version: int | None = None
    ) -> StoredModel:
        return await self._drive(self._calls.change(model, changes, version))

    async def delete_model(self, model: StoredModel | str) -> None:
        await self._drive(self._calls.delete_model(model))

    async def aclose(self) -> None:
        await self._http.aclose()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def _drive(self, call: Call[Outcome]) -> Outcome:
        """Run the generator `call` to its end, and return its return value.

        The generator yields either an HTTP request, which is sent and whose reply or transport
        error is passed back in, or a number of seconds to sleep.
        """
        try:
            step = next(call)
            while True:
                step = call.send(await self._take(step))
        except StopIteration as end:
            outcome: Outcome = end.value
            return outcome

    async def _take(
        self, step: httpx.Request | float
    ) -> httpx.Response | httpx.TransportError | None:
        """Send `step` if it is an HTTP request, or sleep for `step` seconds if it is a number.

        Returns the reply to the request, or None after a sleep. A transport error is returned
        rather than raised.
        """
        if not isinstance(step, httpx.Request):
            await asyncio.sleep(step)
            return None
        try:
            return await self._http.send(step)
        except httpx.TransportError as error:
            return error
