"""Real simplexd processes on loopback."""

import contextlib
import os
import socket
import subprocess
import sys
import time

import httpx
import psutil

from tests.support.cases import case_request, request_for
from tests.support.models import hard_problem

TINY = case_request("textbook/plant-minimise.json")  # its objective is -6


def endless(**options):
    """A small request that cycles until its time limit."""
    request = case_request("textbook/beale-cycles.json")
    del request["options"]["max_iterations"]
    request["options"] |= options
    return request


def lengthy(size=2500, **options):
    """An honest request that takes far longer than any test waits."""
    return request_for(hard_problem(size), **{"method": "dual"} | options)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, seconds=30):
    """The condition's first true value. The time is a bound on hanging, not a measurement."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Service:
    """One `simplexd` command, with its data and its log in `folder`."""

    def __init__(self, folder, *arguments, environment=None, command=None):
        self.command = [*(command or [sys.executable, "-m", "simplexd"]), *arguments]
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("SIMPLEXD_")}
        self.environment = (
            inherited
            | {"XDG_DATA_HOME": str(folder), "SIMPLEXD_UNREADY_SECONDS": "0"}
            | (environment or {})
        )
        self.folder = folder
        self.log_path = folder / f"{id(self)}.log"
        self.process = None

    def launch(self):
        with self.log_path.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, env=self.environment, cwd=self.folder, stdout=log, stderr=log
            )
        return self

    def start(self):
        self.launch()
        wait_for(lambda: self.process.poll() is not None or self.is_ready(), 60)
        assert self.process.poll() is None, self.log()
        return self

    def is_ready(self):
        raise NotImplementedError

    def terminate(self):
        self.process.terminate()
        return self.process.wait(60)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        if self.process is None:
            return
        if "COVERAGE_PROCESS_CONFIG" in os.environ:  # a killed process would write no data
            self.process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(5)
        self.kill()

    def log(self):
        return self.log_path.read_text()

    def solvers(self):
        try:
            children = psutil.Process(self.process.pid).children()
        except psutil.NoSuchProcess:
            return []
        return [child for child in children if not has_ended(child)]

    def busy_solvers(self):
        def seconds_used():
            used = {}
            for child in self.solvers():
                with contextlib.suppress(psutil.NoSuchProcess):
                    used[child] = child.cpu_times().user
            return used

        before = seconds_used()
        time.sleep(0.15)
        return [child for child, now in seconds_used().items() if now > before.get(child, now)]

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()


class Worker(Service):
    def __init__(self, folder, *arguments, **options):
        super().__init__(folder, "worker", *arguments, **options)

    def is_ready(self):
        return '"Working"' in self.log() or '"Listening"' in self.log()


class Server(Service):
    def __init__(self, folder, *arguments, **options):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.client = httpx.Client(base_url=self.url, timeout=60, trust_env=False)
        super().__init__(folder, "serve", "--port", str(self.port), *arguments, **options)

    def is_ready(self):
        try:
            return self.client.get("/readyz").status_code == 200
        except httpx.TransportError:
            return False

    def submit(self, request, headers=None, **query):
        reply = self.client.post("/v1/jobs", json=request, params=query, headers=headers)
        assert reply.status_code == 202, reply.text
        return reply.json()["id"]

    def job(self, job_id, wait=0):
        return self.client.get(f"/v1/jobs/{job_id}", params={"wait": wait}).json()

    def wait_until_running(self, job_id, attempts=1):
        def running():
            job = self.job(job_id)
            return job.get("progress") and (job["state"], job["attempts"]) == ("running", attempts)

        wait_for(running)

    def metric(self, sample):
        lines = self.client.get("/metrics").text.splitlines()
        return sum(float(line.split()[-1]) for line in lines if line.startswith(sample))

    def stop(self):
        self.client.close()
        super().stop()
