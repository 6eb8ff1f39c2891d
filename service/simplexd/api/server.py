"""Running the service on uvicorn, from start-up to a graceful shutdown."""

from __future__ import annotations

import asyncio
import gc
import ipaddress
import logging
import os
import signal
import socket
import threading
from collections.abc import Iterator, Sized
from contextlib import contextmanager

import uvicorn
import uvloop

from simplexd.api.app import create_app
from simplexd.api.connections import KEEP_ALIVE_SECONDS
from simplexd.api.service import Service
from simplexd.model.errors import StartupError
from simplexd.operations.logs import configure_logs
from simplexd.operations.settings import LEAST_MEMORY_CAP, Settings

logger = logging.getLogger("simplexd")

_LAST_REPLIES_SECONDS = 3  # after the drain, for the 503s of unfinished solves to be sent
# Once all is stopped, threads that a frozen database holds are waited for no longer than this.
_LAST_THREADS_SECONDS = 2.0
_DRAIN_LOOK_SECONDS = 0.02


class _Server(uvicorn.Server):
    """A uvicorn server that installs no signal handlers, since this module installs its own."""

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Install no signal handlers, overriding the uvicorn method that would install them.

        The function `_run` in this module handles signals instead, so that requests in progress can
        finish before uvicorn stops.
        """
        yield


def serve(settings: Settings) -> None:
    """Run the API and its workers, until SIGTERM or SIGINT."""
    _start(settings, settings.port, takes_solves=True)


def work(settings: Settings) -> None:
    """Run job workers without the API, serving health and metrics if `worker_port` is set."""
    _start(settings, settings.worker_port, takes_solves=False)


def _start(settings: Settings, port: int | None, takes_solves: bool) -> None:
    configure_logs(settings.log_level)
    if settings.memory_limit and settings.memory_limit < LEAST_MEMORY_CAP:
        logger.warning("memory_limit is too low to solve in", extra={"used": LEAST_MEMORY_CAP})
    listener = None if port is None else _bind(settings.host, port)
    if listener is not None and takes_solves:
        _warn_if_exposed(listener, settings)
    uvloop.run(_run(Service(settings, takes_solves), listener, takes_solves))


def _bind(host: str, port: int) -> socket.socket:
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.socket(family, socket.SOCK_STREAM)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
    except OSError as error:
        raise StartupError(f"Cannot listen on {host} port {port}: {error.strerror}.") from None
    return listener


def _warn_if_exposed(listener: socket.socket, settings: Settings) -> None:
    if not ipaddress.ip_address(listener.getsockname()[0]).is_loopback and not settings.has_keys():
        logger.warning(
            "Listening beyond loopback without API keys: anyone who can reach this port can solve, "
            "and read every job. Set SIMPLEXD_API_KEYS."
        )


async def _run(service: Service, listener: socket.socket | None, takes_solves: bool) -> None:
    """Start the service, run it until SIGTERM or SIGINT, and then stop it.

    HTTP is served on the socket `listener`, if there is one. If `takes_solves` is false, only the
    health and metrics routes are served.
    """
    signals: asyncio.Queue[int] = asyncio.Queue()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, signals.put_nowait, number)
    try:
        await service.start()
        gc.freeze()  # so that no collection ever walks the modules' objects again
        if listener is None:
            logger.info("Working", extra={"workers": service.settings.workers})
            await signals.get()
        else:
            await _listen(service, listener, takes_solves, signals)
    finally:
        await service.stop()
    logger.info("Stopped")
    last_resort = threading.Timer(_LAST_THREADS_SECONDS, os._exit, [0])
    last_resort.daemon = True
    last_resort.start()


async def _listen(
    service: Service, listener: socket.socket, takes_solves: bool, signals: asyncio.Queue[int]
) -> None:
    """Serve HTTP on `listener` until a shutdown signal arrives in `signals`.

    Requests in progress are then given time to finish. If `takes_solves` is false, only the health
    and metrics routes are served.
    """
    settings = service.settings
    server = _Server(
        uvicorn.Config(
            create_app(service, operations_only=not takes_solves),
            interface="asgi3",
            http=service.connections.protocol,  # type: ignore[arg-type]
            ws="none",
            lifespan="off",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=_LAST_REPLIES_SECONDS,
        )
    )
    listener.listen(server.config.backlog)
    serving = asyncio.create_task(server.serve([listener]))
    serving.add_done_callback(lambda _: signals.put_nowait(signal.SIGINT))
    watching = asyncio.create_task(service.connections.keep_watch())
    host, port = listener.getsockname()[:2]
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    logger.info("Listening", extra={"url": url, "workers": settings.workers})
    is_orchestrated = await signals.get() == signal.SIGTERM and takes_solves

    logger.info("Draining")
    handing_back = asyncio.create_task(service.begin_draining())
    unready_seconds = settings.unready_seconds if is_orchestrated else 0.0
    await _drain(service, server.server_state.tasks, unready_seconds, signals)
    server.should_exit = True
    await handing_back
    await service.pool.stop()
    await serving
    watching.cancel()


async def _drain(
    service: Service, in_flight: Sized, unready_seconds: float, signals: asyncio.Queue[int]
) -> None:
    """During a shutdown, wait for the requests in flight to finish.

    For the first `unready_seconds`, new requests are still served, which gives load balancers time
    to notice that /readyz fails. After that, new requests get HTTP 503, and the wait ends as soon
    as `in_flight` is empty. The wait also ends once the `drain_seconds` setting has elapsed, or
    when a second shutdown signal arrives in `signals`.
    """
    loop = asyncio.get_running_loop()
    started = loop.time()
    while signals.empty():
        await asyncio.sleep(_DRAIN_LOOK_SECONDS)
        waited = loop.time() - started
        service.is_refusing = waited >= unready_seconds
        if waited >= service.settings.drain_seconds or (service.is_refusing and not in_flight):
            break
    service.is_refusing = True
