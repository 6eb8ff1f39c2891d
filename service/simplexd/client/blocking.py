"""The blocking client."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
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


class Client:
    """A blocking client of the service at `url`.

    Every failure is raised as a SimplexdError. A method's extra keyword arguments, such as
    `time_limit`, are sent as the request's solver options.

    `timeout` is the number of seconds to wait for a reply, in addition to the time that the service
    is allowed to spend solving or waiting for a job. A call that finds the service busy, not ready
    or unreachable is tried up to `retries` more times.
    """

    def __init__(
        self,
        url: str,
        api_key: str | None = None,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        retries: int = DEFAULT_RETRIES,
    ) -> None:
        self._calls = Calls(url, api_key, timeout, retries)
        self._http = httpx.Client()

    def solve(self, problem: Sendable, **options: Any) -> Result:
        """Solve a problem on the service, and return the result.

        `problem` may be a Problem, a StoredModel, or a dict laid out as the service's JSON request.
        It may also be a model file, given as a path or as the file's text or bytes.
        """
        return self._drive(self._calls.solve(problem, options))

    def batch(self, problems: Iterable[Described], **options: Any) -> list[Result | SimplexdError]:
        """Solve many problems in one request, and return their results in order.

        If a problem is invalid, its entry in the list is a SimplexdError instead of a result. That
        error is not raised.
        """
        return self._drive(self._calls.batch(problems, options))

    def submit(
        self,
        problem: Sendable,
        *,
        priority: int = 0,
        idempotency_key: str | None = None,
        callback: str | None = None,
        **options: Any,
    ) -> Job:
        """Submit a problem as a job, and return the job without waiting for it.

        If no `idempotency_key` is given, a random one is used, so that this call's retries cannot
        create a second job. If `callback` is given, it is a URL to which the service posts the job
        once the job has ended.
        """
        return self._drive(
            self._calls.submit(problem, priority, idempotency_key, callback, options)
        )

    def job(self, job: Job | str) -> Job:
        """Fetch the job as it is now."""
        return self._drive(self._calls.job(job))

    def wait(self, job: Job | str, timeout: float | None = None) -> Job:
        """Wait until the job is done, failed or cancelled, and return it.

        Raises WaitTimeoutError if `timeout` seconds pass first.
        """
        return self._drive(self._calls.wait(job, timeout))

    def cancel(self, job: Job | str) -> Job:
        """Stop the job and return it. One that has already ended stays as it is."""
        return self._drive(self._calls.cancel(job))

    def delete(self, job: Job | str) -> None:
        """Stop the job and remove it, with its result, from the service."""
        self._drive(self._calls.delete(job))

    def events(self, job: Job | str) -> Iterator[Event]:
        """Yield an Event for each of the job's state changes and progress reports, until it ends.

        If the job produces a result, the last event holds that result. If the connection to the
        service breaks, the client reconnects.
        """
        reader = EventReader()
        while True:
            request = self._calls.events_request(job)
            with (
                suppress(httpx.TransportError),
                closing(self._http.send(request, stream=True)) as reply,
            ):
                reader.restart()
                for piece in reply.iter_bytes():
                    yield from reader.read(piece)
            if reader.has_ended:
                return
            # This raises if the job or the service is gone.
            self._drive(self._calls.job_despite_outage(job, 1.0, reader.has_heard))

    def convert(self, problem: Sendable, to: str = "json", form: str = "original") -> bytes:
        """Return the problem as the bytes of a file in the format `to`: "json", "mps" or "lp".

        `form` chooses the "original" problem, its "standard" form, or its "dual".
        """
        return self._drive(self._calls.convert(problem, to, form))

    def store(self, problem: Sendable, *, relax_integrality: bool = False) -> StoredModel:
        """Store a problem on the service, to be changed and solved there by its id."""
        return self._drive(self._calls.store(problem, relax_integrality))

    def model(self, model: StoredModel | str) -> StoredModel:
        """Fetch a stored model's current version, name and size."""
        return self._drive(self._calls.model(model))

    def models(self) -> list[StoredModel]:
        """List all the stored models that this client's API key has access to, newest first."""
        return self._drive(self._calls.models())

    def change(
        self, model: StoredModel | str, changes: Mapping[str, Any], *, version: int | None = None
    ) -> StoredModel:
        """Apply changes permanently to a stored model, and return its new version and size.

        Raises StaleVersionError if `version` is given and is not the model's current version. A
        failed request is not retried if it may already have taken effect, since a retry could apply
        the changes twice.
        """
        return self._drive(self._calls.change(model, changes, version))

    def delete_model(self, model: StoredModel | str) -> None:
        """Remove a stored model from the service."""
        self._drive(self._calls.delete_model(model))

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _drive(self, call: Call[Outcome]) -> Outcome:
        """Run the generator `call` to its end, and return its return value.

        The generator yields either an HTTP request, which is sent and whose reply or transport
        error is passed back in, or a number of seconds to sleep.
        """
        try:
            step = next(call)
            while True:
                step = call.send(self._take(step))
        except StopIteration as end:
            outcome: Outcome = end.value
            return outcome

    def _take(self, step: httpx.Request | float) -> httpx.Response | httpx.TransportError | None:
        """Send `step` if it is an HTTP request, or sleep for `step` seconds if it is a number.

        Returns the reply to the request, or None after a sleep. A transport error is returned
        rather than raised.
        """
        if not isinstance(step, httpx.Request):
            time.sleep(step)
            return None
        try:
            return self._http.send(step)
        except httpx.TransportError as error:
            return error
