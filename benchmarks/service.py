"""Small solves over HTTP, beside a FastAPI and highspy baseline; or with --overload, too many."""

import argparse
import asyncio
import collections
import json
import math
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

import psutil
import uvloop

from benchmarks.load import run_wrk
from tests.support.cases import case_request, request_for
from tests.support.models import hard_problem
from tests.support.peer import verdict
from tests.support.server import Server, Service, free_port

SMALL = {"problem": case_request("textbook/four-paths-bland.json")["problem"]}
OBJECTIVE = 834.0706482155863
CONNECTIONS = 16
BATCH = 200
OVERLOAD = 4
MOST_CONNECTIONS = 900


class Baseline(Service):
    def __init__(self, folder: Path) -> None:
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        command = [sys.executable, "-m", "uvicorn", "benchmarks.baseline:app"]
        arguments = ("--port", str(port), "--no-access-log", "--app-dir", str(Path.cwd()))
        super().__init__(folder, *arguments, command=command)

    def is_ready(self) -> bool:
        return "running on" in self.log()


def compare(folder: Path, server: Server, seconds: int) -> None:
    with Baseline(folder) as baseline:
        cases = {
            "baseline": (f"{baseline.url}/v1/solve", SMALL, 1),
            "simplexd": (f"{server.url}/v1/solve", SMALL, 1),
            f"batches of {BATCH}": (f"{server.url}/v1/batch", {"requests": [SMALL] * BATCH}, BATCH),
        }
        rounds = [
            {
                name: run_wrk(folder, url, body, OBJECTIVE, CONNECTIONS, seconds)
                for name, (url, body, _) in cases.items()
            }
            for _ in range(3)
        ]
    rates = {}
    for name, (_, _, models) in cases.items():
        loads = [each[name] for each in rounds]
        assert not any(load.wrong or load.refused for load in loads), loads
        rates[name] = models * statistics.median(load.rate for load in loads)
        slowest = statistics.median(load.slowest_percent for load in loads)
        print(f"{name:16}{rates[name]:8.0f} models a second, p99 {slowest * 1e3:.1f} ms")
    baseline_rate, single, batched = rates.values()
    print(
        f"over baseline {single / baseline_rate:.2f}; batches over singles {batched / single:.2f}"
    )


async def offer(port: int, body: bytes, objective: float, rate: float, seconds: int) -> dict:
    """Sends at a fixed rate whatever comes back, which wrk cannot, as it waits for each reply."""
    head = f"POST /v1/solve HTTP/1.1\r\nHost: bench\r\nContent-Length: {len(body)}\r\n\r\n".encode()
    outcomes: collections.Counter[str] = collections.Counter()
    idle: list = []
    running: set[asyncio.Task] = set()

    async def send_one() -> None:
        reader, writer = idle.pop() if idle else await asyncio.open_connection("127.0.0.1", port)
        writer.write(head + body)
        lines = (await reader.readuntil(b"\r\n\r\n")).lower()
        reply = await reader.readexactly(int(lines.split(b"content-length:")[1].split()[0]))
        idle.append((reader, writer))
        status = lines.split()[1].decode()
        is_right = status == "200" and math.isclose(json.loads(reply)["objective"], objective)
        outcomes["right" if is_right else "429" if status == "429" else f"wrong ({status})"] += 1

    started = time.monotonic()
    for number in range(int(rate * seconds)):
        await asyncio.sleep(max(started + number / rate - time.monotonic(), 0))
        if len(running) >= MOST_CONNECTIONS:
            outcomes["not sent"] += 1
            continue
        running.add(task := asyncio.create_task(send_one()))
        task.add_done_callback(running.discard)
        task.add_done_callback(lambda done: done.exception() and outcomes.update(["broken"]))
    await asyncio.wait_for(asyncio.gather(*running), 120)
    return dict(outcomes)


def overload(folder: Path, server: Server, seconds: int) -> None:
    problem = hard_problem(120)
    request, objective = request_for(problem), verdict(problem)[1]
    processes = [psutil.Process(server.process.pid), *server.solvers()]

    def full_speed() -> float:
        load = run_wrk(folder, f"{server.url}/v1/solve", request, objective, CONNECTIONS, 5)
        assert not load.wrong and not load.refused
        return load.rate

    async def watched() -> dict:
        body = json.dumps(request).encode()
        offering = asyncio.create_task(
            offer(server.port, body, objective, OVERLOAD * capacity, seconds)
        )
        while not (await asyncio.wait({offering}, timeout=seconds / 6))[0]:
            memory = sum(process.memory_info().rss for process in processes) / 2**20
            print(f"  memory {memory:.1f} MB", flush=True)
        return offering.result()

    capacity = full_speed()
    print(
        f"capacity {capacity:.0f} solves a second; offering {OVERLOAD} times that for {seconds} s"
    )
    print(f"replies: {uvloop.run(watched())}")
    print(f"straight after: {full_speed():.0f} solves a second")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--overload", action="store_true")
    parser.add_argument("--seconds", type=int)
    given = parser.parse_args()
    if not shutil.which("wrk"):
        parser.error("wrk is not installed (on Debian: apt-get install wrk)")
    with tempfile.TemporaryDirectory() as name, Server(Path(name)) as server:
        if given.overload:
            overload(Path(name), server, given.seconds or 120)
        else:
            compare(Path(name), server, given.seconds or 5)


if __name__ == "__main__":
    main()
