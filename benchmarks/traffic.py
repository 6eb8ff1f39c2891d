"""The service under huge uploads, silent connections and event streams, while a job runs."""

import contextlib
import socket
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

from tests.support.postgres import Postgres
from tests.support.server import TINY, Server, endless, wait_for
from tests.support.sockets import connections, head, status_of

MIB = 2**20
SECONDS = 12  # twice a lease


def upload(connection: socket.socket) -> int | str:
    """Send all but the end of 200 MiB, and return the status of any refusal."""
    with contextlib.suppress(OSError):
        for _ in range(200):
            connection.sendall(b" " * MIB)
    connection.settimeout(1)
    try:
        return status_of(connection)
    except TimeoutError:
        return "held"


@contextlib.contextmanager
def uploads(server: Server, _: str) -> Iterator[None]:
    request = head("POST", "/v1/solve", 200 * MIB + 2) + b"{"
    with connections(server, 20, request) as opened, ThreadPoolExecutor(20) as pool:
        outcomes = pool.map(upload, opened)
        yield
        print(f"  uploads: {dict(Counter(outcomes))}")


@contextlib.contextmanager
def silent_connections(server: Server, _: str) -> Iterator[None]:
    with connections(server, 2000):
        yield


@contextlib.contextmanager
def event_streams(server: Server, job_id: str) -> Iterator[None]:
    with connections(server, 2000, head("GET", f"/v1/jobs/{job_id}/events")):
        yield
        assert server.metric("simplexd_watchers") == 2000


def watch(server: Server) -> str:
    """The worst times of /healthz and a small solve, and the API's most memory, over a while."""
    health = solve = memory = 0.0
    end = time.monotonic() + SECONDS
    while (started := time.monotonic()) < end:
        server.client.get("/healthz").raise_for_status()
        between = time.monotonic()
        assert server.client.post("/v1/solve", json=TINY).json()["objective"] == -6
        health, solve = max(health, between - started), max(solve, time.monotonic() - between)
        memory = max(memory, psutil.Process(server.process.pid).memory_info().rss)
        time.sleep(0.02)
    return f"/healthz {health * 1e3:.0f} ms, solve {solve * 1e3:.0f} ms, {memory / MIB:.0f} MiB"


def main() -> None:
    with Postgres() as postgres, tempfile.TemporaryDirectory() as folder:
        for url in (f"sqlite:///{folder}/jobs.sqlite3", postgres.new_database()):
            with Server(Path(folder), "--database", url, "--workers", "1") as server:
                job_id = server.submit(endless())
                server.wait_until_running(job_id)
                idle = psutil.Process(server.process.pid).memory_info().rss
                print(f"{url.partition(':')[0]}: {idle / MIB:.0f} MiB when idle")
                for load in (uploads, silent_connections, event_streams):
                    with load(server, job_id):
                        print(f"  {load.__name__}, at worst: {watch(server)}", flush=True)
                    wait_for(lambda: server.metric("simplexd_connections") < 5)
                job = server.job(job_id)
                assert (job["state"], job["attempts"]) == ("running", 1)


if __name__ == "__main__":
    main()
