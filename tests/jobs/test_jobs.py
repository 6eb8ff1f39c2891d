"""One suite for both databases, through the HTTP routes of real servers."""

import gzip
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import create_engine

from simplexd.api.schema.examples import MPS
from simplexd.jobs.tables import metadata
from tests.support.cases import case_request
from tests.support.postgres import query
from tests.support.schema import conforming, problem_of, validate
from tests.support.server import TINY, Server, endless, lengthy, wait_for

JOB = "/v1/jobs/{id}"
KEYS = ("first-secret", "second-secret")
OTHER = {"Authorization": f"Bearer {KEYS[1]}"}


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def shared(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("jobs")
    url = f"sqlite:///{folder}/jobs.sqlite3"
    if request.param == "postgresql":
        url = request.getfixturevalue("postgres").new_database()
    arguments = ("--database", url, "--workers", "1", "--max-waiting-jobs", "8")
    with Server(folder, *arguments, environment={"SIMPLEXD_API_KEYS": ", ".join(KEYS)}) as server:
        server.client.headers["Authorization"] = f"Bearer {KEYS[0]}"
        server.database = url
        yield server


@pytest.fixture
def server(shared):
    """One worker, API keys, room for eight waiting jobs, and no jobs yet."""
    yield shared
    for headers in ({}, OTHER):
        for job in shared.client.get("/v1/jobs", headers=headers).json()["jobs"]:
            shared.client.delete(f"/v1/jobs/{job['id']}", headers=headers)


@pytest.fixture
def blocker(server):
    """A job that holds the only worker."""
    job_id = server.submit(endless())
    server.wait_until_running(job_id)
    return job_id


def test_a_job_gives_the_result_of_a_solve(server, client):
    reply = client.post("/v1/jobs?pivot_rule=devex", content=gzip.compress(MPS.encode()))
    assert (reply.status_code, conforming(reply)["state"]) == (202, "queued")
    job = conforming(client.get(reply.headers["location"], params={"wait": 30}), JOB)
    direct = client.post("/v1/solve?pivot_rule=devex", content=MPS).json()
    assert job["result"] | {"stats": None} == direct | {"stats": None}
    assert (job["state"], job["attempts"], job["error"]) == ("done", 1, None)
    assert job["created_at"] <= job["started_at"] <= job["finished_at"]


def test_an_infeasible_model_is_done(server):
    job = server.job(server.submit(case_request("textbook/plant-infeasible.json")), wait=30)
    assert (job["state"], job["result"]["status"]) == ("done", "infeasible")


@pytest.mark.parametrize(
    ("request_", "parameters", "status", "kind"),
    [
        ({"problem": {"c": [None]}}, {}, 422, "invalid-model"),
        (TINY | {"options": {"basis": {"variables": ["up"]}}}, {}, 422, "invalid-option"),
        (TINY, {"priority": "high"}, 422, "invalid-option"),
        (TINY, {"priorty": 1}, 422, "invalid-option"),
        (TINY, {"time_limit": 86_401}, 413, "too-large"),
    ],
)
def test_a_bad_request_is_refused_and_not_stored(client, request_, parameters, status, kind):
    problem_of(client.post("/v1/jobs", json=request_, params=parameters), status, kind)
    assert client.get("/v1/jobs").json() == {"jobs": [], "next_cursor": None}


def test_higher_priorities_run_first_and_equal_ones_in_order(server, blocker):
    priorities = [0, 5, -3, 5, 0]
    ids = [server.submit(endless(time_limit=0.02), priority=each) for each in priorities]
    server.client.post(f"/v1/jobs/{blocker}/cancel")
    starts = [server.job(job_id, wait=30)["started_at"] for job_id in ids]
    assert sorted(range(5), key=starts.__getitem__) == [1, 3, 0, 4, 2]


def test_listing_pages_and_filters(server, client, blocker):
    ids = [server.submit(TINY) for _ in range(5)]
    seen, cursor = [], ""
    while cursor is not None:
        page = conforming(client.get("/v1/jobs", params={"limit": 2, "cursor": cursor}))
        seen += page["jobs"]
        cursor = page["next_cursor"]
    assert [job["id"] for job in seen] == [*ids[::-1], blocker]
    assert not any("result" in job for job in seen)
    assert [job["id"] for job in client.get("/v1/jobs?state=running").json()["jobs"]] == [blocker]
    for bad in ("state=late", "cursor=x", "limit=0", "status=done"):
        problem_of(client.get(f"/v1/jobs?{bad}"), 422, "invalid-option")


def test_cancelling_stops_a_job_and_frees_its_worker(server, client, blocker):
    waiting, following = server.submit(TINY), server.submit(TINY)
    for job_id in (waiting, blocker, blocker):
        reply = client.post(f"/v1/jobs/{job_id}/cancel")
        assert conforming(reply, JOB + "/cancel")["state"] == "cancelled"
    assert server.job(following, wait=30)["state"] == "done"
    assert (server.job(waiting)["attempts"], server.job(blocker)["result"]) == (0, None)
    assert client.post(f"/v1/jobs/{following}/cancel").json()["state"] == "done"


def test_deleting_stops_a_job_and_forgets_it(server, client, blocker):
    assert client.delete(f"/v1/jobs/{blocker}").status_code == 204
    for job_id in (blocker, "nonsense%00"):
        problem_of(client.get(f"/v1/jobs/{job_id}"), 404, "not-found")
        problem_of(client.delete(f"/v1/jobs/{job_id}"), 404, "not-found")
    assert server.job(server.submit(TINY), wait=30)["state"] == "done"
    assert query(server.database, "SELECT count(*) FROM simplexd_requests") == [(0,)]


def test_waiting_returns_the_job_as_it_is_when_time_is_up(server, blocker):
    assert server.job(blocker, wait=0.1)["state"] == "running"


def test_solves_are_answered_while_jobs_fill_the_pool(client, blocker):
    result = client.post("/v1/solve", json=endless(time_limit=0.1)).json()
    assert result["status"] == "time_limit"
    assert client.get(f"/v1/jobs/{blocker}").json()["state"] == "running"


def test_a_full_queue_refuses_new_jobs_but_not_repeats(server, client, blocker):
    key = {"Idempotency-Key": "k"}
    first = server.submit(TINY, key)
    for _ in range(7):
        server.submit(TINY)
    refused = client.post("/v1/jobs", json=TINY)
    problem_of(refused, 429, "queue-full")
    assert int(refused.headers["retry-after"]) > 0
    assert server.submit(TINY, key) == first
    assert server.metric('simplexd_queue_depth{kind="job"}') == 8


def test_an_idempotency_key_stands_for_one_body_and_query(server, client):
    def post(body, parameters="seed=1&trace=true", headers=()):
        headers = {"Idempotency-Key": "order 7", **dict(headers)}
        return client.post(f"/v1/jobs?{parameters}", content=body, headers=headers)

    body = json.dumps(TINY).encode()
    with ThreadPoolExecutor(4) as pool:
        (job_id,) = {reply.json()["id"] for reply in pool.map(post, [body] * 4)}
    assert post(gzip.compress(body), "trace=true&seed=1").json()["id"] == job_id
    problem_of(post(body + b" "), 409, "conflict")
    problem_of(post(body, "seed=1&trace=true&priority=1"), 409, "conflict")
    assert post(body + b" ", headers=OTHER).json()["id"] != job_id


def test_events_tell_states_progress_and_the_result(server, client, blocker):
    job_id = server.submit(lengthy(max_iterations=3000))
    events = []
    with client.stream("GET", f"/v1/jobs/{job_id}/events") as stream:
        assert stream.headers["content-type"].startswith("text/event-stream")
        for line in stream.iter_lines():
            if line.startswith("event: "):
                name = line.removeprefix("event: ")
            elif line.startswith("data: "):
                events.append((name, json.loads(line.removeprefix("data: "))))
                client.post(f"/v1/jobs/{blocker}/cancel")
    states = [data["state"] for name, data in events if name == "state"]
    assert states == ["queued", "running", "done"]
    iterations = [data["iteration"] for name, data in events if name == "progress"]
    assert iterations and iterations == sorted(iterations)
    assert events[-1] == ("result", server.job(job_id)["result"])
    for name, data in events:
        shape = {"state": "JobSummary", "progress": "Progress", "result": "SolveResult"}[name]
        validate(data, {"$ref": f"#/components/schemas/{shape}"})


def test_a_key_is_needed_under_v1_and_nowhere_else(client):
    for value in ("", "Bearer wrong", f"Basic {KEYS[0]}", f"Bearer {KEYS[0]}x"):
        refused = client.post("/v1/solve", json=TINY, headers={"Authorization": value})
        problem_of(refused, 401, "unauthorized")
        assert refused.headers["www-authenticate"] == "Bearer"
    for route in ("/healthz", "/readyz", "/metrics", "/openapi.json", "/docs"):
        assert client.get(route, headers={"Authorization": ""}).status_code == 200


def test_a_key_sees_only_its_own_jobs(server, client, blocker):
    assert client.get("/v1/jobs", headers=OTHER).json()["jobs"] == []
    for method, suffix in (("GET", ""), ("GET", "/events"), ("POST", "/cancel"), ("DELETE", "")):
        reply = client.request(method, f"/v1/jobs/{blocker}{suffix}", headers=OTHER)
        problem_of(reply, 404, "not-found")
    assert server.job(blocker)["state"] == "running"


def test_keys_are_never_logged_stored_or_passed_on(server, client):
    server.job(server.submit(TINY, {"X-Request-Id": "ticket-42"}), wait=30)
    client.get(f"/v1/{KEYS[0]}?key={KEYS[0]}")
    stored = query(server.database, "SELECT * FROM simplexd_jobs")
    passed_on = [child.environ() for child in server.solvers()]
    assert stored and passed_on
    assert KEYS[0] not in f"{stored} {server.log()} {passed_on} {client.get('/metrics').text}"

    def messages():
        lines = map(json.loads, server.log().splitlines())
        return {line["message"] for line in lines if line.get("request_id") == "ticket-42"}

    wait_for(lambda: messages() == {"Request", "Job started", "Job ended"})


def test_metrics_count_requests_verdicts_and_times(server):
    samples = [
        'simplexd_requests_total{method="POST",route="/v1/jobs",status="202"}',
        'simplexd_verdicts_total{kind="job",verdict="optimal"}',
        'simplexd_wait_seconds_count{kind="job"}',
        'simplexd_solve_seconds_count{kind="job"}',
    ]
    before = [server.metric(sample) for sample in samples]
    server.job(server.submit(TINY), wait=30)
    assert [server.metric(sample) for sample in samples] == [count + 1 for count in before]


def test_a_job_runs_again_when_its_solver_dies_but_three_times_at_most(server, blocker):
    for attempt in (1, 2, 3):
        server.wait_until_running(blocker, attempt)
        wait_for(lambda: server.metric('simplexd_workers{state="idle"}') == 1)
        (process,) = wait_for(lambda: len(busy := server.busy_solvers()) == 1 and busy)
        process.kill()
    job = conforming(server.client.get(f"/v1/jobs/{blocker}?wait=30"), JOB)
    assert (job["state"], job["attempts"], job["result"]) == ("failed", 3, None)
    assert job["error"]["type"] == "urn:simplexd:worker-died"
    assert "signal 9" in job["error"]["detail"]


def test_the_migrations_give_the_tables_that_the_code_expects(server):
    engine = create_engine(server.database.replace("postgresql", "postgresql+psycopg"))

    def is_ours(name, kind, _):
        return kind != "table" or name in metadata.tables

    with engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"include_name": is_ours})
        assert compare_metadata(context, metadata) == []
    engine.dispose()


def test_ended_jobs_expire_and_free_their_idempotency_key(start_server, database):
    server = start_server(
        "--database", database, "--keep-results-seconds", "1000", "--workers", "1"
    )
    key = {"Idempotency-Key": "k"}
    first = server.submit(TINY, key)
    assert server.job(first, wait=30)["state"] == "done"
    unfinished = server.submit(endless())
    query(database, "UPDATE simplexd_jobs SET finished_at = finished_at - 1001")
    assert server.job(first)["status"] == 404
    assert [job["id"] for job in server.client.get("/v1/jobs").json()["jobs"]] == [unfinished]
    assert server.submit(TINY, key) != first


def test_the_sweep_deletes_expired_jobs_with_their_results(start_server, database):
    server = start_server("--database", database, "--workers", "1")
    old, new = (server.job(server.submit(TINY), wait=30)["id"] for _ in range(2))
    server.terminate()
    query(database, f"UPDATE simplexd_jobs SET finished_at = 1 WHERE id = '{old}'")
    if database.startswith("postgresql"):  # so that this minute's sweep is due again
        query(database, "DELETE FROM procrastinate_periodic_defers")
    server.start()
    wait_for(lambda: query(database, "SELECT id FROM simplexd_jobs") == [(new,)])
    assert query(database, "SELECT count(*) FROM simplexd_results") == [(1,)]


def test_a_database_from_a_newer_version_is_refused(start_server, database):
    start_server("--database", database, "--workers", "1").terminate()
    query(database, "UPDATE simplexd_version SET version_num = '9999'")
    refused = start_server("--database", database, wait=False)
    assert refused.process.wait(60) == 1
    assert "newer simplexd" in refused.log() and "Traceback" not in refused.log()
