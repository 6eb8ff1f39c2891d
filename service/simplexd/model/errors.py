"""The exceptions that simplexd raises.

Each has an HTTP status, and a fixed identifier that error replies give as their `type`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar, Self

from simplexd.model.vectors import MAY_BE_ABSENT

_LONGEST_QUOTE = 60


def quote(text: object) -> str:
    """Return `repr(text)` for use in an error message, cut to `_LONGEST_QUOTE` characters.

    If anything was cut off, "..." is appended.
    """
    shown = repr(text[: _LONGEST_QUOTE + 1] if isinstance(text, str) else text)
    return shown if len(shown) <= _LONGEST_QUOTE else shown[:_LONGEST_QUOTE] + "..."


@dataclass(frozen=True, slots=True)
class Fault:
    """One mistake in the input: a message, and a location such as `problem.c[2]` or `line 7`."""

    location: str
    message: str


@dataclass(frozen=True)
class ProblemDetails:
    """The JSON body of an error reply, in the "problem details" format of RFC 9457."""

    type: str
    """Stable for each kind of error, such as `urn:simplexd:invalid-model`."""
    title: str
    status: int
    detail: str
    errors: list[Fault] = field(default_factory=list, metadata=MAY_BE_ABSENT)


class SimplexdError(Exception):
    """Base of every error that simplexd raises."""

    kind: ClassVar[str] = "internal"
    title: ClassVar[str] = "Internal error"
    status: ClassVar[int] = 500

    def __init__(self, detail: str, errors: Iterable[Fault] = ()) -> None:
        super().__init__(detail)
        self.detail = detail
        self.errors = tuple(errors)

    @classmethod
    def at(cls, location: str, message: str) -> Self:
        """Build an error about one location in the input, such as a field of the request."""
        return cls(f"{location}: {message}", [Fault(location, message)])

    def to_dict(self) -> dict[str, Any]:
        """The error as the JSON object of a reply."""
        kind = f"urn:simplexd:{self.kind}"
        details = ProblemDetails(kind, self.title, self.status, self.detail, list(self.errors))
        return {name: value for name, value in asdict(details).items() if value != []}


class UnreadableError(SimplexdError, ValueError):
    """The input cannot be read: it is neither JSON nor a model file, or it is damaged."""

    kind = "unreadable"
    title = "Unreadable input"
    status = 400


class InvalidModelError(SimplexdError, ValueError):
    """The input was read, but does not describe a linear program."""

    kind = "invalid-model"
    title = "Invalid model"
    status = 422


class InvalidOptionError(SimplexdError, ValueError):
    """An option is unknown, out of range, or at odds with another."""

    kind = "invalid-option"
    title = "Invalid option"
    status = 422


class TooLargeError(SimplexdError):
    """The request exceeds a limit on size or memory."""

    kind = "too-large"
    title = "Past a limit"
    status = 413


class UnauthorizedError(SimplexdError):
    """The request has no valid API key."""

    kind = "unauthorized"
    title = "No valid API key"
    status = 401


class ConflictError(SimplexdError):
    """The request's idempotency key was already used for a different request."""

    kind = "conflict"
    title = "Idempotency key reused"
    status = 409


class StaleVersionError(SimplexdError):
    """The stored model is not at the version that the request names."""

    kind = "stale-version"
    title = "Model at another version"
    status = 412


class RequestTimeoutError(SimplexdError):
    """The request's headers or its body stopped arriving."""

    kind = "request-timeout"
    title = "Request too slow"
    status = 408


class UnreachableError(SimplexdError):
    """Raised by a client: no simplexd service answered."""

    kind = "unreachable"
    title = "Service unreachable"
    status = 503


class WaitTimeoutError(SimplexdError, TimeoutError):
    """Raised by a client when its wait for a job times out. The job itself keeps running."""

    kind = "wait-timeout"
    title = "Job still running"
    status = 408


class StartupError(SimplexdError):
    """The service cannot start with its configuration. This is never sent to a client."""

    kind = "startup"


class NotFoundError(SimplexdError):
    """The requested route, job or stored model does not exist."""

    kind = "not-found"
    title = "Not found"
    status = 404


class WrongMethodError(SimplexdError):
    """The route exists, but not for this HTTP method."""

    kind = "wrong-method"
    title = "Method not allowed"
    status = 405


class QueueFullError(SimplexdError):
    """Too much work is waiting; the request may be sent again later."""

    kind = "queue-full"
    title = "Queue full"
    status = 429


class NotReadyError(SimplexdError):
    """The service cannot take work now."""

    kind = "not-ready"
    title = "Not ready"
    status = 503


class WorkerDiedError(SimplexdError):
    """The worker process that was handling the request ended before it answered."""

    kind = "worker-died"
    title = "Worker died"
    status = 503


_ERRORS = {f"urn:simplexd:{kind.kind}": kind for kind in SimplexdError.__subclasses__()}


def error_from(document: dict[str, Any]) -> SimplexdError:
    """Build an exception from the parsed JSON body of one of the service's error replies."""
    faults = [Fault(fault["location"], fault["message"]) for fault in document.get("errors", ())]
    kind = _ERRORS.get(document.get("type", ""), SimplexdError)
    return kind(str(document.get("detail", "The service gave no reason.")), faults)
