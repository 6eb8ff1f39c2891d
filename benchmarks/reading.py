"""How reading grows with a model's size, and how soon input past each default limit is refused."""

import bz2
import dataclasses
import gzip
import json
import select
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import psutil

from simplexd.analysis.conversion import convert
from simplexd.model.limits import Limits
from tests.support.models import hard_problem, matrix_of
from tests.support.server import TINY, Server

LIMITS = Limits()
ROUNDS = 7
_MEASURE = """
import sys, time, simplexd
def peak(): return int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1024
simplexd.solve({'c': [1]})
before, started = peak(), time.perf_counter()
simplexd.read(sys.argv[1])
print(time.perf_counter() - started, peak() - before)
"""


def forms_of(nonzeros: int) -> Iterator[tuple[str, bytes]]:
    problem = hard_problem(nonzeros // 16)
    named = dataclasses.replace(problem, variable_names=problem.all_variable_names())
    yield from ((to, convert(problem, to, "original")) for to in ("mps", "lp"))
    yield "named", convert(named, "json", "original")
    yield "coo", convert(problem, "json", "original")
    rows = matrix_of(problem).tocsr()
    csr = {name: getattr(rows, name).tolist() for name in ("indptr", "indices", "data")}
    fields = {"c": problem.cost.tolist(), "b_eq": problem.row_upper.tolist()}
    yield "csr", json.dumps({"problem": {"A_eq": csr | {"shape": rows.shape}, **fields}}).encode()
    height = nonzeros // 1000
    dense = {"c": [1] * 1000, "A_ub": [[0.5] * 1000] * height, "b_ub": [1] * height}
    yield "dense", json.dumps({"problem": dense}).encode()


def cost_of_reading(path: Path) -> list[float]:
    """Seconds and megabytes, in a new process.

    A second read in one process would find its pages mapped only if the model is small.
    """
    output = subprocess.check_output([sys.executable, "-c", _MEASURE, path])
    return [float(word) for word in output.split()]


def measure_growth(folder: Path, server: Server) -> None:
    """Medians, with the sizes taking turns: on a busy machine a best time favours short runs."""
    print("form     200,000 nonzeros   2,000,000 nonzeros   growth          slowest tiny solve")
    small, large = folder / "small", folder / "large"
    for (form, short), (_, body) in zip(forms_of(200_000), forms_of(2_000_000), strict=True):
        small.write_bytes(short)
        large.write_bytes(body)
        rounds = [cost_of_reading(small) + cost_of_reading(large) for _ in range(ROUNDS)]
        time_1, memory_1, time_2, memory_2 = map(statistics.median, zip(*rounds, strict=True))
        _, slowest = beside_tiny_solves(
            server,
            lambda body=body: server.client.post(
                "/v1/solve?time_limit=0.01", content=body
            ).raise_for_status(),
        )
        print(
            f"{form:6} {time_1:6.2f} s {memory_1:5.0f} MB {time_2:8.2f} s {memory_2:5.0f} MB "
            f"{time_2 / time_1:8.1f}x {memory_2 / memory_1:5.1f}x {slowest * 1e3:10.0f} ms",
            flush=True,
        )


def beside_tiny_solves(server: Server, call: Callable[[], object]) -> tuple[object, float]:
    outcome: list[object] = []
    thread = threading.Thread(target=lambda: outcome.append(call()))
    thread.start()
    slowest = 0.0
    while thread.is_alive():
        started = time.perf_counter()
        server.client.post("/v1/solve", json=TINY).raise_for_status()
        slowest = max(slowest, time.perf_counter() - started)
        time.sleep(0.02)
    return outcome[0], slowest


def oversized() -> Iterator[tuple[str, str, bytes]]:
    """Each ends at the byte that crosses a limit, or in the packed block that holds it."""
    rows, columns, nonzeros = LIMITS.max_rows + 1, LIMITS.max_columns + 1, LIMITS.max_nonzeros + 1
    blanks = b" " * (LIMITS.max_body_bytes + 1)
    yield "body", "solve", blanks
    yield "body, gzip", "solve", gzip.compress(blanks, 1)
    yield "body, bzip2", "solve", bz2.compress(blanks[: 1 << 24]) * 17
    del blanks
    yield "depth", "solve", b"[" * (LIMITS.max_json_depth + 1)
    yield "batch", "batch", b'{"requests":[' + b"{}," * LIMITS.max_batch_requests + b"{"
    yield "JSON columns", "solve", b'{"problem":{"c":[' + b"1," * columns
    yield "JSON nonzeros", "solve", b'{"problem":{"A":[' + (b"[" + b"1," * 999 + b"1],") * 20_001
    yield "MPS rows", "solve", b"ROWS\n" + b"".join(b" L r%d\n" % n for n in range(rows))
    entries = b"ROWS\n L a\n L b\nCOLUMNS\n" + b" x a 1 b 1\n" * (nonzeros // 2 + 1)
    yield "MPS nonzeros", "solve", entries
    yield "MPS nonzeros, gzip", "solve", gzip.compress(entries, 1)
    yield "LP columns", "solve", b"min\n" + b"".join(b"+x%d" % n for n in range(columns)) + b" "


def send_until_refused(port: int, route: str, body: bytes) -> float:
    """Seconds from the last byte sent to the reply. The body is never ended."""
    head = f"POST /v1/{route} HTTP/1.1\r\nHost: bench\r\nTransfer-Encoding: chunked\r\n\r\n"
    with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
        connection.sendall(head.encode() + b"%x\r\n" % len(body))
        for start in range(0, len(body), 1 << 20):
            if select.select([connection], [], [], 0)[0]:
                break
            connection.sendall(body[start : start + (1 << 20)])
        sent = time.perf_counter()
        assert connection.recv(4096).startswith(b"HTTP/1.1 413")
        return time.perf_counter() - sent


def peak_megabytes(process: psutil.Process) -> float:
    return int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def measure_refusals(server: Server) -> None:
    print("limit                 refused after   slowest tiny solve")
    for name, route, body in oversized():
        seconds, slowest = beside_tiny_solves(
            server, lambda route=route, body=body: send_until_refused(server.port, route, body)
        )
        print(f"{name:20} {seconds:10.2f} s {slowest * 1e3:14.0f} ms", flush=True)
    processes = [psutil.Process(server.process.pid), *server.solvers()]
    print(
        f"peak memory of all the service's processes: {sum(map(peak_megabytes, processes)):.0f} MB"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as name, Server(Path(name), "--workers", "2") as server:
        measure_refusals(server)
        measure_growth(Path(name), server)


if __name__ == "__main__":
    main()
