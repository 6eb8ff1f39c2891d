"""The middleware around every request: request ids, authentication, metrics and logging."""

from __future__ import annotations

import itertools
import logging
import re
import secrets
import time

from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from simplexd.api.compression import accepts_gzip, compressing
from simplexd.api.errors import CALLER_HUNG_UP, MATHOPT_PATH, respond
from simplexd.api.keys import bearer_key
from simplexd.api.service import Service
from simplexd.model.errors import NotReadyError, SimplexdError
from simplexd.operations.logs import RequestLog
from simplexd.workers.answers import error_answer

logger = logging.getLogger("simplexd")

_SAFE_ID = re.compile(rb"[\w.:=-]{1,100}")
_METHODS = frozenset(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"])
_PIECE = 1 << 18
_UNEXPECTED = SimplexdError("The request failed; the service's log says how.")


class Gateway:
    """ASGI middleware that gives each request an id, checks its API key, and logs and times it.

    It adds `request_id` to the ASGI scope, and also `tenant` for paths under /v1. It strips the
    configured URL prefix (the `root_path` setting) from the path that routes see. A HEAD request is
    passed on as a GET, with `is_head` set in the scope.
    """

    def __init__(self, app: ASGIApp, service: Service) -> None:
        self._app = app
        self._service = service
        self._root_path = service.settings.root_path
        self._log = RequestLog()
        self._id_prefix = secrets.token_hex(6).encode()
        self._counter = itertools.count(1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started = time.perf_counter()
        headers = dict(scope["headers"])
        request_id = headers.get(b"x-request-id")
        if request_id is None or not _SAFE_ID.fullmatch(request_id):
            request_id = b"%b-%d" % (self._id_prefix, next(self._counter))
        scope["request_id"] = request_id.decode()
        method = scope["method"] if scope["method"] in _METHODS else "other"
        status = CALLER_HUNG_UP
        if method == "HEAD":  # in a copy, since the server drops the body by its own scope
            scope = {**scope, "method": "GET", "is_head": True}
        if self._root_path and f"{scope['path']}/".startswith(f"{self._root_path}/"):
            scope["path"] = scope["path"].removeprefix(self._root_path) or "/"

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], (b"x-request-id", request_id)]
            elif len(body := message.get("body", b"")) > _PIECE:
                # Sending in pieces keeps the request's memory reserved until the reply is read.
                for start in range(0, len(body), _PIECE):
                    await send({**message, "body": body[start : start + _PIECE], "more_body": True})
                message = {**message, "body": b""}
            await send(message)

        is_zipped = accepts_gzip(headers.get(b"accept-encoding", b""))
        try:
            if scope["path"].startswith("/v1"):
                if self._service.is_refusing:
                    raise NotReadyError("The service is shutting down.")
                key = bearer_key(headers.get(b"authorization"))
                if key is None and scope["path"] == MATHOPT_PATH:
                    key = headers.get(b"x-goog-api-key")
                scope["tenant"] = self._service.keys.tenant_of(key)
            await self._app(
                scope, receive, compressing(send_with_id) if is_zipped else send_with_id
            )
        except ClientDisconnect:
            pass
        except Exception as error:
            if not isinstance(error, SimplexdError):
                logger.exception("Request failed", extra={"request_id": scope["request_id"]})
            if status == CALLER_HUNG_UP:  # nothing has been sent yet
                answer = error_answer(error if isinstance(error, SimplexdError) else _UNEXPECTED)
                await respond(answer, scope)(scope, receive, send_with_id)
        finally:
            if "allowance" in scope:
                scope["allowance"].close()
        # The route is its pattern. Paths and queries are callers' text, and may hold a key.
        route = getattr(scope.get("route"), "path", "other")
        seconds = time.perf_counter() - started
        self._service.metrics.record_request(method, route, status, seconds)
        self._log.add(scope["request_id"], method, route, status, seconds)
