"""A seeded storm of SIGKILLs over a running service, and the audit of its jobs afterwards."""

import collections
import contextlib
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
from tests.support.server import Server, Worker, wait_for

MODELS = 10
LONGEST_SECONDS = 600


class Storm:
    """With `postgres`, one API replica and two workers; without, one server on SQLite."""

    def __init__(self, folder, postgres, seed):
        self.postgres = postgres
        self.random = random.Random(seed)
        self.url = postgres.new_database() if postgres else f"sqlite:///{folder}/jobs.sqlite3"
        self.server = Server(folder, "--database", self.url, "--workers", "0" if postgres else "2")
        arguments = ("--database", self.url, "--workers", "1")
        self.workers = [Worker(folder, *arguments) for _ in range(2 if postgres else 0)]
        problems = [hard_problem(120 + 20 * number, number) for number in range(MODELS)]
        self.requests = [request_for(problem) for problem in problems]
        self.objectives = [verdict(problem)[1] for problem in problems]
        self.faults = collections.Counter()
        self.deadline = time.monotonic() + LONGEST_SECONDS

    def run(self, count):
        """Returns what happened, and raises if any job is lost, stuck, doubled or wrong."""
        calm = threading.Event()
        with contextlib.ExitStack() as stack:
            for service in (self.server, *self.workers):
                stack.enter_context(service)
            with ThreadPoolExecutor(5) as pool:
                raging = pool.submit(self._rage, calm)
                try:
                    ids = list(pool.map(self._submit, range(count)))
                    seen = list(pool.map(self._outcome, ids))
                finally:
                    calm.set()
                raging.result()
            wait_for(self.server.is_ready, 60)
            return self._audit(ids, seen)

    def _rage(self, calm):
        """Every kind of fault comes once per round, in random order."""
        kinds = ["solver", "solver", "solver", "api"]
        kinds += ["worker", "worker", "postgres"] if self.postgres else []
        while not calm.is_set():
            for kind in self.random.sample(kinds, len(kinds)):
                time.sleep(self.random.uniform(0.3, 1.5))
                self._strike(kind)
                self.faults[kind] += 1

    def _strike(self, kind):
        host = self.random.choice(self.workers or [self.server])
        if kind == "postgres":
            self.postgres.crash()
            self.postgres.start()
        elif kind == "solver":
            draw = self.random.random()
            if solvers := host.solvers():
                with contextlib.suppress(psutil.NoSuchProcess):
                    solvers[int(draw * len(solvers))].kill()
        else:
            victim = self.server if kind == "api" else host
            victim.kill()
            victim.start() if kind == "api" else victim.launch()

    def _call(self, method, route, **arguments):
        while time.monotonic() < self.deadline:
            with contextlib.suppress(httpx.TransportError):
                reply = self.server.client.request(method, route, **arguments)
                if reply.status_code != 503:
                    return reply.raise_for_status().json()
            time.sleep(0.1)
        raise TimeoutError("the service did not come back, or a job is stuck")

    def _submit(self, number):
        key = {"Idempotency-Key": str(number)}
        return self._call("POST", "/v1/jobs", json=self.requests[number % MODELS], headers=key)[
            "id"
        ]

    def _outcome(self, job_id):
        while True:
            job = self._call("GET", f"/v1/jobs/{job_id}?wait=5")
            if job["state"] not in ("queued", "running"):
                return job

    def _audit(self, ids, seen):
        assert sorted(row[0] for row in query(self.url, "SELECT id FROM simplexd_jobs")) == sorted(
            ids
        )
        assert len(set(ids)) == len(ids)
        for number, job in enumerate(seen):
            assert self.server.job(job["id"]) == job, "an outcome changed"
            if job["state"] == "done":
                wanted = self.objectives[number % MODELS]
                assert math.isclose(job["result"]["objective"], wanted, rel_tol=1e-7)
                assert job["error"] is None and 1 <= job["attempts"] <= 3
            else:
                assert (job["state"], job["attempts"], job["result"]) == ("failed", 3, None)
                assert job["error"]["type"] == "urn:simplexd:worker-died"
        outcomes = collections.Counter(
            f"{job['state']} at attempt {job['attempts']}" for job in seen
        )
        return {"faults": dict(self.faults), "outcomes": dict(sorted(outcomes.items()))}
