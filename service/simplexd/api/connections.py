"""Limiting the number of open HTTP connections, and timing out those with slow clients."""

from __future__ import annotations

import asyncio
import logging
import resource
from collections import Counter
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from simplexd.model.errors import NotReadyError, RequestTimeoutError, SimplexdError
from simplexd.operations.metrics import Metrics
from simplexd.operations.settings import Settings
from simplexd.workers.answers import error_answer

logger = logging.getLogger("simplexd")

KEEP_ALIVE_SECONDS = 75  # longer than clients and proxies keep idle connections
_LOOK_SECONDS = 0.25
_QUIET_SECONDS = 5.0  # dropped connections are logged this often
# The files that are kept for the database, the log and closing connections, and for each worker.
_SPARE_FILES = 128
_FILES_PER_WORKER = 4


def most_connections(settings: Settings) -> int:
    """Return how many HTTP connections may be open at once.

    The aim is to allow as many as the `max_connections` setting. Each connection needs a file
    descriptor, so the process's limit on open files is raised if necessary. If that limit cannot be
    raised far enough, fewer connections are allowed.
    """
    spare = _SPARE_FILES + _FILES_PER_WORKER * settings.workers
    wanted = settings.max_connections + spare
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < wanted:
        with suppress(OSError, ValueError):
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (wanted if hard < 0 else min(wanted, hard), hard)
            )
        wanted = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    return max(wanted - spare, min(wanted // 2, settings.max_connections))


class Connections:
    """Tracks the open HTTP connections, and closes those whose clients take too long.

    A connection times out if its client is slow to send a request or to read a reply. If more than
    `most` connections are open, the one that has been idle longest is also closed.
    """

    def __init__(self, settings: Settings, most: int, metrics: Metrics) -> None:
        self.most = most
        self.patience = settings.request_timeout_seconds
        self.open: set[Connection] = set()
        # Connections that await a request, with their deadlines. The longest waiting is first.
        self.waiting: dict[Connection, float] = {}
        # Connections with a reply still unread, with how many bytes were left, and since when.
        self.reading: dict[Connection, tuple[int, float]] = {}
        self._dropped: Counter[str] = Counter()
        self._metrics = metrics
        metrics.connections.set_function(lambda: len(self.open))

    def protocol(self, **arguments: Any) -> Connection:
        """Create the asyncio protocol object for a new connection. uvicorn calls this factory."""
        connection = Connection(**arguments)
        connection.all = self
        return connection

    def admit(self, connection: Connection) -> None:
        """Register a new connection. If there are then too many, close the one idle for longest."""
        self.open.add(connection)
        self.waiting[connection] = connection.loop.time() + self.patience
        if len(self.open) > self.most:
            idlest = next(each for each in self.waiting if each not in self.reading)
            refusal = NotReadyError("The service has too many connections.")
            self._drop(idlest, "crowded", refusal if idlest is connection else None)

    def forget(self, connection: Connection) -> None:
        self.open.discard(connection)
        self.waiting.pop(connection, None)
        self.reading.pop(connection, None)

    async def keep_watch(self) -> None:
        """Close connections that have timed out, and log how many, until cancelled."""
        loop = asyncio.get_running_loop()
        next_report = 0.0
        while True:
            await asyncio.sleep(_LOOK_SECONDS)
            now = loop.time()
            self._drop_slow(now)
            if self._dropped and now >= next_report:
                logger.warning("Connections were closed", extra=dict(self._dropped))
                self._dropped.clear()
                next_report = now + _QUIET_SECONDS

    def _drop_slow(self, now: float) -> None:
        for connection, (unread, since) in list(self.reading.items()):
            if (left := connection.transport.get_write_buffer_size()) == 0:
                del self.reading[connection]
            elif left != unread:
                self.reading[connection] = left, now
            elif now - since > self.patience:
                self._drop(connection, "slow_reader", None)
        late = [
            each
            for each, deadline in self.waiting.items()
            if deadline < now and each not in self.reading
        ]
        for connection in late:
            if connection.is_between_requests:
                self.forget(connection)
                connection.transport.close()
            else:
                message = f"No whole request came within {self.patience:g} seconds."
                self._drop(connection, "slow_headers", RequestTimeoutError(message))

    def _drop(self, connection: Connection, cause: str, error: SimplexdError | None) -> None:
        self.forget(connection)
        self._dropped[cause] += 1
        self._metrics.dropped_connections.labels(cause).inc()
        if error is None or connection.transport.is_closing():
            connection.transport.abort()
            return
        answer = error_answer(error)
        head = (
            f"HTTP/1.1 {error.status} {HTTPStatus(error.status).phrase}\r\nconnection: close\r\n"
            f"content-type: {answer.media_type}\r\ncontent-length: {len(answer.body)}\r\n\r\n"
        )
        connection.transport.write(head.encode() + answer.body)
        connection.transport.close()


class Connection(HttpToolsProtocol):
    """One HTTP connection: uvicorn's protocol, extended so that slow clients can be timed out.

    The attribute `all` is the shared `Connections` object, which tracks every open connection and
    enforces the timeouts. This connection notifies that object whenever the server is waiting for
    the client to send a request or to read a reply.
    """

    all: Connections
    is_between_requests = False

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self.all.admit(self)

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self.all.forget(self)

    def on_message_begin(self) -> None:
        super().on_message_begin()
        if self.is_between_requests:
            self.is_between_requests = False
            self.all.waiting[self] = self.loop.time() + self.all.patience

    def on_headers_complete(self) -> None:
        self.all.waiting.pop(self, None)
        super().on_headers_complete()

    def on_response_complete(self) -> None:
        is_last = not self.pipeline
        super().on_response_complete()
        self._note_unread()
        if is_last and self in self.all.open:
            self.is_between_requests = True
            self.all.waiting[self] = self.loop.time() + KEEP_ALIVE_SECONDS

    def pause_writing(self) -> None:
        super().pause_writing()
        self._note_unread()

    def _note_unread(self) -> None:
        if unread := self.transport.get_write_buffer_size():
            self.all.reading[self] = unread, self.loop.time()
