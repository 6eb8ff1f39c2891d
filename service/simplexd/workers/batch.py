"""Solves the part of a batch (a list of solve requests) assigned to one worker process."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from simplexd.formats.body.reader import Body
from simplexd.formats.json.parser import parse_json
from simplexd.formats.json.reply import outcome_document, to_json
from simplexd.formats.json.schema import StoredProblem
from simplexd.formats.json.validation import validate_request
from simplexd.model.errors import InvalidModelError, SimplexdError
from simplexd.model.limits import Limits
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Progress, Result
from simplexd.solving.run import Watch
from simplexd.workers.answers import out_of_memory

Outcome = TypeVar("Outcome")
SolveFunction = Callable[[Problem | StoredProblem, Options, float, Watch], Result]

SEPARATOR = b"\0"  # between the requests of a share, and between their replies; JSON holds none
# Tiny requests are validated, solved and written this many at a time. Each stage's code then stays
# in the processor's caches, which the three together overflow.
_GROUP = 16
_GROUP_BYTES = 1 << 16  # ends a group early, so that large requests' problems are not held together
_NO_TIME = 1e-9  # the time limit once the batch's time is up, since a limit must be positive


class Share:
    """Solves the requests of a batch that were assigned to one worker, and sends the replies.

    Replies are sent in order as they become ready, so that they are not lost if the worker dies
    later. A JSON syntax error in any request is raised at once, and fails the whole batch. Any
    other error affects only its own request, whose reply is then the error instead of a result.
    """

    def __init__(
        self,
        body: Body,
        given: Mapping[str, Any],
        limits: Limits,
        watch: Watch,
        send_part: Callable[[bytes], None],
    ) -> None:
        self._requests = [(_parsed(text), len(text)) for text in body.data.split(SEPARATOR)]
        self._warnings = body.warnings
        self._given = given
        self._limits = limits
        self._watch = watch
        self._send_part = send_part
        self._unsent: list[Result | SimplexdError] = []

    def solve(self, solver: SolveFunction, seconds: float) -> None:
        """Solve this worker's requests with `solver`, under one time limit of `seconds` for all."""
        deadline = time.monotonic() + seconds
        watch = Watch(self._on_progress, self._watch.seconds)
        for group in self._groups():
            self._watch.on_progress(Progress(0, 0, None))  # a chance to be cancelled
            for request in [_or_error(self._read, document) for document in group]:
                if not isinstance(request, SimplexdError):
                    left = max(deadline - time.monotonic(), _NO_TIME)
                    self._unsent.append(_or_error(solver, *request, left, watch))
                else:
                    self._unsent.append(request)
            self._send_finished()

    def _groups(self) -> Iterator[list[Any]]:
        """Yield this worker's parsed solve requests in order, split into lists.

        Each list holds at most `_GROUP` requests, whose JSON totals at most `_GROUP_BYTES` bytes. A
        single request that is larger than that gets a list of its own.
        """
        group: list[Any] = []
        size = 0
        for document, length in self._requests:
            if group and (len(group) == _GROUP or size + length > _GROUP_BYTES):
                yield group
                group, size = [], 0
            group.append(document)
            size += length
        yield group

    def _read(self, document: Any) -> tuple[Problem | StoredProblem, Options]:
        if isinstance(document, SimplexdError):
            raise document
        return validate_request(document, self._given, self._limits, list(self._warnings))

    def _on_progress(self, progress: Progress) -> None:
        """Send the replies to requests already solved, then report the current solve's progress.

        Sending them here keeps finished replies from being held up by a long solve.
        """
        self._send_finished()
        self._watch.on_progress(progress)

    def _send_finished(self) -> None:
        documents = list(map(outcome_document, self._unsent))
        self._unsent.clear()
        if documents:
            self._send_part(SEPARATOR.join(map(to_json, documents)))


def _parsed(text: bytes) -> Any:
    """Parse one request's JSON, and return the document.

    If the JSON has a repeated key or an invalid character, the InvalidModelError is returned in
    place of the document, rather than raised.
    """
    try:
        return parse_json(text)
    except InvalidModelError as error:
        return error


def _or_error(work: Callable[..., Outcome], *arguments: Any) -> Outcome | SimplexdError:
    """Call `work(*arguments)`, and return its result.

    If the call raises a SimplexdError, that error is returned instead of being raised. A
    MemoryError is converted to a SimplexdError and returned likewise.
    """
    try:
        return work(*arguments)
    except SimplexdError as error:
        return error.with_traceback(None)
    except MemoryError:
        return out_of_memory()
