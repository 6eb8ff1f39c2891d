"""The HTTP requests and retry logic shared by the blocking client and the asyncio client.

This module does no network I/O. Each API call is written as a generator, which a client runs. When
the generator yields an HTTP request, the client sends the request, and passes the reply or the
transport error back into the generator. When it yields a number, the client sleeps for that many
seconds.
"""

from __future__ import annotations

import json
import math
import operator
import os
import random
import re
import secrets
import time
from collections.abc import Generator, Iterable, Mapping
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote as quote_path

import httpx

from simplexd.formats.json.documents import job_from, model_from, progress_from, result_from
from simplexd.formats.json.labels import has_labels
from simplexd.formats.json.python_values import json_value
from simplexd.formats.json.writer import problem_document
from simplexd.formats.request import is_model_text, read_values
from simplexd.model.errors import (
    InvalidOptionError,
    NotReadyError,
    SimplexdError,
    UnreachableError,
    WaitTimeoutError,
    WorkerDiedError,
    error_from,
)
from simplexd.model.problem import Problem
from simplexd.model.result import Event, Job, Result, StoredModel

Outcome = TypeVar("Outcome")
Call = Generator[httpx.Request | float, Any, Outcome]
# What can be sent as JSON. A mapping is in one of the request's forms.
Described = Problem | StoredModel | Mapping[str, Any]
# The same, or a model file by its path, its text or its bytes.
Sendable = Described | os.PathLike[str] | str | bytes

DEFAULT_TIMEOUT = 30.0
DEFAULT_RETRIES = 4
_ID = re.compile("[0-9a-f]{32}")
_RETRIED = (429, 502, 503, 504)
_FIRST_PAUSE = 0.2  # seconds; it doubles with each retry, and jitter spreads the clients out
_LONGEST_PAUSE = 120.0  # a server that asks for more is reported, not waited for
_LONGEST_OUTAGE = 600.0  # that a wait on a job sits out
_POLL_SECONDS = 30.0  # one long poll, and the silence allowed to a submission or an event stream
_LONGEST_SOLVE = 600.0  # the service's default limit for a request that it answers directly


class Calls:
    """The service's API calls, including retries and the parsing of replies, but without any I/O.

    Each call is a generator. It yields an HTTP request for the client to send, or a number of
    seconds to sleep before a retry. The generator's return value is the parsed reply.
    """

    def __init__(self, url: str, api_key: str | None, timeout: float, retries: int) -> None:
        if not url.startswith(("http://", "https://")):
            raise InvalidOptionError.at("url", "it must start with http:// or https://")
        self._url = url.rstrip("/")
        self._headers = {b"Authorization": f"Bearer {api_key.strip()}".encode()} if api_key else {}
        self._timeout = timeout
        self._retries = retries

    def solve(self, model: Sendable, options: Mapping[str, Any]) -> Call[Result]:
        limit = options.get("time_limit")
        seconds = limit if isinstance(limit, int | float) and 0 < limit < 1e9 else _LONGEST_SOLVE
        reply = yield from self._send("POST", "solve", seconds, **_sending(model, options))
        names = (model.variable_names, model.constraint_names) if isinstance(model, Problem) else ()
        return result_from(reply, *names)

    def batch(
        self, models: Iterable[Described], options: Mapping[str, Any]
    ) -> Call[list[Result | SimplexdError]]:
        if isinstance(models, Problem | StoredModel | Mapping):
            raise TypeError("batch takes a list of problems; for one, use solve")
        body = _json({"requests": [_request(model, options) for model in models]})
        reply = yield from self._send("POST", "batch", _LONGEST_SOLVE, content=body)
        results = reply["results"]
        return [
            error_from(item["error"]) if "error" in item else result_from(item) for item in results
        ]

    def submit(
        self,
        model: Sendable,
        priority: int,
        key: str | None,
        callback: str | None,
        options: Mapping[str, Any],
    ) -> Call[Job]:
        """Submit a model to be solved as a job, and return the job.

        `key` is the idempotency key, and a random one is used if it is None. If the reply is lost
        and the request is retried, the key makes the service return the same job rather than create
        a second. `callback` is a URL for the service to notify when the job ends.
        """
        sending = _sending(model, options)
        sending["params"] = sending.get("params", {}) | {"priority": priority}
        if callback is not None:
            sending["params"]["callback"] = callback
        headers = {b"Idempotency-Key": (key or secrets.token_hex(16)).encode()}
        return job_from((yield from self._send("POST", "jobs", _POLL_SECONDS, headers, **sending)))

    def job(self, job: Job | str, wait: float = 0.0) -> Call[Job]:
        """Fetch a job. The service delays its reply until the job ends or `wait` seconds pass."""
        return job_from((yield from self._send("GET", _route(job), wait, params={"wait": wait})))

    def wait(self, job: Job | str, timeout: float | None) -> Call[Job]:
        """Poll a job until it has ended. Raises WaitTimeoutError once `timeout` has passed."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        has_answered = isinstance(job, Job)
        while True:
            seconds = min(max(deadline - time.monotonic(), 0.0), _POLL_SECONDS)
            found = yield from self.job_despite_outage(job, seconds, has_answered, deadline)
            has_answered = True
            if found.has_ended:
                return found
            if time.monotonic() >= deadline:
                raise WaitTimeoutError(f"Job {found.id} is still {found.state}.")

    def job_despite_outage(
        self, job: Job | str, wait: float, has_answered: bool, deadline: float = math.inf
    ) -> Call[Job]:
        """Fetch a job, retrying for up to ten minutes while the service or its database is down.

        Retrying is worthwhile because jobs survive such an outage. `wait` is how many seconds the
        service may wait for the job to end before replying. Retries also stop at `deadline`, a
        `time.monotonic()` value.

        `has_answered` says whether the service has replied to an earlier request. If the service
        has never replied, the error is raised without waiting, since the URL may be wrong.
        """
        deadline = min(deadline, time.monotonic() + _LONGEST_OUTAGE)
        while True:
            try:
                return (yield from self.job(job, wait))
            except (NotReadyError, UnreachableError) as error:
                has_answered = has_answered or isinstance(error, NotReadyError)
                if not (has_answered and self._retries) or time.monotonic() >= deadline:
                    raise
            wait = min(wait, 1.0)
            yield 1.0

    def cancel(self, job: Job | str) -> Call[Job]:
        return job_from((yield from self._send("POST", f"{_route(job)}/cancel")))

    def delete(self, job: Job | str) -> Call[None]:
        yield from self._send("DELETE", _route(job))

    def convert(self, model: Sendable, to: str, form: str) -> Call[bytes]:
        sending = _sending(model, {}) | {"params": {"to": to, "form": form}}
        request = self._request("POST", "convert", _LONGEST_SOLVE, **sending)
        return (yield from self._reply_to(request)).content

    def store(self, model: Sendable, relax_integrality: bool) -> Call[StoredModel]:
        sending = _sending(model, {"relax_integrality": True} if relax_integrality else {})
        request = self._request("POST", "models", _POLL_SECONDS, **sending)
        return model_from(_document((yield from self._reply_to(request, may_repeat=False))))

    def model(self, model: StoredModel | str) -> Call[StoredModel]:
        return model_from((yield from self._send("GET", _route(model, "models"))))

    def models(self) -> Call[list[StoredModel]]:
        found: list[StoredModel] = []
        cursor: str | None = ""
        while cursor is not None:
            page = yield from self._send("GET", "models", params={"limit": 1000, "cursor": cursor})
            found += map(model_from, page["models"])
            cursor = page["next_cursor"]
        return found

    def change(
        self, model: StoredModel | str, changes: Mapping[str, Any], version: int | None
    ) -> Call[StoredModel]:
        headers = {} if version is None else {b"If-Match": f'"{operator.index(version)}"'.encode()}
        body = _json(json_value(changes))
        request = self._request(
            "PATCH", _route(model, "models"), _POLL_SECONDS, headers, content=body
        )
        return model_from(_document((yield from self._reply_to(request, may_repeat=False))))

    def delete_model(self, model: StoredModel | str) -> Call[None]:
        yield from self._send("DELETE", _route(model, "models"))

    def events_request(self, job: Job | str) -> httpx.Request:
        return self._request("GET", f"{_route(job)}/events", _POLL_SECONDS)

    def _request(
        self, method: str, route: str, seconds: float, headers: Any = None, **parts: Any
    ) -> httpx.Request:
        """Build an HTTP request to the path `/v1/<route>`.

        `seconds` is added to the client's read timeout, to allow for the time that the service
        spends solving or waiting. `parts` are further keyword arguments for `httpx.Request`.
        """
        timeout = httpx.Timeout(self._timeout, read=self._timeout + seconds)
        return httpx.Request(
            method,
            f"{self._url}/v1/{route}",
            headers=self._headers | (headers or {}),
            extensions={"timeout": timeout.as_dict()},
            **parts,
        )

    def _send(
        self, method: str, route: str, seconds: float = 0.0, headers: Any = None, **parts: Any
    ) -> Call[Any]:
        """Send a request that is safe to repeat, and return the reply's JSON."""
        reply = yield from self._reply_to(self._request(method, route, seconds, headers, **parts))
        return None if reply.status_code == 204 else _document(reply)

    def _reply_to(self, request: httpx.Request, may_repeat: bool = True) -> Call[httpx.Response]:
        """Send a request, retrying temporary failures with backoff, and return the reply.

        There is no retry after a timeout while waiting for the reply, since a second try would take
        just as long. If `may_repeat` is false, the request is retried only when the failed try is
        certain to have changed nothing on the service.
        """
        attempt = 0
        while True:
            reply = yield request
            if isinstance(reply, httpx.Response) and reply.is_success:
                return reply
            pause = _FIRST_PAUSE * 2**attempt * random.uniform(0.5, 1.0)
            if isinstance(reply, httpx.Response):
                pause = _retry_after(reply) + pause if _is_transient(reply) else math.inf
            elif isinstance(reply, httpx.ReadTimeout):
                pause = math.inf
            if not (may_repeat or _had_no_effect(reply)):
                pause = math.inf
            if attempt >= self._retries or pause > _LONGEST_PAUSE:
                raise _failure(reply) from (reply if isinstance(reply, Exception) else None)
            attempt += 1
            yield pause


class EventReader:
    """Parses a job's stream of server-sent events, and notes when the last event has arrived."""

    def __init__(self) -> None:
        self.has_ended = False
        self._name = ""
        self._state: tuple[str, int] | None = None
        self._unfinished: list[bytes] = []

    @property
    def has_heard(self) -> bool:
        return self._state is not None

    def restart(self) -> None:
        """Discard the incomplete line left by a broken stream, before reading a new stream."""
        self._unfinished.clear()

    def read(self, piece: bytes) -> list[Event]:
        """Take the next bytes of the event stream, and return the events that they complete.

        Lines are split only at line feeds, since Unicode's other line-break characters may occur
        inside an event's data, for example in a variable's name.
        """
        *ends, rest = piece.split(b"\n")
        if ends:
            ends[0] = b"".join([*self._unfinished, ends[0]])
            self._unfinished.clear()
        self._unfinished.append(rest)
        try:
            return [event for line in ends for event in self._read_line(line.decode().rstrip("\r"))]
        except (ValueError, TypeError, AttributeError):
            raise UnreachableError("An event stream came back, but not from simplexd.") from None

    def _read_line(self, line: str) -> list[Event]:
        field, _, value = line.partition(": ")
        if field == "event":
            self._name = value
        if field != "data":
            return []
        data = json.loads(value)
        if self._name == "progress":
            return [Event("progress", progress=progress_from(data))]
        if self._name == "result":
            self.has_ended = True
            return [Event("result", result=result_from(data))]
        return self._state_event(job_from(data)) if self._name == "state" else []

    def _state_event(self, job: Job) -> list[Event]:
        """Return a list that holds one `state` event for `job`.

        The list is empty instead if the job's state and number of attempts are the same as in the
        previous `state` event.
        """
        self.has_ended = job.has_ended and job.state != "done"
        is_news, self._state = self._state != (job.state, job.attempts), (job.state, job.attempts)
        return [Event("state", job=job)] if is_news else []


def _route(which: Job | StoredModel | str, kind: str = "jobs") -> str:
    """Return the URL path of a job or a stored model, such as "jobs/<id>".

    `which` is the object or its id, and `kind` is "jobs" or "models". The id is percent-encoded, so
    that it stays a single segment of the path.
    """
    segment = quote_path(which if isinstance(which, str) else which.id, safe="")
    return f"{kind}/{segment.replace('.', '%2E')}"


def _is_transient(refusal: httpx.Response) -> bool:
    """Whether an HTTP error reply is temporary, and so worth a retry.

    An error that reports the death of a solver process does not count as temporary, since a request
    that killed one process would kill the next.
    """
    return refusal.status_code in _RETRIED and not isinstance(_error_in(refusal), WorkerDiedError)


def _error_in(refusal: httpx.Response) -> SimplexdError:
    try:
        return error_from(_document(refusal))
    except UnreachableError as error:
        return error


def _had_no_effect(reply: httpx.Response | httpx.TransportError) -> bool:
    """Whether a request that failed is sure to have changed nothing."""
    if isinstance(reply, httpx.Response):
        return reply.status_code == 429
    return isinstance(reply, httpx.ConnectError | httpx.ConnectTimeout | httpx.PoolTimeout)


def _json(document: Any) -> bytes:
    """Encode a request as JSON.

    The standard library's `json` is used because it writes Infinity and NaN unchanged, which leaves
    the service to accept or reject them.
    """
    return json.dumps(document, separators=(",", ":")).encode()


def _request(model: Described, options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the body of a request to solve `model`, as a dict ready to be encoded as JSON.

    `model` may itself be a request dict that includes solver options. Those are merged with
    `options`. Raises InvalidOptionError if an option has different values in the two places.
    """
    if isinstance(model, StoredModel):
        model = {"model": model.id}
    elif isinstance(kept := getattr(model, "problem", None), Problem):  # a `simplexd.Model`
        model = kept
    elif isinstance(model, Mapping) and has_labels(model.get("problem", model)):
        labelled = problem_document(read_values(model.get("problem", model), {})[0])
        model = {**model, "problem": labelled} if "problem" in model else labelled
    document = problem_document(model) if isinstance(model, Problem) else json_value(model)
    if "problem" not in document:
        document = {"problem": document}
    given, own = json_value(options), document.get("options") or {}
    for name in given.keys() & own:
        if given[name] != own[name]:
            raise InvalidOptionError.at(f"options.{name}", "the request gives it another value")
    return {**document, "options": given | own}


def _sending(model: Sendable, options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the keyword arguments for an httpx request that sends `model` with solver `options`.

    A model file (given as a path, text or bytes) is sent unchanged as the body, with the options in
    the query string. Any other model is sent together with the options as one JSON body.
    """
    if isinstance(model, str) and _ID.fullmatch(model) and not Path(model).exists():
        model = {"model": model}
    if isinstance(model, str) and is_model_text(model) and not os.path.exists(model):  # noqa: PTH110
        model = model.encode(errors="replace")
    if not isinstance(model, bytes | str | os.PathLike):
        return {"content": _json(_request(model, options))}
    if options.get("basis") is not None:
        raise InvalidOptionError.at("options.basis", "a basis needs a Problem: use simplexd.read")
    query = {
        name: _json(value).decode() if isinstance(value, dict | list) else value
        for name, value in json_value(options).items()
        if value is not None
    }
    return {
        "content": model if isinstance(model, bytes) else Path(model).read_bytes(),
        "params": query,
    }


def _retry_after(reply: httpx.Response) -> float:
    """The seconds that a reply's Retry-After header asks for, or 0 if it is absent or bad."""
    text = reply.headers.get("retry-after", "0")
    try:
        return (
            float(text)
            if text.isdigit()
            else max(parsedate_to_datetime(text).timestamp() - time.time(), 0.0)
        )
    except ValueError:
        return 0.0


def _document(reply: httpx.Response) -> Any:
    """Parse the body of an HTTP reply, and return the JSON object.

    Raises UnreachableError if the reply seems to come from something other than simplexd, such as a
    proxy. That is assumed if the body is not a JSON object, or if an error reply has no `detail`
    field.
    """
    try:
        document = reply.json()
    except ValueError:
        document = None
    if not isinstance(document, dict) or (reply.is_error and "detail" not in document):
        raise UnreachableError(f"HTTP {reply.status_code} came back, but not from simplexd.")
    return document


def _failure(reply: httpx.Response | httpx.TransportError) -> SimplexdError:
    """The error to raise for a refused request, or for one that got no reply."""
    if isinstance(reply, httpx.Response):
        return _error_in(reply)
    return UnreachableError(f"The service did not answer: {type(reply).__name__}: {reply}")
