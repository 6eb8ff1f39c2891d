"""The HTTP routes that report whether the service is alive and ready, and give its metrics.

They are meant for load balancers, container orchestrators and Prometheus.
"""

from __future__ import annotations

from fastapi import APIRouter, Request
from fastapi.responses import PlainTextResponse

from simplexd.api.schema.openapi import problems
from simplexd.api.schema.replies import Health
from simplexd.api.service import service_of
from simplexd.model.errors import NotReadyError

router = APIRouter(tags=["Operate"])


@router.get("/healthz")
async def alive() -> Health:
    """Report that the process is alive. The reply is immediate, however busy the workers are."""
    return Health(status="ok")


@router.get("/readyz", responses=problems(503))
async def ready(request: Request) -> Health:
    """Report whether the service is ready for requests.

    It is ready if solver processes are running, the job database works, and no shutdown has begun.
    """
    await service_of(request).check()
    return Health(status="ok")


@router.get("/metrics", response_class=PlainTextResponse)
async def metrics(request: Request) -> PlainTextResponse:
    """Metrics in Prometheus's text format."""
    service = service_of(request)
    try:
        counts = await service.jobs.queue_figures()
    except NotReadyError:
        counts = {}
    service.metrics.store_up.set(bool(counts))
    service.metrics.queue_depth.labels("job").set(counts.get("queued", float("nan")))
    service.metrics.running_jobs.set(counts.get("running", float("nan")))
    service.metrics.oldest_job.set(counts.get("age", float("nan")))
    return PlainTextResponse(service.metrics.render(), media_type="text/plain; version=0.0.4")
