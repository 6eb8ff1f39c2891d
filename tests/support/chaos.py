"""A seeded storm of SIGKILLs over a running service, and the audit of its jobs afterwards."""

import collections
import contextlib
import itertools
import math
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil

from tests.support.cases import request_for
from tests.support.models import hard_problem
from tests.support.peer import verdict
from tests.support.postgres import query
from tests.support.receiver import Receiver
from tests.support.server import TINY, Server, Worker, wait_for

MODELS = 10
CALLERS = 4
PATIENCE_SECONDS = 180


class Storm:
    """With `postgres`, one API replica and two workers; without, one server on SQLite.

    Every other job is a stored model with changes, every job has a callback, and one more model is
    changed all the while.
    """

    def __init__(self, folder, postgres, seed):
        self.postgres = postgres
        self.random = random.Random(seed)
        self.url = postgres.new_database() if postgres else f"sqlite:///{folder}/jobs.sqlite3"
        refusals = random.Random(seed)
        self.receiver = Receiver(iter(lambda: refusals.choice([204] * 9 + [500]), None))
        shared = ("--database", self.url, "--lease-seconds", "2", "--checkpoint-seconds", "0.02")
        own = ("--workers", "0" if postgres else "2", "--max-attempts", "100", *self.receiver.flags)
        self.server = Server(folder, *shared, *own)
        self.workers = [
            Worker(folder, *shared, "--workers", "1") for _ in range(2 if postgres else 0)
        ]
        problems = [hard_problem(120 + 30 * number, number) for number in range(MODELS)]
        self.requests = [request_for(problem) for problem in problems]
        self.objectives = [verdict(problem)[1] for problem in problems]
        self.faults = collections.Counter()
        self.is_calm = threading.Event()
        self.numbers = itertools.count()

    def run(self, kills):
        """Returns what happened, and raises if anything is lost, stuck, doubled or wrong."""
        with contextlib.ExitStack() as stack:
            for service in (self.receiver, self.server, *self.workers):
                stack.enter_context(service)
            *self.models, changing = (
                self._call("POST", "/v1/models", json=request)["id"]
                for request in (*self.requests, TINY)
            )
            with ThreadPoolExecutor(CALLERS + 1) as pool:
                callers = [pool.submit(self._keep_submitting) for _ in range(CALLERS)]
                changer = pool.submit(self._keep_changing, changing)
                try:
                    self._rage(kills)
                finally:
                    self.is_calm.set()
            wait_for(self.server.is_ready, 60)
            seen = dict(each for caller in callers for each in caller.result())
            return self._audit(seen) | {"versions": changer.result()}

    def _rage(self, kills):
        """Every kind of fault comes once per round, in random order."""
        kinds = ["solver", "solver", "solver", "api"]
        kinds += ["worker", "worker", "postgres"] if self.postgres else []
        while self.faults.total() < kills:
            for kind in self.random.sample(kinds, len(kinds)):
                time.sleep(self.random.uniform(0.3, 1.5))
                self.faults[kind] += self._strike(kind)

    def _strike(self, kind):
        """Returns whether there was anything to kill."""
        host = self.random.choice(self.workers or [self.server])
        if kind == "postgres":
            self.postgres.crash()
            self.postgres.start()
        elif kind == "solver":
            draw, solvers = self.random.random(), host.solvers()
            try:
                solvers[int(draw * len(solvers))].kill()
            except (IndexError, psutil.NoSuchProcess):
                return False
        else:
            victim = self.server if kind == "api" else host
            victim.kill()
            victim.start() if kind == "api" else victim.launch()
        return True

    def _call(self, method, route, **arguments):
        """The reply, or None if a version was stale."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            with contextlib.suppress(httpx.TransportError):
                reply = self.server.client.request(method, route, **arguments)
                if reply.status_code != 503:
                    return None if reply.status_code == 412 else reply.raise_for_status().json()
            time.sleep(0.1)
        raise TimeoutError("the service did not come back")

    def _keep_submitting(self):
        """Returns each job's number, with the job as it was first seen to have ended."""
        seen = []
        while not self.is_calm.is_set():
            number = next(self.numbers)
            stored = {"model": self.models[number // 2 % MODELS], "changes": {"offset": number}}
            job = self._call(
                "POST",
                "/v1/jobs",
                json={"problem": stored} if number % 2 else self.requests[number // 2 % MODELS],
                params={"callback": self.receiver.url},
                headers={"Idempotency-Key": str(number)},
            )
            deadline = time.monotonic() + PATIENCE_SECONDS
            while job["state"] in ("queued", "running"):
                assert time.monotonic() < deadline, f"stuck: {job}"
                job = self._call("GET", f"/v1/jobs/{job['id']}?wait=5")
            seen.append((number, job))
        return seen

    def _keep_changing(self, model):
        """Each version's offset is its number. A change whose reply was lost is stale next time."""
        version = 1
        while not self.is_calm.wait(0.2):
            change = {"json": {"offset": version + 1}, "headers": {"If-Match": str(version)}}
            self._call("PATCH", f"/v1/models/{model}", **change)
            version += 1
            assert self._call("GET", f"/v1/models/{model}")["version"] == version
            solved = self._call("POST", "/v1/solve", json={"problem": {"model": model}})
            assert solved["objective"] == version - 6
        return version

    def _audit(self, seen):
        ids = sorted(job["id"] for job in seen.values())
        assert sorted(row[0] for row in query(self.url, "SELECT id FROM simplexd_jobs")) == ids
        for number, job in seen.items():
            assert self.server.job(job["id"]) == job, "an outcome changed"
            assert job["state"] == "done", job
            wanted = self.objectives[number // 2 % MODELS] + number % 2 * number
            assert math.isclose(job["result"]["objective"], wanted, abs_tol=1e-5)
        wait_for(lambda: {job["id"] for job in self.receiver.taken()} == set(ids), PATIENCE_SECONDS)
        summaries = {job["id"]: job | {"result": None} for job in seen.values()}
        assert all(job | {"result": None} == summaries[job["id"]] for job in self.receiver.taken())
        attempts = collections.Counter(job["attempts"] for job in seen.values())
        return {
            "faults": dict(self.faults),
            "jobs by attempts": dict(sorted(attempts.items())),
            "callbacks taken": len(self.receiver.taken()),
        }
