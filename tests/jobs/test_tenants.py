"""Named keys, quotas, and each tenant's share of the queues."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from simplexd.api.budget import Allowance, Budget
from simplexd.model.errors import QueueFullError
from simplexd.operations.tenants import Tenant, read_tenants
from tests.support.schema import problem_of
from tests.support.server import TINY, endless, wait_for


def key(text):
    return {"Authorization": f"Bearer {text}"}


def listed(server, route, by):
    reply = server.client.get(f"/v1/{route}", headers=key(by))
    return [each["id"] for each in reply.json()[route]] if reply.is_success else reply.status_code


def job(server, job_id, by, wait=0):
    return server.client.get(f"/v1/jobs/{job_id}?wait={wait}", headers=key(by)).json()


def test_keys_are_named_and_rotated_without_losing_jobs_or_models(start_server, database, tmp_path):
    server = start_server("--database", database, "--workers", "1", "--api-keys", "a:1,b,c")
    jobs = [server.submit(TINY, key(by) | {"Idempotency-Key": "k"}) for by in ("a:1", "b", "c")]
    model = server.client.post("/v1/models", json=TINY, headers=key("b")).json()["id"]
    server.stop()
    file = tmp_path / "tenants.toml"
    file.write_text('[sales]\nkeys = ["a:1", "b"]')
    server = start_server("--database", database, "--api-keys", "c", "--tenants-file", str(file))
    assert listed(server, "jobs", "b") == jobs[1::-1]

    file.write_text('[sales]\nkeys = ["fresh"]')
    wait_for(lambda: listed(server, "jobs", "b") == 401)
    assert listed(server, "jobs", "fresh") == jobs[1::-1]
    assert listed(server, "models", "fresh") == [model]
    assert listed(server, "jobs", "c") == jobs[2:] and listed(server, "models", "c") == []

    file.write_text('[sales]\nkeys = ["hunter2"')
    wait_for(lambda: "file is refused" in server.log())
    assert listed(server, "models", "fresh") == [model] and "hunter2" not in server.log()
    assert server.client.get("/v1/jobs").status_code == 401


def test_a_key_that_fills_the_queue_shuts_no_other_out(start_server, database):
    flags = ("--workers", "1", "--api-keys", "greedy,modest", "--max-waiting-jobs", "4")
    server = start_server("--database", database, *flags)
    first = server.submit(endless(), key("greedy"))
    wait_for(lambda: job(server, first, "greedy")["state"] == "running")
    for _ in range(4):
        server.submit(endless(), key("greedy"), priority=2**31 - 1)
    problem_of(server.client.post("/v1/jobs", json=TINY, headers=key("greedy")), 429, "queue-full")
    modest = server.submit(TINY, key("modest"), priority=-1)
    server.client.post(f"/v1/jobs/{first}/cancel", headers=key("greedy"))
    assert job(server, modest, "modest", wait=30)["state"] == "done"


def test_a_key_that_fills_the_queue_of_solves_shuts_no_other_out(start_server):
    flags = ("--workers", "1", "--api-keys", "greedy,modest", "--max-waiting-solves", "3")
    server = start_server(*flags)

    def solve(by, seconds):
        return server.client.post("/v1/solve", json=endless(time_limit=seconds), headers=key(by))

    with ThreadPoolExecutor(4) as pool:
        greedy = [pool.submit(solve, "greedy", 60) for _ in range(4)]
        wait_for(lambda: server.metric('simplexd_queue_depth{kind="solve"}') == 3)
        problem_of(solve("greedy", 60), 429, "queue-full")
        with ThreadPoolExecutor(1) as other:
            modest = other.submit(solve, "modest", 0.05)
            wait_for(lambda: server.metric('simplexd_queue_depth{kind="solve"}') == 4)
            wait_for(server.busy_solvers)[0].kill()
            assert modest.result().json()["status"] == "time_limit"
        assert sum(each.done() for each in greedy) == 1
        server.kill()


def test_quotas_hold(start_server, database):
    tenants = 'a = {keys = ["a"], max_running_jobs = 1, max_waiting_jobs = 2, max_models = 1}\n'
    tenants += 'b = {keys = ["b"], max_stored_bytes = "40KB"}'
    server = start_server("--database", database, "--workers", "2", "--tenants", tenants)
    first = server.submit(endless(), key("a"))
    wait_for(lambda: job(server, first, "a")["state"] == "running")
    held_back = [server.submit(TINY, key("a")) for _ in range(2)]
    assert "quota" in server.client.post("/v1/jobs", json=TINY, headers=key("a")).json()["detail"]
    stored = [server.client.post("/v1/models", json=TINY, headers=key("a")) for _ in range(2)]
    assert [reply.status_code for reply in stored] == [201, 413]

    large = {"problem": {"objective": {f"{k:0>100}": 1 for k in range(100)}}}
    kept = server.submit(large, key("b"))
    assert job(server, kept, "b", wait=30)["state"] == "done"
    wait_for(
        lambda: server.client.post("/v1/jobs", json=large, headers=key("b")).status_code == 413
    )
    for each in listed(server, "jobs", "b"):
        server.client.delete(f"/v1/jobs/{each}", headers=key("b"))
    server.submit(large, key("b"))

    assert [job(server, each, "a")["state"] for each in held_back] == ["queued", "queued"]
    server.client.post(f"/v1/jobs/{first}/cancel", headers=key("a"))
    assert [job(server, each, "a", wait=30)["state"] for each in held_back] == ["done", "done"]


def test_deleting_its_jobs_does_not_win_a_tenant_the_next_turn(start_server, database):
    server = start_server("--database", database, "--workers", "1", "--api-keys", "greedy,modest")
    assert job(server, server.submit(TINY, key("modest")), "modest", wait=30)["state"] == "done"
    first = server.submit(endless(), key("greedy"))
    wait_for(lambda: job(server, first, "greedy")["state"] == "running")
    server.submit(endless(), key("greedy"))
    modest = server.submit(TINY, key("modest"))
    server.client.delete(f"/v1/jobs/{first}", headers=key("greedy"))
    assert job(server, modest, "modest", wait=30)["state"] == "done"


def test_a_quota_keeps_workers_free_of_threads_and_a_new_one_frees_waiting_jobs(
    start_server, tmp_path
):
    file = tmp_path / "tenants.toml"
    file.write_text('a = {keys = ["a"], max_running_jobs = 1}\nb.keys = ["b"]')
    server = start_server("--workers", "2", "--tenants-file", str(file))
    first, second = server.submit(endless(threads=2), key("a")), server.submit(TINY, key("a"))
    wait_for(lambda: job(server, first, "a")["progress"])
    assert job(server, server.submit(TINY, key("b")), "b", wait=30)["state"] == "done"
    assert job(server, second, "a")["state"] == "queued"
    file.write_text('a = {keys = ["a"], max_running_jobs = 2}\nb.keys = ["b"]')
    assert job(server, second, "a", wait=30)["state"] == "done"


def test_a_tenants_many_small_bodies_leave_room_for_anothers():
    budget = Budget(8000)
    greedy, modest = (
        Tenant(owner=name, among=2, max_models=1, max_stored_bytes=1) for name in "ab"
    )
    with pytest.raises(QueueFullError):
        for _ in range(80):
            Allowance(budget, greedy).take(100)
    Allowance(budget, modest).take(1000)
    assert budget.used_by == {"a": 7000, "b": 1000}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "names no tenant"),
        ("[a]\nkeys = [hunter2]", "not valid TOML (at line 2"),
        ('a.keys = "hunter2"', "a.keys: Input should be a valid list"),
        ('a.keys = ["hunter2 "]', "a.keys.0"),
        ('a = {keys = ["k"], hunter2 = 1}', "a has a field that is none of keys, max_"),
        ('hunter2 = "sales"', "something is no tenant"),
        ('a.keys = ["hunter2"]\nb.keys = ["hunter2"]', "a and b have a key in common"),
        ('"a b".keys = []', "a tenant's name"),
    ],
)
def test_bad_tenants_are_refused_by_their_cause_and_quote_no_key(text, cause):
    with pytest.raises(ValueError, match=r"\w") as refusal:
        read_tenants(text)
    assert cause in str(refusal.value) and "hunter2" not in str(refusal.value)
