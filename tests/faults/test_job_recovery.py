"""Jobs across crashes, shutdowns and a failing database."""

import resource
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import simplexd
from tests.support.postgres import query
from tests.support.schema import problem_of
from tests.support.server import TINY, endless, lengthy, wait_for

LEASE_SECONDS = 6


def test_accepted_jobs_survive_a_kill(start_server, database):
    server = start_server("--database", database, "--workers", "1")
    done = server.job(server.submit(TINY), wait=30)
    running = server.submit(endless(time_limit=1))
    server.wait_until_running(running)
    queued = server.submit(TINY)
    server.kill()
    server.start()
    assert server.job(done["id"]) == done
    outcomes = [server.job(job_id, wait=40) for job_id in (running, queued)]
    assert [(job["state"], job["attempts"]) for job in outcomes] == [("done", 2), ("done", 1)]


def test_sigterm_drains_solves_and_hands_jobs_back(start_server, database):
    server = start_server("--database", database, "--workers", "1")
    job_id = server.submit(endless())
    server.wait_until_running(job_id)
    with ThreadPoolExecutor(2) as pool:
        solving = pool.submit(server.client.post, "/v1/solve", json=endless(time_limit=1.5))
        waiting = pool.submit(server.job, job_id, 500)
        wait_for(lambda: server.metric('simplexd_workers{state="busy"}') == 2)
        assert server.terminate() == 0
    assert solving.result().json()["status"] == "time_limit"
    assert waiting.result()["id"] == job_id
    assert query(database, "SELECT state, attempts FROM simplexd_jobs") == [("queued", 0)]
    server.start().wait_until_running(job_id, attempts=1)


def test_a_solve_that_outlasts_the_drain_gets_503(start_server):
    server = start_server("--workers", "1", "--drain-seconds", "0.2")
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(server.client.post, "/v1/solve", json=endless())
        wait_for(lambda: server.metric('simplexd_workers{state="busy"}'))
        assert server.terminate() == 0
    problem_of(solving.result(), 503, "not-ready")


def test_after_sigterm_readyz_fails_while_requests_are_still_served(start_server):
    server = start_server("--workers", "1", "--unready-seconds", "20")
    server.process.terminate()
    wait_for(lambda: server.client.get("/readyz").status_code == 503)
    assert server.client.post("/v1/solve", json=TINY).status_code == 200
    assert server.terminate() == 0  # a second signal ends the wait


def test_the_sqlite_file_shrinks_and_is_backed_up_while_a_job_runs(start_server, tmp_path):
    file = tmp_path / "jobs.sqlite3"
    query(f"sqlite:///{file}", "CREATE TABLE older (x)")  # a file that was made unable to shrink
    server = start_server(
        "--database", f"sqlite:///{file}", "--workers", "2", "--keep-results-seconds", "2"
    )
    running = server.submit(endless())
    large = {"problem": {"objective": {f"{k:0>900}": 1 for k in range(3000)}}}
    assert server.job(server.submit(large), wait=30)["state"] == "done"
    query(f"sqlite:///{file}", f"VACUUM INTO '{tmp_path}/backup.sqlite3'")
    assert (running,) in query(
        f"sqlite:///{tmp_path}/backup.sqlite3", "SELECT id FROM simplexd_jobs"
    )
    assert file.stat().st_size > 5e6
    wait_for(lambda: file.stat().st_size < 1e6)


def test_a_job_past_its_memory_cap_fails_at_once(start_server):
    server = start_server("--workers", "1", "--memory-limit", "150MiB")
    job = server.job(server.submit(lengthy(8000)), wait=60)
    assert (job["state"], job["attempts"], job["error"]["status"]) == ("failed", 1, 413)


def test_a_full_disk_gives_503_and_never_a_false_202(start_server):
    server = start_server("--workers", "1", "--log-level", "error")
    unlimited = resource.RLIM_INFINITY
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (600_000, unlimited))
    replies = [server.client.post("/v1/jobs", json=TINY) for _ in range(40)]
    accepted = [reply.json()["id"] for reply in replies if reply.status_code == 202]
    assert accepted
    problem_of(replies[-1], 503, "not-ready")
    problem_of(server.client.get("/readyz"), 503, "not-ready")
    assert server.client.post("/v1/solve", json=TINY).status_code == 200
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
    assert {server.job(job_id, wait=30)["state"] for job_id in accepted} == {"done"}
    assert len(server.client.get("/v1/jobs").json()["jobs"]) == len(accepted)
    assert server.is_ready()


def test_a_second_server_on_the_same_file_leaves_running_jobs_alone(start_server):
    first = start_server("--workers", "1")
    job_id = first.submit(endless())
    first.wait_until_running(job_id)
    job = start_server("--workers", "1").job(job_id, wait=0.5)
    assert (job["state"], job["attempts"]) == ("running", 1)


@pytest.fixture
def url(postgres):
    return postgres.new_database()


@pytest.fixture
def replica(start_server, url):
    return start_server("--database", url, "--workers", "0")


@pytest.fixture
def add_worker(start_worker, url):
    return lambda: start_worker("--database", url, "--workers", "1")


def tickets(url):
    return query(url, "SELECT args FROM procrastinate_jobs WHERE task_name = 'simplexd.run_job'")


def test_a_killed_workers_job_is_reaped_and_its_attempts_are_limited(replica, add_worker, url):
    worker = add_worker()
    job_id = replica.submit(endless())
    for attempts_before_kill in (1, 3):
        replica.wait_until_running(job_id, 1 if attempts_before_kill == 1 else 2)
        query(url, f"UPDATE simplexd_jobs SET attempts = {attempts_before_kill}")
        worker.kill()
        worker = add_worker()
    job = replica.job(job_id, wait=40)
    assert (job["state"], job["error"]["type"]) == ("failed", "urn:simplexd:worker-died")
    wait_for(lambda: tickets(url) == [])


def test_a_ticket_fetched_by_a_worker_that_died_before_starting_is_retried(
    replica, add_worker, url
):
    job_id = replica.submit(TINY)
    query(url, "UPDATE procrastinate_jobs SET status = 'doing'")
    add_worker()
    assert replica.job(job_id, wait=40)["state"] == "done"


def test_a_job_whose_ticket_is_lost_still_runs(replica, add_worker, url):
    job_id = replica.submit(TINY)
    assert query(url, "DELETE FROM procrastinate_jobs RETURNING id")
    add_worker()
    assert replica.job(job_id, wait=40)["state"] == "done"


def test_a_job_keeps_the_terms_that_it_was_accepted_on(start_server, start_worker, url):
    replica = start_server("--database", url, "--workers", "0", "--max-attempts", "1")
    strict = ["--max-rows=1", "--max-body-bytes=9", "--max-tableau-rows=1", "--max-result-bytes=9"]
    strict += ["--max-job-time-limit=1", "--keep-results-seconds=0.01", "--lease-seconds=1"]
    first = replica.submit(TINY, time_limit=100, tableau=True)
    worker = start_worker("--database", url, "--workers", "1", *strict)
    assert replica.job(first, wait=30)["result"]["objective"] == -6
    second = replica.submit(endless())
    replica.wait_until_running(second)
    query(
        url,
        "INSERT INTO procrastinate_jobs (queue_name, task_name, args) VALUES "
        "('simplexd', 'simplexd.sweep', '{\"timestamp\": 0}')",
    )
    worker.kill()
    start_worker("--database", url, "--workers", "1", *strict)
    assert replica.job(second, wait=30)["state"] == "failed"
    wait_for(lambda: not query(url, "SELECT id FROM procrastinate_jobs"))
    assert replica.job(first)["state"] == "done"


def test_a_pause_within_the_workers_lease_costs_nothing(replica, start_worker, url):
    worker = start_worker("--database", url, "--workers", "1", "--lease-seconds", "60")
    job_id = replica.submit(endless())
    replica.wait_until_running(job_id)
    worker.process.send_signal(signal.SIGSTOP)
    job = replica.job(job_id, wait=LEASE_SECONDS + 3)
    assert (job["state"], job["attempts"]) == ("running", 1)


def test_sigterm_moves_a_long_job_without_running_it_twice(replica, add_worker):
    leaving = add_worker()
    job_id = replica.submit(endless())
    replica.wait_until_running(job_id)
    staying = add_worker()
    assert leaving.terminate() == 0
    wait_for(lambda: "Job started" in staying.log())
    job = replica.job(job_id, wait=LEASE_SECONDS + 2)
    assert (job["state"], job["attempts"]) == ("running", 1)
    assert staying.log().count("Job started") == 1


def test_a_database_restart_gives_503_then_resumes_push_and_spares_the_solve(
    replica, start_worker, postgres, url
):
    def listeners():
        sessions = "SELECT query FROM pg_stat_activity WHERE datname = current_database()"
        return sum(text.startswith("LISTEN") for (text,) in query(url, sessions))

    start_worker("--database", url, "--workers", "2")
    job_id = replica.submit(endless())
    replica.wait_until_running(job_id)
    wait_for(lambda: listeners() == 3)  # both processes for changes, and the worker for tickets
    postgres.crash()
    patient = simplexd.Client(replica.url, retries=1)
    waiting = ThreadPoolExecutor(1).submit(patient.wait, job_id)
    try:
        problem_of(replica.client.post("/v1/jobs", json=TINY), 503, "not-ready")
        problem_of(replica.client.get("/readyz"), 503, "not-ready")
        assert replica.client.post("/v1/solve", json=TINY).status_code == 200
        assert replica.metric("simplexd_store_up") == 0
        time.sleep(LEASE_SECONDS + 1)
    finally:
        postgres.start()
    wait_for(lambda: listeners() == 3 and replica.is_ready())
    assert replica.job(replica.submit(TINY), wait=30)["state"] == "done"
    job = replica.job(job_id, wait=LEASE_SECONDS + 2)
    assert (job["state"], job["attempts"]) == ("running", 1)
    patient.cancel(job_id)
    assert waiting.result(30).state == "cancelled"
    patient.close()


def test_a_database_that_refuses_writes_gives_503_and_leaves_nothing(replica, url):
    query(
        url,
        "CREATE FUNCTION full_disk() RETURNS trigger LANGUAGE plpgsql AS "
        "'BEGIN RAISE disk_full; END'; "
        "CREATE TRIGGER fails BEFORE INSERT ON procrastinate_jobs EXECUTE FUNCTION full_disk()",
    )
    problem_of(replica.client.post("/v1/jobs", json=TINY), 503, "not-ready")
    assert query(url, "SELECT id FROM simplexd_jobs") == []


def test_a_frozen_worker_that_wakes_does_not_replace_the_first_result(replica, add_worker, url):
    frozen = add_worker()
    job_id = replica.submit(endless(time_limit=1))
    replica.wait_until_running(job_id)
    frozen.process.send_signal(signal.SIGSTOP)
    other = add_worker()
    first = replica.job(job_id, wait=40)
    assert (first["state"], first["attempts"]) == ("done", 2)
    other.kill()
    frozen.process.send_signal(signal.SIGCONT)
    assert replica.job(replica.submit(TINY), wait=40)["state"] == "done"
    assert replica.job(job_id) == first


def test_replicas_start_together_and_share_one_idempotent_job(start_server, add_worker, url):
    replicas = [start_server("--database", url, "--workers", "0", wait=False) for _ in range(3)]
    wait_for(lambda: all(replica.is_ready() for replica in replicas), 60)
    assert not any("ERROR" in replica.log() for replica in replicas)
    with ThreadPoolExecutor(6) as pool:
        (job_id,) = set(pool.map(lambda r: r.submit(TINY, {"Idempotency-Key": "k"}), 2 * replicas))
    assert tickets(url) == [({"job_id": job_id},)]
    cancelled = replicas[0].submit(endless(), priority=1)
    replicas[1].client.post(f"/v1/jobs/{cancelled}/cancel")
    add_worker()
    assert replicas[2].job(job_id, wait=30)["state"] == "done"
    assert (replicas[2].job(cancelled)["state"], replicas[2].job(cancelled)["attempts"]) == (
        "cancelled",
        0,
    )


def test_a_server_waits_for_a_database_that_is_not_up_yet(start_server, postgres, url):
    postgres.crash()
    try:
        with_password = url.replace("postgres@", "postgres:hunter2@")
        server = start_server("--database", with_password, "--workers", "1", wait=False)
        wait_for(lambda: "Listening" in server.log())
        wait_for(lambda: not server.is_ready() and server.client.get("/healthz").is_success)
    finally:
        postgres.start()
    wait_for(server.is_ready)
    assert server.job(server.submit(TINY), wait=30)["state"] == "done"
    assert "hunter2" not in server.log()


def test_a_job_is_taken_while_a_replica_solves_and_the_queues_age_shows(replica):
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(replica.client.post, "/v1/solve", json=endless(time_limit=20))
        wait_for(lambda: replica.metric('simplexd_workers{state="busy"}'))
        replica.submit(lengthy(200))
        assert not solving.done() and replica.metric("simplexd_queue_age_seconds") > 0
        replica.kill()


def test_a_frozen_database_does_not_hold_up_a_shutdown(start_server, postgres, url):
    server = start_server("--database", url, "--workers", "1")
    server.wait_until_running(server.submit(endless()))
    with postgres.frozen():
        server.process.terminate()
        assert server.process.wait(30) == 0


def test_a_shutdown_during_a_stall_does_not_become_the_jobs_outcome(start_server, postgres, url):
    server = start_server("--database", url, "--workers", "1")
    server.wait_until_running(server.submit(endless()))
    (solver,) = wait_for(server.busy_solvers)
    with postgres.frozen():
        server.process.terminate()
        wait_for(lambda: not solver.is_running())
    assert server.process.wait(30) == 0
    assert query(url, "SELECT state FROM simplexd_jobs") in ([("queued",)], [("running",)])


def test_a_database_without_an_encoding_works(start_server, postgres):
    query(
        postgres.url("postgres"),
        "CREATE DATABASE bare ENCODING SQL_ASCII TEMPLATE template0 LOCALE 'C'",
    )
    server = start_server("--database", postgres.url("bare"), "--workers", "1")
    job = server.job(server.submit({"problem": {"objective": {"größe": 1}}}), wait=30)
    assert job["result"]["solution"] == {"größe": 0}
