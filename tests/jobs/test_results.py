"""Large results: their limit, and their way out of the store."""

import socket

import simplexd
from tests.support.postgres import query
from tests.support.schema import problem_of
from tests.support.server import TINY, wait_for


def with_long_names(count):
    return {"problem": {"name": "größe\0", "objective": {f"{k:0>900}": 1 for k in range(count)}}}


def test_a_large_result_comes_whole_and_one_past_the_limit_fails_its_job(start_server, database):
    server = start_server("--database", database, "--workers", "1", "--max-result-bytes", "2MB")
    job_id = server.submit(with_long_names(500))
    job = server.job(job_id, wait=30)
    assert len(job["result"]["solution"]) == 500
    with simplexd.Client(server.url) as client:
        assert len(list(client.events(job_id))[-1].result.solution) == 500
    assert server.client.get("/v1/jobs").json()["jobs"][0]["name"] == "größe\0"

    job = server.job(server.submit(with_long_names(2000)), wait=30)
    assert (job["state"], job["attempts"], job["error"]["status"]) == ("failed", 1, 413)
    reply = server.client.post("/v1/solve", json=with_long_names(2000))
    assert "`fields`" in problem_of(reply, 413, "too-large")["detail"]


def test_a_result_that_the_database_will_never_take_fails_its_job(start_server, postgres):
    url = postgres.new_database()
    server = start_server("--database", url, "--workers", "1")
    query(
        url,
        "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS "
        "'BEGIN RAISE program_limit_exceeded; END'; "
        "CREATE TRIGGER fails BEFORE INSERT ON simplexd_results EXECUTE FUNCTION refuse()",
    )
    job = server.job(server.submit(TINY), wait=20)
    assert (job["state"], job["error"]["status"]) == ("failed", 413)


def test_results_that_lie_unread_count_against_the_budget(start_server):
    server = start_server("--workers", "1", "--max-buffered-bytes", "64MB")
    job_id = server.submit(with_long_names(8000))
    assert server.job(job_id, wait=30)["state"] == "done"
    with socket.create_connection(("127.0.0.1", server.port)) as idle:
        idle.sendall(f"GET /v1/jobs/{job_id} HTTP/1.1\r\nHost: test\r\n\r\n".encode())
        idle.recv(1)
        problem_of(server.client.get(f"/v1/jobs/{job_id}"), 429, "queue-full")
        assert server.client.post("/v1/solve", json=TINY).status_code == 200
    wait_for(lambda: server.client.get(f"/v1/jobs/{job_id}").is_success)
