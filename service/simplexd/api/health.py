"""The routes for a load balancer or an orchestrator."""

from __future__ import annotations

from fastapi import APIRouter, Request

from simplexd.api.openapi import problems
from simplexd.api.replies import Health
from simplexd.api.service import service_of
from simplexd.model.errors import NotReadyError

router = APIRouter(tags=["Operate"])


@router.get("/healthz")
async def alive() -> Health:
    """The process is alive. Answered at once, however busy the workers are."""
    return Health(status="ok")


@router.get("/readyz", responses=problems(503))
async def ready(request: Request) -> Health:
    """The service is able to solve."""
    if not service_of(request).pool.is_ready:
        raise NotReadyError("No solver process is running.")
    return Health(status="ok")
