"""What happens to requests when solver processes die, hang or swell."""

import json
import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.models import hard_problem
from tests.support.schema import problem_of
from tests.support.server import TINY, endless, has_ended, lengthy, wait_for


@pytest.fixture
def background():
    pool = ThreadPoolExecutor(8)
    yield lambda server, request, route="solve": pool.submit(
        server.client.post, f"/v1/{route}", json=request
    )
    pool.shutdown(wait=False, cancel_futures=True)


def wait_until_busy(server, count):
    return wait_for(lambda: len(busy := server.busy_solvers()) == count and busy)


def test_a_killed_worker_fails_its_own_request_and_no_other(start_server, background):
    server = start_server("--workers", "2")
    size = len(server.solvers())
    victim = background(server, endless())
    (process,) = wait_until_busy(server, 1)
    bystander = background(server, endless())
    (other,) = set(wait_until_busy(server, 2)) - {process}
    process.kill()
    assert "signal 9" in problem_of(victim.result(), 503, "worker-died")["detail"]
    wait_for(lambda: len(server.solvers()) == size)
    again = background(server, endless())
    assert other in wait_until_busy(server, 2)
    assert not bystander.done() and not again.done()


def test_the_pool_recovers_when_idle_workers_are_killed(start_server):
    server = start_server("--workers", "1")
    killed = server.solvers()
    assert server.metric("simplexd_worker_restarts_total") == 0
    for process in killed:
        process.kill()
    wait_for(lambda: server.metric("simplexd_worker_restarts_total") == len(killed))
    assert server.client.post("/v1/solve", json=endless(time_limit=0.05)).status_code == 200


def test_health_is_answered_and_overflow_refused_while_all_are_busy(start_server, background):
    server = start_server("--workers", "1", "--max-waiting-solves", "0")
    running = background(server, endless())
    wait_until_busy(server, 1)
    assert server.client.get("/healthz").status_code == 200
    assert server.client.get("/readyz").status_code == 200
    refused = server.client.post("/v1/solve", json=endless())
    problem_of(refused, 429, "queue-full")
    assert int(refused.headers["retry-after"]) > 0
    assert not running.done()


def test_hanging_up_cancels_the_solve_and_keeps_the_worker(start_server):
    server = start_server("--workers", "1")
    before = server.solvers()
    body = json.dumps(endless()).encode()
    with socket.create_connection(("127.0.0.1", server.port)) as connection:
        head = f"POST /v1/solve HTTP/1.1\r\nHost: test\r\nContent-Length: {len(body)}\r\n\r\n"
        connection.sendall(head.encode() + body)
        wait_until_busy(server, 1)
    wait_for(lambda: not server.busy_solvers(), 10)
    assert server.client.post("/v1/solve", json=TINY).json()["objective"] == -6
    assert server.solvers() == before


def test_a_solve_past_its_memory_cap_is_refused(start_server):
    server = start_server("--workers", "1", "--memory-limit", "100MiB")
    reply = server.client.post("/v1/solve", json=lengthy(60_000))
    assert "100 MiB" in problem_of(reply, 413, "too-large")["detail"]
    assert server.client.post("/v1/solve", json=endless(time_limit=0.2)).status_code == 200


def test_a_solve_that_overruns_its_backstop_reports_the_time_limit(start_server, background):
    server = start_server("--workers", "1")
    running = background(server, endless())
    wait_until_busy(server, 1)[0].send_signal(signal.SIGALRM)
    assert running.result().json()["status"] == "time_limit"


def test_an_overrun_in_a_batch_costs_only_that_request(start_server, background):
    server = start_server("--workers", "1")
    running = background(server, {"requests": [TINY, endless(), TINY]}, "batch")
    wait_until_busy(server, 1)[0].send_signal(signal.SIGALRM)
    statuses = [result["status"] for result in running.result().json()["results"]]
    assert statuses == ["optimal", "time_limit", "optimal"]


def test_a_death_in_a_batch_spares_the_requests_that_were_done(start_server, background):
    server = start_server("--workers", "1")
    running = background(server, {"requests": [TINY, endless(), TINY]}, "batch")
    wait_until_busy(server, 1)[0].kill()
    done, *lost = running.result().json()["results"]
    assert (done["objective"], [each["error"]["status"] for each in lost]) == (-6, [503, 503])


def test_an_overrun_on_the_mathopt_route_is_a_time_limit(start_server, background):
    server = start_server("--workers", "1")
    problem = hard_problem(2500)
    columns, rows = list(range(problem.columns)), list(range(problem.rows))
    sides = problem.row_upper.tolist()
    model = {
        "variables": {
            "ids": columns,
            "lowerBounds": [0] * len(columns),
            "upperBounds": [2] * len(columns),
        },
        "objective": {"linearCoefficients": {"ids": columns, "values": problem.cost.tolist()}},
        "linearConstraints": {"ids": rows, "lowerBounds": sides, "upperBounds": sides},
        "linearConstraintMatrix": {
            "rowIds": problem.row_index.tolist(),
            "columnIds": problem.entry_columns().tolist(),
            "coefficients": problem.coefficients.tolist(),
        },
    }
    running = background(server, {"model": model}, "mathopt:solveMathOptModel")
    (process,) = wait_until_busy(server, 1)
    started = process.cpu_times().user
    wait_for(lambda: process.cpu_times().user > started + 0.5)  # so that it has read the model
    process.send_signal(signal.SIGALRM)
    assert running.result().json()["result"]["termination"]["limit"] == "LIMIT_TIME"


def test_workers_die_with_their_parent(start_server, background):
    server = start_server("--workers", "2")
    background(server, endless())
    wait_until_busy(server, 1)
    children = server.solvers()
    server.kill()
    wait_for(lambda: all(map(has_ended, children)))
    assert children


def test_a_solve_holds_a_worker_for_each_thread(start_server, background):
    server = start_server("--workers", "2")
    refused = server.client.post("/v1/solve", json=TINY | {"options": {"threads": 3}})
    assert "at most 2" in problem_of(refused, 413, "too-large")["detail"]
    holder = background(server, endless(threads=2, time_limit=3))
    wait_for(lambda: server.metric('simplexd_workers{state="busy"}') == 2)
    waiter = background(server, endless(time_limit=0.05))
    wait_for(lambda: server.metric('simplexd_queue_depth{kind="solve"}') == 1)
    assert holder.result().json()["status"] == waiter.result().json()["status"] == "time_limit"
    wait_for(lambda: server.metric('simplexd_workers{state="busy"}') == 0)
