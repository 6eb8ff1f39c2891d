"""Latencies of jobs on SQLite and PostgreSQL, beside /v1/solve on the same server."""

import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from tests.support.postgres import Postgres, query
from tests.support.server import TINY, Server, Worker, endless, lengthy

REPEATS = 200


def seconds_of(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    call()
    return time.perf_counter() - started


def medians(calls: dict[str, Callable[[], object]]) -> str:
    """The calls take turns, so that they are measured under the same load."""
    times = [[seconds_of(call) for call in calls.values()] for _ in range(REPEATS)]
    columns = zip(calls, zip(*times, strict=True), strict=True)
    return ", ".join(f"{name} {statistics.median(each) * 1e3:.1f} ms" for name, each in columns)


def finish(server: Server, request: dict) -> dict:
    job = server.job(server.submit(request), wait=60)
    assert job["state"] == "done", job
    return job


def store_finished_jobs(url: str, count: int) -> None:
    """Copies of the first job and its result."""
    query(
        url,
        "INSERT INTO simplexd_jobs (id, owner, state, priority, attempts, created_at, finished_at,"
        " fingerprint, request_id) WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1"
        f" FROM copies WHERE n < {count}) SELECT 'copy' || n, owner, state, 0, 1, created_at,"
        " finished_at, fingerprint, request_id FROM copies, simplexd_jobs WHERE number = 1",
    )
    query(
        url,
        "INSERT INTO simplexd_results SELECT number, (SELECT body FROM simplexd_results WHERE"
        " job = 1) FROM simplexd_jobs WHERE id LIKE 'copy%'",
    )


def measure_latencies(server: Server) -> None:
    solve = {"solve": lambda: server.client.post("/v1/solve", json=TINY)}
    print(" ", medians({"submission to result": lambda: finish(server, TINY), **solve}))

    def cancel_then_run() -> float:
        job_id = server.submit(lengthy())
        server.wait_until_running(job_id)
        following = server.submit(TINY)
        cancelling = seconds_of(lambda: server.client.post(f"/v1/jobs/{job_id}/cancel"))
        return cancelling + seconds_of(lambda: server.job(following, wait=30))

    print(f"  cancel to next result: worst {max(cancel_then_run() for _ in range(8)):.2f} s")
    overruns = [
        finish(server, lengthy(size, time_limit=limit))["result"]["stats"]["solve_seconds"] - limit
        for size, limit in ((2500, 1), (100_000, 0.01), (100_000, 1))
    ]
    print(f"  past a time limit: worst {max(overruns):.2f} s")


def measure_growth(folder: Path, urls: list[str]) -> None:
    servers = [Server(folder, "--database", url, "--workers", "1") for url in urls]
    with servers[0], servers[1]:
        sized = dict(zip((10_000, 100_000), servers, strict=True))
        for (count, server), url in zip(sized.items(), urls, strict=True):
            finish(server, TINY)
            store_finished_jobs(url, count)
            server.wait_until_running(server.submit(endless()))
            for solver in server.busy_solvers():  # so that only the submissions use the machine
                solver.suspend()
        for name, call in (
            ("submit", lambda server: server.submit(TINY)),
            ("list", lambda server: server.client.get("/v1/jobs").raise_for_status()),
            ("list failed", lambda server: server.client.get("/v1/jobs?state=failed")),
        ):
            calls = {f"{n:,} stored": lambda s=s, call=call: call(s) for n, s in sized.items()}
            print(f"  {name}: {medians(calls)}")


def measure_recovery(folder: Path, url: str) -> None:
    arguments = ("--database", url, "--workers", "1")
    with (
        Server(folder, "--database", url, "--workers", "0") as api,
        Worker(folder, *arguments) as a,
    ):
        job_id = api.submit(endless())
        api.wait_until_running(job_id)
        with Worker(folder, *arguments):
            a.kill()
            seconds = seconds_of(lambda: api.wait_until_running(job_id, attempts=2))
    print(f"  a killed worker's job runs again after {seconds:.1f} s")


def main() -> None:
    with tempfile.TemporaryDirectory() as name, Postgres() as postgres:
        folder = Path(name)
        for title, urls in (
            ("SQLite", [f"sqlite:///{folder}/{number}.sqlite3" for number in range(3)]),
            ("PostgreSQL", [postgres.new_database() for _ in range(3)]),
        ):
            print(title)
            with Server(folder, "--database", urls[0], "--workers", "1") as server:
                measure_latencies(server)
            measure_growth(folder, urls[1:])
        measure_recovery(folder, postgres.new_database())


if __name__ == "__main__":
    main()
