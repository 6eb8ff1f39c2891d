"""The Prometheus metrics of one process.

Text supplied by an API caller is never used as the value of a metric's label.
"""

from __future__ import annotations

import functools

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector
from prometheus_client import generate_latest as render_registry

# The histograms' buckets, from a tiny solve up to a job's default time limit.
_SECONDS = (0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 600, 3600)


class Metrics:
    """The service's counters, gauges and histograms, in a registry of their own."""

    def __init__(self) -> None:
        registry = self._registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        counter = functools.partial(Counter, namespace="simplexd", registry=registry)
        gauge = functools.partial(Gauge, namespace="simplexd", registry=registry)
        histogram = functools.partial(
            Histogram, namespace="simplexd", registry=registry, buckets=_SECONDS
        )
        # Finding a series by its labels costs more than counting, so each is looked up once.
        self._requests = functools.cache(
            counter("requests", "HTTP requests", ["method", "route", "status"]).labels
        )
        self._request_seconds = functools.cache(
            histogram("request_seconds", "Time to answer a request", ["route"]).labels
        )
        self._waits = functools.cache(
            histogram("wait_seconds", "Time spent waiting for a worker", ["kind"]).labels
        )
        self._solves = functools.cache(
            histogram("solve_seconds", "Time to read, solve and write", ["kind"]).labels
        )
        self._verdicts = functools.cache(
            counter("verdicts", "Solves by their status or error", ["kind", "verdict"]).labels
        )
        self.queue_depth = gauge("queue_depth", "Work that waits for a worker", ["kind"])
        self.running_jobs = gauge("running_jobs", "Jobs that run, on any machine")
        self.workers = gauge("workers", "This process's solver processes", ["state"])
        self.worker_restarts = counter("worker_restarts", "Solver processes that were replaced")
        self.connections = gauge("connections", "Open connections")
        self.dropped_connections = counter(
            "dropped_connections", "Connections that were closed for being slow or idle", ["cause"]
        )
        self.buffered_bytes = gauge("buffered_bytes", "Bytes that the bodies in flight hold")
        self.watchers = gauge("watchers", "Event streams and waits on jobs")
        self.oldest_job = gauge("queue_age_seconds", "How long the oldest queued job has waited")
        self.lapsed_leases = counter("lapsed_leases", "Attempts that this process took for dead")
        self.checkpoints = counter("checkpoints", "Checkpoints that this process has stored")
        self.callbacks = counter("callbacks", "Tries to deliver a callback", ["outcome"])
        self.store_up = gauge("store_up", "Whether the job store answered this scrape")

    def record_request(self, method: str, route: str, status: int, seconds: float) -> None:
        self._requests(method, route, status).inc()
        self._request_seconds(route).observe(seconds)

    def record_wait(self, kind: str, seconds: float) -> None:
        self._waits(kind).observe(seconds)

    def record_solve(self, kind: str, verdict: str, seconds: float) -> None:
        self._verdicts(kind, verdict).inc()
        self._solves(kind).observe(seconds)

    def render(self) -> bytes:
        """All the metrics in Prometheus's text format."""
        return render_registry(self._registry)
