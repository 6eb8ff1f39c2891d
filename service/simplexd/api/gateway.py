"""What every request passes through: its id, its API key, and then the metrics and the log.

POST /v1/solve is answered from here. FastAPI's routing would cost a tiny solve as much again,
and that route needs none of it: it takes the raw body and gives back finished bytes.
"""

from __future__ import annotations

import asyncio
import itertools
import logging
import re
import secrets
import time

from fastapi import FastAPI
from starlette.requests import ClientDisconnect
from starlette.types import Message, Receive, Scope, Send

from simplexd.api.errors import CALLER_HUNG_UP, MATHOPT_PATH, UNEXPECTED, respond
from simplexd.api.keys import Keys, bearer_key
from simplexd.api.routes.solving import answer_solve
from simplexd.api.service import Service
from simplexd.model.errors import SimplexdError
from simplexd.operations.logs import RequestLog
from simplexd.workers.tasks import error_answer

logger = logging.getLogger("simplexd")

_SOLVE_PATH = "/v1/solve"
_SAFE_ID = re.compile(rb"[\w.:=-]{1,100}")
_METHODS = frozenset(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"])
_JSON_TYPE = (b"content-type", b"application/json")


class Gateway:
    """Leaves `request_id` and `owner` in the scope, for the routes."""

    def __init__(self, app: FastAPI, service: Service, takes_solves: bool) -> None:
        app.state.service = service
        self._app = app
        self._service = service
        self._shortcut = _SOLVE_PATH if takes_solves else None
        self._keys = Keys(service.settings.keys())
        self._log = RequestLog()
        self._id_prefix = secrets.token_hex(6).encode()
        self._counter = itertools.count(1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started = time.perf_counter()
        headers = dict(scope["headers"])
        request_id = headers.get(b"x-request-id")
        if request_id is None or not _SAFE_ID.fullmatch(request_id):
            request_id = b"%b-%d" % (self._id_prefix, next(self._counter))
        scope["request_id"] = request_id.decode()
        method = scope["method"] if scope["method"] in _METHODS else "other"
        is_solve = scope["path"] == self._shortcut and method == "POST"
        status = CALLER_HUNG_UP

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], (b"x-request-id", request_id)]
            await send(message)

        try:
            if scope["path"].startswith("/v1"):
                key = bearer_key(headers.get(b"authorization"))
                if key is None and scope["path"] == MATHOPT_PATH:
                    key = headers.get(b"x-goog-api-key")
                scope["owner"] = self._keys.owner_of(key)
            await (self._solve if is_solve else self._app)(scope, receive, send_with_id)
        except ClientDisconnect:
            pass
        except Exception as error:
            if not isinstance(error, SimplexdError):
                logger.exception("Request failed", extra={"request_id": scope["request_id"]})
            if status == CALLER_HUNG_UP:  # nothing has been sent yet
                answer = error_answer(error if isinstance(error, SimplexdError) else UNEXPECTED)
                await respond(answer, scope)(scope, receive, send_with_id)
        # The route is its pattern. Paths and queries are callers' text, and may hold a key.
        route = _SOLVE_PATH if is_solve else getattr(scope.get("route"), "path", "other")
        seconds = time.perf_counter() - started
        self._service.metrics.record_request(method, route, status, seconds)
        self._log.add(scope["request_id"], method, route, status, seconds)

    async def _solve(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = await answer_solve(self._service, scope, receive)
        if answer.status != 200:
            await respond(answer, scope)(scope, receive, send)
            return
        # Let the other requests that have arrived be solved before any is sent: a system call
        # between two solves leaves the second with cold caches.
        await asyncio.sleep(0)
        headers = (_JSON_TYPE, (b"content-length", b"%d" % len(answer.body)))
        await send({"type": "http.response.start", "status": 200, "headers": headers})
        await send({"type": "http.response.body", "body": answer.body})
