"""The database as an operator handles it: behind a pooler, backed up and restored."""

from concurrent.futures import ThreadPoolExecutor

from tests.support.pgbouncer import pooled
from tests.support.postgres import query
from tests.support.server import TINY, endless

LEFT_BEHIND = """
    SELECT current_setting('enable_sort'), current_setting('idle_in_transaction_session_timeout'),
        (SELECT count(*) FROM pg_prepared_statements),
        (SELECT count(*) FROM pg_listening_channels())
"""


def test_all_works_behind_pgbouncer_and_nothing_leaks_to_its_other_clients(
    postgres, start_server, start_worker
):
    with pooled(postgres, postgres.new_database(), sessions=4) as url:
        replica = start_server("--database", url, "--workers", "0")
        worker = start_worker("--database", url, "--workers", "1")
        model = replica.client.post("/v1/models", json=TINY).json()["id"]
        with ThreadPoolExecutor(12) as pool:
            ids = list(pool.map(replica.submit, [TINY] * 59 + [{"problem": {"model": model}}]))
            ended = list(pool.map(lambda job_id: replica.job(job_id, wait=40), ids))
            sessions = set(pool.map(lambda _: query(url, LEFT_BEHIND)[0], range(40)))
        assert {job["result"]["objective"] for job in ended} == {-6}
        assert sessions == {("on", "0", 0, 0)}
        assert "ERROR" not in replica.log() + worker.log()


def test_a_backup_taken_while_jobs_run_restores_whole(start_server, database, postgres, tmp_path):
    server = start_server("--database", database, "--workers", "1", "--lease-seconds", "1")
    done = server.job(server.submit(TINY), wait=30)
    model = server.client.post("/v1/models", json=TINY).json()["id"]
    running = server.submit(endless())
    server.wait_until_running(running)
    queued = server.submit({"problem": {"model": model}})
    if database.startswith("sqlite"):
        query(database, f"VACUUM INTO '{tmp_path}/backup.sqlite3'")
        copy = f"sqlite:///{tmp_path}/backup.sqlite3"
    else:
        copy = postgres.copy_of(database)
    server.stop()
    restored = start_server("--database", copy, "--workers", "2")
    assert restored.job(done["id"]) == done
    assert restored.job(queued, wait=30)["result"]["objective"] == -6
    assert restored.client.post("/v1/solve", json={"problem": {"model": model}}).is_success
    restored.wait_until_running(running, attempts=2)
