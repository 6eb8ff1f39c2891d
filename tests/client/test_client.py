"""Both clients against a real server. A relay on loopback stands between them for the faults."""

import asyncio
import dataclasses
import inspect
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

import simplexd
from simplexd.formats.json.reply import result_document, to_json
from tests.support.cases import CASES
from tests.support.peer import judged_problem
from tests.support.server import TINY, endless, free_port, lengthy


class Awaiting:
    """An AsyncClient with the blocking client's manners, so that one suite tests both."""

    def __init__(self, *arguments, **options):
        self._runner = asyncio.Runner()
        self._client = simplexd.AsyncClient(*arguments, **options)

    def __getattr__(self, name):
        return lambda *a, **k: self._runner.run(getattr(self._client, name)(*a, **k))

    def events(self, job):
        async def collect():
            return [event async for event in self._client.events(job)]

        return self._runner.run(collect())

    def close(self):
        self.aclose()
        self._runner.close()


@pytest.fixture(params=[simplexd.Client, Awaiting], ids=["blocking", "asynchronous"])
def connect(request):
    clients = []
    yield lambda *a, **k: clients.append(request.param(*a, **k)) or clients[-1]
    for each in clients:
        each.close()


@pytest.fixture
def remote(connect, server):
    return connect(server.url)


def test_the_two_clients_have_the_same_methods():
    for name, method in vars(simplexd.Client).items():
        if not name.startswith("_") and name != "close":
            twin = getattr(simplexd.AsyncClient, name)
            assert inspect.signature(twin).parameters == inspect.signature(method).parameters


def test_a_remote_result_is_the_local_one(remote):
    options = dict.fromkeys(["tableau", "ranging", "conflict", "alternative", "exact"], True)
    for seed in range(40):
        problem = judged_problem(seed)[0]
        if seed % 3:
            names = {"variable_names": problem.all_variable_names()[::-1]}
            problem = dataclasses.replace(
                problem, **names, constraint_names=problem.all_constraint_names()
            )
        results = remote.solve(problem, **options), simplexd.solve(problem, **options)
        assert [result.stats.format for result in results] == ["json", None]
        for result in results:
            result.stats.solve_seconds, result.stats.format, result.warnings = 0, None, []
            result.stats.stage_seconds = dict.fromkeys(result.stats.stage_seconds, 0)
        assert to_json(result_document(results[0])) == to_json(result_document(results[1]))
        assert results[0].solution is None or isinstance(results[0].solution, np.ndarray)


def test_it_takes_mappings_requests_files_and_a_basis(remote):
    first = remote.solve({"c": np.array([1.0, 2.0]), "bounds": (1, np.inf)})
    assert (first.objective, remote.solve(TINY).objective) == (3, -6)
    path = CASES / "files" / "objsense-same-line.mps"
    result = remote.solve(path, pivot_rule="bland", presolve=False)
    assert (result.objective, result.variable_names) == (52, ("BUN", "PIE"))
    assert remote.solve(simplexd.read(path), basis=result.basis).stats.iterations == 0


def test_errors_come_back_as_their_own_classes(remote, connect):
    with pytest.raises(simplexd.InvalidModelError) as raised:
        remote.solve({"c": [1], "bounds": [np.nan, 1]})
    assert raised.value.errors[0].location == "problem.bounds[0]"
    with pytest.raises(simplexd.InvalidOptionError, match="did you mean"):
        remote.submit(TINY, methd="dual")
    for job_id in ("0" * 32, "..", "../../healthz"):
        with pytest.raises(simplexd.NotFoundError):
            list(remote.events(job_id))
    with pytest.raises(simplexd.UnreachableError):
        connect(f"http://127.0.0.1:{free_port()}", retries=1).solve(TINY)


def test_a_batch_returns_errors_in_place(remote):
    good, bad = remote.batch([TINY["problem"], {"c": "x"}], method="primal")
    assert (good.objective, good.stats.method) == (-6, "primal")
    assert isinstance(bad, simplexd.InvalidModelError)


def test_jobs(remote):
    job = remote.submit(endless(), priority=3)
    with pytest.raises(simplexd.WaitTimeoutError):
        remote.wait(job, timeout=0.1)
    assert (remote.cancel(job).state, remote.wait(job.id).priority) == ("cancelled", 3)
    assert [event.job.state for event in remote.events(job)] == ["cancelled"]
    remote.delete(job)
    with pytest.raises(simplexd.NotFoundError):
        remote.job(job)
    done = remote.wait(remote.submit(TINY))
    assert done.result.objective == -6 and done.finished_at >= done.created_at


def test_events(remote):
    events = list(remote.events(remote.submit(lengthy(), time_limit=0.7)))
    assert {event.kind for event in events} == {"state", "progress", "result"}
    assert (events[-2].job.state, events[-1].result.status) == ("done", "time_limit")


def test_events_carry_names_with_unicodes_line_breaks(remote):
    name = "a\u2028b\x85c\x0cd"
    assert list(remote.events(remote.submit({"objective": {name: 1}})))[
        -1
    ].result.variable_names == (name,)


def test_an_option_that_clashes_with_the_requests_own_is_refused(remote):
    with pytest.raises(simplexd.InvalidOptionError, match=r"options\.method"):
        remote.solve({"problem": {"c": [1]}, "options": {"method": "dual"}}, method="primal")


def test_the_key_is_sent(connect, start_server):
    server = start_server("--workers", "1", "--api-keys", "sesame")
    assert connect(server.url, "sesame").solve(TINY).objective == -6
    with pytest.raises(simplexd.UnauthorizedError):
        connect(server.url).solve(TINY)


@pytest.fixture
def relay(server):
    """Plays its `faults` in turn: `lose` the reply, answer `busy`, be a `proxy`, or `stall`."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            relay.times.append(time.monotonic())
            fault = relay.faults.pop(0) if relay.faults else None
            status, content = {
                "busy": (429, to_json(simplexd.QueueFullError("Busy.").to_dict())),
                "died": (503, to_json(simplexd.WorkerDiedError("It died.").to_dict())),
                "proxy": (502, b"<html>"),
            }.get(fault, (None, None))
            if fault == "stall":
                relay.released.wait(30)
                return
            if status is None:
                reply = server.client.post(self.path, content=body, headers=dict(self.headers))
                status, content = reply.status_code, reply.content
                relay.ids.append(reply.json().get("id"))
            if fault != "lose":
                self.send_response(status)
                self.send_header("Retry-After", "1" if fault == "busy" else "0")
                self.end_headers()
                self.wfile.write(content)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as relay:
        relay.faults, relay.times, relay.ids, relay.released = [], [], [], threading.Event()
        relay.url = f"http://127.0.0.1:{relay.server_port}"
        threading.Thread(target=relay.serve_forever, args=[0.01], daemon=True).start()
        yield relay
        relay.released.set()
        relay.shutdown()


def test_retries_respect_retry_after_and_then_give_up(connect, relay):
    relay.faults += ["busy", "proxy"]
    assert connect(relay.url).solve(TINY).objective == -6
    assert relay.times[1] - relay.times[0] >= 1
    for fault, error in (("busy", simplexd.QueueFullError), ("proxy", simplexd.UnreachableError)):
        relay.faults.append(fault)
        with pytest.raises(error):
            connect(relay.url, retries=0).solve(TINY)


def test_what_killed_a_worker_or_may_have_been_stored_is_not_sent_again(connect, relay):
    relay.faults += ["died", "lose"]
    with pytest.raises(simplexd.WorkerDiedError):
        connect(relay.url).solve(TINY)
    with pytest.raises(simplexd.UnreachableError):
        connect(relay.url).store(TINY)
    assert len(relay.times) == 2


def test_a_lost_reply_does_not_make_a_second_job(connect, relay):
    relay.faults.append("lose")
    job = connect(relay.url).submit(TINY)
    assert relay.ids == [job.id, job.id]


def test_a_silent_service_times_out_and_is_not_asked_again(connect, relay):
    relay.faults.append("stall")
    with pytest.raises(simplexd.UnreachableError, match="ReadTimeout"):
        connect(relay.url, timeout=0.2).solve(TINY, time_limit=0.1)
    assert len(relay.times) == 1
