"""The pivots of a long job that is left alone, stopped by SIGTERM halfway, and killed halfway."""

import argparse
import math
import signal
import tempfile
import time
from pathlib import Path

import simplexd
from tests.support.server import Server, wait_for


def pivots(server: Server, job_id: str) -> int:
    return (server.job(job_id)["progress"] or {}).get("iteration", 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("--method", default="dual")
    given = parser.parse_args()
    problem = simplexd.read(given.model, relax_integrality=True)
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder), "--workers", "1") as server,
        simplexd.Client(server.url) as client,
    ):
        whole = client.wait(client.submit(problem, method=given.method)).result
        seconds = whole.stats.solve_seconds
        print(f"unbroken: {whole.stats.iterations:,} pivots in {seconds:.0f} s", flush=True)
        for stop in (signal.SIGTERM, signal.SIGKILL):
            job = client.submit(problem, method=given.method)
            time.sleep(seconds / 2)
            reached = pivots(server, job.id)
            server.process.send_signal(stop)
            server.process.wait()
            server.start()
            lost = max(reached - wait_for(lambda job=job: pivots(server, job.id)), 0)
            result = client.wait(job).result
            assert math.isclose(result.objective, whole.objective, rel_tol=1e-7)
            ratio = (result.stats.iterations + lost) / whole.stats.iterations
            print(f"{stop.name} at {reached:,}: lost {lost:,}; in all {ratio:.2f} times as many")


if __name__ == "__main__":
    main()
