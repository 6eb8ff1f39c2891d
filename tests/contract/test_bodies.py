"""Bodies as clients send them, limits while they stream, conversions and batches."""

import asyncio
import gzip
import json
import socket

import httpx
import pytest

from simplexd.api.app import create_app
from simplexd.api.routes import solving
from simplexd.api.schema.examples import MPS
from simplexd.api.service import Service
from simplexd.operations.settings import Settings
from tests.support.cases import case_request
from tests.support.postgres import query
from tests.support.schema import conforming, problem_of
from tests.support.server import TINY, Server, endless

BODY = MPS.encode()  # its objective is 64


@pytest.mark.parametrize(
    "sending",
    [
        {"content": BODY, "headers": {"Content-Type": "application/json"}},
        {"content": BODY, "headers": {"Content-Type": "multipart/form-data; boundary=x"}},
        {"content": gzip.compress(BODY), "headers": {"Content-Encoding": "gzip"}},
        {"content": [bytes([byte]) for byte in gzip.compress(BODY)]},
        {"content": b"* padding\n" * 50_000 + BODY},
        {"files": {"model": ("m.mps", BODY)}},
        {"files": {"anything": ("m.mps.gz", gzip.compress(BODY))}},
    ],
    ids=["json type", "multipart type", "encoded", "chunked", "large", "upload", "packed upload"],
)
def test_ways_of_sending(client, sending):
    assert client.post("/v1/solve", **sending).json()["objective"] == 64


def test_an_uploads_other_fields_are_options(client):
    fields = {"pivot_rule": "bland", "options": '{"trace": true, "time_limit": null}'}
    result = client.post("/v1/solve", files={"file": BODY}, data=fields).json()
    assert result["stats"]["pivot_rule"] == "bland" and result["trace"]["steps"]
    assert client.post("/v1/jobs", files={"f": BODY}, data={"priority": 4}).json()["priority"] == 4
    misspelt = client.post("/v1/solve", files={"file": BODY}, data={"pivotrule": "bland"})
    assert "did you mean 'pivot_rule'" in problem_of(misspelt, 422, "invalid-option")["detail"]


def test_a_damaged_upload_and_an_unknown_encoding_are_named(client):
    cut = b'--b\r\nContent-Disposition: form-data; name="f"\r\n\r\n' + BODY
    assert (
        "cut short"
        in problem_of(client.post("/v1/solve", content=cut), 400, "unreadable")["detail"]
    )
    packed = client.post("/v1/solve", content=BODY, headers={"Content-Encoding": "br"})
    assert "'br'" in problem_of(packed, 400, "unreadable")["detail"]


@pytest.fixture(scope="module")
def strict(tmp_path_factory):
    names = ("rows", "columns", "nonzeros", "batch-requests")
    flags = [word for name in names for word in (f"--max-{name}", "50")]
    with Server(tmp_path_factory.mktemp("strict"), *flags, "--max-body-bytes", "100kB") as server:
        yield server


@pytest.mark.parametrize(
    ("route", "start", "complaint"),
    [
        ("solve", b" " * 100_001, "100,000 bytes"),
        ("jobs", gzip.compress(b" " * 100_001), "100,000 bytes"),
        ("solve", b'{"problem": {"c": [' + b"1," * 51, "50 columns"),
        ("convert", b"ROWS\n" + b"".join(b" L r%d\n" % n for n in range(51)), "50 rows"),
        ("solve", b"min x\nst\n" + b"r: x + y >= 1\n" * 26, "50 nonzeros"),
        ("solve", b"[" * 33, "32 deep"),
        ("batch", b'{"requests": [' + b"{}," * 51, "50 requests"),
        ("batch", b'{"requ\\u0065sts": [' + b"{}," * 51, "50 requests"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_limit_is_enforced_before_the_body_has_ended(strict, route, start, complaint):
    head = f"POST /v1/{route} HTTP/1.1\r\nHost: test\r\nTransfer-Encoding: chunked\r\n\r\n"
    with socket.create_connection(("127.0.0.1", strict.port), timeout=20) as connection:
        connection.sendall(head.encode() + b"%x\r\n%b\r\n" % (len(start), start))
        reply = b""
        while not reply.endswith(b"}"):
            reply += connection.recv(4096)
    assert reply.startswith(b"HTTP/1.1 413") and complaint.encode() in reply


def test_a_declared_length_past_the_limit_is_refused_at_once(strict):
    with socket.create_connection(("127.0.0.1", strict.port), timeout=20) as connection:
        connection.sendall(b"POST /v1/solve HTTP/1.1\r\nHost: t\r\nContent-Length: 999999\r\n\r\n")
        assert connection.recv(4096).startswith(b"HTTP/1.1 413")


@pytest.mark.parametrize("to", ["json", "mps", "lp"])
@pytest.mark.parametrize("form", ["original", "standard", "dual"])
def test_a_converted_model_can_be_posted_as_it_is(client, to, form):
    reply = client.post("/v1/convert", content=BODY, params={"to": to, "form": form})
    assert conforming(reply) if to == "json" else reply.headers["content-type"].startswith("text/")
    assert client.post("/v1/solve", content=reply.content).json()["objective"] == 64


@pytest.mark.parametrize("query", ["to=xml", "form=tidy", "trace=true"])
def test_a_conversion_refuses_what_it_would_ignore(client, query):
    problem_of(client.post(f"/v1/convert?{query}", content=BODY), 422, "invalid-option")


def test_a_batch_answers_in_order_with_errors_in_place(client):
    requests = [{"problem": {"c": [number], "bounds": [1, 2]}} for number in range(7)]
    requests[2] = {"problem": {"c": [float("nan")]}}
    requests[3] = 5
    requests[5] = case_request("textbook/plant-infeasible.json")
    reply = client.post("/v1/batch?seed=3", content=json.dumps({"requests": requests}))
    results = conforming(reply)["results"]
    assert [result.get("objective") for result in results] == [0, 1, None, None, 4, None, 6]
    assert results[2]["error"]["errors"][0]["location"] == "problem.c[0]"
    assert (results[3]["error"]["status"], results[5]["status"]) == (422, "infeasible")
    assert client.post("/v1/batch", json={"requests": []}).json() == {"results": []}


@pytest.mark.parametrize("body", [[TINY], TINY, {"requests": 1}, {"request": []}])
def test_a_bad_envelope_fails_the_batch(client, body):
    problem_of(client.post("/v1/batch", json=body), 422, "invalid-model")


def test_a_batch_as_a_whole_keeps_to_the_longest_time_limit(start_server):
    server = start_server("--workers", "1", "--max-solve-time-limit", "0.3")
    reply = server.client.post("/v1/batch", json={"requests": [endless()] * 500})
    assert {result["status"] for result in reply.json()["results"]} == {"time_limit"}


def test_bad_syntax_in_one_request_fails_the_batch_by_its_line(client):
    body = '{"requests": [\n{"problem": {"c": [1]}},\n{"problem": {"c": [1 2]}}\n]}'
    assert (
        "line 3" in problem_of(client.post("/v1/batch", content=body), 400, "unreadable")["detail"]
    )


def test_a_repeated_key_fails_only_its_own_request(client):
    body = '{"requests": [{"problem": {"c": [1], "c": [2]}}, {"problem": {"c": [1]}}]}'
    first, second = client.post("/v1/batch", content=body).json()["results"]
    assert (first["error"]["errors"][0]["location"], second["status"]) == ("problem.c", "optimal")


def test_a_job_runs_from_its_snapshot_without_reading_its_body_again(start_server, database):
    server = start_server("--database", database, "--workers", "1")
    blocker = server.submit(endless())
    job_id = server.client.post("/v1/jobs?ranging=true", content=gzip.compress(BODY)).json()["id"]
    query(database, "UPDATE simplexd_requests SET body = 'spoilt'")
    server.client.post(f"/v1/jobs/{blocker}/cancel")
    result = server.job(job_id, wait=30)["result"]
    assert result["objective"] == 64 and result["ranging"]


def test_middleware_sees_a_solve_and_fastapi_routes_it(tmp_path):
    seen = []

    def spy(app):
        async def spying(scope, receive, send):
            await app(scope, receive, send)
            seen.append(scope["route"].endpoint)

        return spying

    async def solve():
        service = Service(Settings(database=f"sqlite:///{tmp_path}/jobs.sqlite3"), True)
        app = create_app(service)
        app.add_middleware(spy)
        async with httpx.AsyncClient(transport=httpx.ASGITransport(app)) as caller:
            return await caller.post("http://test/v1/solve", json=TINY)

    assert asyncio.run(solve()).json()["objective"] == -6
    assert seen == [solving.solve]
