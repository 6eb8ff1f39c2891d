"""A job whose worker is stopped goes on from where it was."""

from simplexd.core.checkpoint import read_checkpoint
from tests.support.postgres import query
from tests.support.server import lengthy, wait_for


def pivots_seen(server, job_id):
    return (server.job(job_id)["progress"] or {}).get("iteration", 0)


def pivots_stored(database):
    rows = query(database, "SELECT body FROM simplexd_checkpoints")
    return read_checkpoint(bytes(rows[0][0])).iterations if rows else 0


def test_sigterm_loses_no_pivot_and_a_kill_only_those_since_the_checkpoint(start_server, database):
    flags = ("--database", database, "--workers", "1", "--lease-seconds", "1")
    server = start_server(*flags, "--checkpoint-seconds", "1000")
    job_id = server.submit(lengthy())
    wait_for(lambda: pivots_seen(server, job_id) > 1500)
    seen = pivots_seen(server, job_id)
    assert server.terminate() == 0
    handed_back = pivots_stored(database)
    assert handed_back >= seen

    server = start_server(*flags, "--checkpoint-seconds", "0.2")
    assert wait_for(lambda: pivots_seen(server, job_id)) >= handed_back
    wait_for(lambda: pivots_stored(database) > handed_back)
    server.kill()
    stored = pivots_stored(database)
    server.start().wait_until_running(job_id, attempts=2)
    assert wait_for(lambda: pivots_seen(server, job_id)) >= stored
    server.client.post(f"/v1/jobs/{job_id}/cancel")
    assert query(database, "SELECT job FROM simplexd_checkpoints") == []
