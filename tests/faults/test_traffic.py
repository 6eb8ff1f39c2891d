"""No caller can fill the service or silence it: each meets a bound, and others are still served."""

import gzip
import json
import socket
import sys

import pytest

from tests.support.schema import problem_of
from tests.support.server import TINY, Server, endless, wait_for
from tests.support.sockets import connections, head, status_of

MIB = 2**20
# Starts the service with a limit of 400 open files, which it cannot raise.
FEW_FILES = [
    sys.executable,
    "-c",
    "import resource, sys; resource.setrlimit(resource.RLIMIT_NOFILE, (400, 400));"
    "from simplexd.cli import main; sys.exit(main())",
]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    flags = "--workers", "1", "--max-buffered-bytes", "16MiB", "--request-timeout-seconds", "1.5"
    with Server(tmp_path_factory.mktemp("traffic"), *flags, command=FEW_FILES) as running:
        yield running


def is_serving(server):
    return (
        server.is_ready() and server.client.post("/v1/solve", json=TINY).json()["objective"] == -6
    )


def test_bodies_in_flight_share_one_budget(server):
    padded = json.dumps(TINY).encode() + b" " * (6 * MIB)
    with connections(server, 2, head("POST", "/v1/solve", len(padded)) + padded[:-1]) as held:
        wait_for(lambda: server.metric("simplexd_buffered_bytes") > 11 * MIB)
        for body in (padded, gzip.compress(padded), iter([padded])):
            problem_of(server.client.post("/v1/solve", content=body), 429, "queue-full")
        assert is_serving(server)
        assert server.client.post("/v1/solve", content=padded[: MIB // 2]).status_code == 200
        held[0].sendall(b" ")
        assert status_of(held[0]) == 200
    wait_for(lambda: server.metric("simplexd_buffered_bytes") == 0)
    problem_of(
        server.client.post("/v1/solve", content=padded + b" " * (11 * MIB)), 413, "too-large"
    )


@pytest.mark.parametrize(
    "sent", [b"", b"POST /v1/solve HTTP/1.1\r\nHost:", head("POST", "/v1/solve", 100) + b"{"]
)
def test_a_request_that_stalls_gets_408(server, sent):
    with connections(server, 1, sent) as [connection]:
        assert status_of(connection) == 408
        while connection.recv(1000):
            pass


def test_a_connection_may_rest_between_requests_and_a_solve_may_outlast_the_timeout(server):
    with connections(server, 1, head("GET", "/healthz")) as [connection]:
        assert server.client.post("/v1/solve", json=endless(time_limit=2)).status_code == 200
        assert status_of(connection) == 200
        connection.sendall(head("GET", "/nowhere"))
        assert status_of(connection) == 404


def test_a_caller_that_never_reads_its_reply_is_dropped(server):
    body = json.dumps({"problem": {"objective": {f"{k:0>900}": 1 for k in range(4000)}}}).encode()
    with connections(server, 1) as [connection]:
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        connection.sendall(head("POST", "/v1/solve", len(body)) + body)
        wait_for(lambda: server.metric('simplexd_dropped_connections_total{cause="slow_reader"}'))


def test_more_silent_connections_than_files_silence_nobody(server):
    with connections(server, 600), connections(server, 1, head("GET", "/healthz")) as [last]:
        assert status_of(last) == 200 and is_serving(server)
        assert server.metric('simplexd_dropped_connections_total{cause="crowded"}') > 100
    wait_for(lambda: "crowded" in server.log())


def test_watchers_are_bounded_and_all_get_the_result(server):
    job = server.submit(endless())
    server.wait_until_running(job)
    most = (400 - 132) // 2
    with connections(server, most, head("GET", f"/v1/jobs/{job}/events")) as streams:
        wait_for(lambda: server.metric("simplexd_watchers") == most)
        problem_of(server.client.get(f"/v1/jobs/{job}/events"), 429, "queue-full")
        assert is_serving(server) and server.job(job)["attempts"] == 1
        server.client.post(f"/v1/jobs/{job}/cancel")
        for stream in streams:
            heard = b""
            while b'"cancelled"' not in heard:
                heard += stream.recv(1 << 16) or pytest.fail("the stream ended early")
    wait_for(lambda: server.metric("simplexd_watchers") == 0)
