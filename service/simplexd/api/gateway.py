"""What every request passes through: its id, its API key, and then the metrics and the log."""

from __future__ import annotations

import itertools
import logging
import re
import secrets
import time

from fastapi import FastAPI
from starlette.types import Message, Receive, Scope, Send

from simplexd.api.errors import CALLER_HUNG_UP, respond
from simplexd.api.keys import Keys, bearer_key
from simplexd.api.service import Service
from simplexd.model.errors import UnauthorizedError
from simplexd.workers.tasks import error_answer

logger = logging.getLogger("simplexd.requests")

_PLAIN_ID = re.compile(rb"[\w.:=-]{1,100}")
_METHODS = frozenset(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"])
_QUIET_ROUTES = frozenset(["/healthz", "/readyz", "/metrics"])


class Gateway:
    """Leaves `request_id` and `owner` in the scope, for the routes."""

    def __init__(self, app: FastAPI, service: Service) -> None:
        app.state.service = service
        self._app = app
        self._metrics = service.metrics
        self._keys = Keys(service.settings.keys())
        self._id_prefix = secrets.token_hex(6).encode()
        self._counter = itertools.count(1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started = time.perf_counter()
        headers = dict(scope["headers"])
        request_id = headers.get(b"x-request-id")
        if request_id is None or not _PLAIN_ID.fullmatch(request_id):
            request_id = b"%b-%d" % (self._id_prefix, next(self._counter))
        scope["request_id"] = request_id.decode()
        status = CALLER_HUNG_UP

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], (b"x-request-id", request_id)]
            await send(message)

        try:
            if scope["path"].startswith("/v1"):
                scope["owner"] = self._keys.owner_of(bearer_key(headers.get(b"authorization")))
            await self._app(scope, receive, send_with_id)
        except UnauthorizedError as error:
            await respond(error_answer(error))(scope, receive, send_with_id)
        except Exception:
            logger.exception("Request failed", extra={"request_id": scope["request_id"]})
        self._record(scope, status, time.perf_counter() - started)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        """The route is its pattern. Paths and queries are callers' text, and may hold a key."""
        route = getattr(scope.get("route"), "path", "other")
        method = scope["method"] if scope["method"] in _METHODS else "other"
        self._metrics.record_request(method, route, status, seconds)
        level = logging.DEBUG if route in _QUIET_ROUTES else logging.INFO
        details = {"method": method, "route": route, "status": status, "seconds": round(seconds, 6)}
        logger.log(level, "Request", extra={"request_id": scope["request_id"], **details})
