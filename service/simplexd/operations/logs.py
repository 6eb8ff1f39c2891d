"""Writes log messages to standard error, each as a JSON object on its own line."""

from __future__ import annotations

import asyncio
import atexit
import logging
import sys
from contextlib import suppress
from datetime import UTC, datetime

import orjson
from pythonjsonlogger.core import RESERVED_ATTRS
from pythonjsonlogger.orjson import OrjsonFormatter

# These say at `info` what our own lines already say.
_TALKATIVE = ("alembic", "httpcore", "httpx", "procrastinate", "psycopg", "uvicorn")

_QUIET_ROUTES = frozenset(["/healthz", "/readyz", "/metrics"])
_FLUSH_SECONDS = 0.05  # the longest that a line waits to share a write with later ones


class RequestLog:
    """Logs one JSON line for each HTTP request. Lines are buffered, and written several at a time.

    Python's `logging` module is bypassed for speed: it would account for a third of the time taken
    to serve a tiny solve.
    """

    def __init__(self) -> None:
        self._level = logging.root.level
        self._lines: list[bytes] = []
        atexit.register(self._flush)

    def add(self, request_id: str, method: str, route: str, status: int, seconds: float) -> None:
        if self._level > (logging.DEBUG if route in _QUIET_ROUTES else logging.INFO):
            return
        if not self._lines:
            asyncio.get_running_loop().call_later(_FLUSH_SECONDS, self._flush)
        line = {
            "level": "INFO",
            "logger": "simplexd.requests",
            "message": "Request",
            "request_id": request_id,
            "method": method,
            "route": route,
            "status": status,
            "seconds": int(seconds * 1e6) / 1e6,
            "time": datetime.now(UTC),
        }
        self._lines.append(orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE))

    def _flush(self) -> None:
        lines, self._lines = self._lines, []
        with suppress(OSError, ValueError):  # a log that cannot be written stops no request
            sys.stderr.buffer.write(b"".join(lines))
            sys.stderr.buffer.flush()


def configure_logs(level: str) -> None:
    """Write log messages of severity `level` or higher to standard error, as JSON.

    Routine messages from talkative third-party libraries are suppressed.
    """
    handler = logging.StreamHandler()
    handler.setFormatter(
        OrjsonFormatter(
            ["levelname", "name", "message"],
            rename_fields={"levelname": "level", "name": "logger"},
            reserved_attrs=[*RESERVED_ATTRS, "color_message"],
            timestamp="time",
        )
    )
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    for name in _TALKATIVE:
        logging.getLogger(name).setLevel(max(logging.WARNING, logging.root.level))
    # These two warn of every task that is dropped on purpose, and of outages that we log ourselves.
    if level != "debug":
        logging.getLogger("procrastinate").setLevel(logging.CRITICAL)
        logging.getLogger("psycopg").setLevel(logging.CRITICAL)
