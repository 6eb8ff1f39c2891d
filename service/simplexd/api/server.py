"""Running the service on uvicorn, from start-up to a drained shutdown."""

from __future__ import annotations

import asyncio
import gc
import ipaddress
import logging
import signal
import socket
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn
import uvloop

from simplexd.api.app import create_app
from simplexd.api.service import Service
from simplexd.model.errors import StartupError
from simplexd.operations.logs import configure_logs
from simplexd.operations.settings import Settings

logger = logging.getLogger("simplexd")

_LAST_REPLIES_SECONDS = 3.0  # after the drain, for the 503s of unfinished solves to be sent


class _Server(uvicorn.Server):
    """A uvicorn server that leaves signals to us."""

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Install no handlers. `_run` has its own, as it must act before uvicorn does."""
        yield


def serve(settings: Settings) -> None:
    """Run the API and its workers, until SIGTERM or SIGINT."""
    _start(settings, settings.port, takes_solves=True)


def work(settings: Settings) -> None:
    """Run only workers for jobs, with the routes for operators if a port is set for them."""
    _start(settings, settings.worker_port, takes_solves=False)


def _start(settings: Settings, port: int | None, takes_solves: bool) -> None:
    configure_logs(settings.log_level)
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
    if not ipaddress.ip_address(listener.getsockname()[0]).is_loopback and not settings.keys():
        logger.warning(
            "Listening beyond loopback without API keys: anyone who can reach this port can solve, "
            "and read every job. Set SIMPLEXD_API_KEYS."
        )


async def _run(service: Service, listener: socket.socket | None, takes_solves: bool) -> None:
    """Start the service, run it until a signal comes, and stop it."""
    stopping = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, stopping.set)
    try:
        await service.start()
        gc.freeze()  # so that no collection ever walks the modules' objects again
        if listener is None:
            logger.info("Working", extra={"workers": service.settings.workers})
            await stopping.wait()
        else:
            await _listen(service, listener, takes_solves, stopping)
    finally:
        await service.stop()
    logger.info("Stopped")


async def _listen(
    service: Service, listener: socket.socket, takes_solves: bool, stopping: asyncio.Event
) -> None:
    """Serve HTTP until `stopping` is set, and then drain the requests in flight."""
    settings = service.settings
    server = _Server(
        uvicorn.Config(
            create_app(service, operations_only=not takes_solves),
            interface="asgi3",
            http="httptools",
            ws="none",
            lifespan="off",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=75,  # longer than clients and proxies keep idle connections
            timeout_graceful_shutdown=int(settings.drain_seconds + _LAST_REPLIES_SECONDS),
        )
    )
    listener.listen(server.config.backlog)
    serving = asyncio.create_task(server.serve([listener]))
    serving.add_done_callback(lambda _: stopping.set())
    host, port = listener.getsockname()[:2]
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    logger.info("Listening", extra={"url": url, "workers": settings.workers})
    await stopping.wait()

    logger.info("Draining")
    stopping.clear()
    server.should_exit = True
    await service.begin_draining()
    # Solves in flight may finish, until the time is up or a second signal comes; then they get 503.
    if not serving.done():
        impatient = asyncio.create_task(stopping.wait())
        await asyncio.wait({impatient}, timeout=settings.drain_seconds)
        impatient.cancel()
    await service.pool.stop()
    await serving
