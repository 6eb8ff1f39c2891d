"""The routes that answer on the same connection."""

from __future__ import annotations

from fastapi import APIRouter, Request, Response

from simplexd.api.bodies import query_of, read_body, while_connected
from simplexd.api.errors import respond
from simplexd.api.openapi import MODEL_REQUEST, problems
from simplexd.api.replies import SolveResult
from simplexd.api.service import service_of
from simplexd.workers.frames import Task

router = APIRouter(prefix="/v1", tags=["Solve"])


@router.post(
    "/solve",
    response_model=SolveResult,
    responses=problems(400, 401, 413, 422, 429, 503),
    openapi_extra=MODEL_REQUEST,
)
async def solve(request: Request) -> Response:
    """Solve a model and return the result. Every solver outcome is HTTP 200.

    The body is JSON, or a model file with the options in the query. Its content decides which,
    and gzip and bzip2 are unpacked. Nothing is stored, and hanging up cancels the solve.
    """
    service = service_of(request)
    settings = service.settings
    body = await read_body(request, settings.max_body_bytes)
    task = Task(
        "solve", query_of(request), body, settings.solve_time_limit, settings.max_solve_time_limit
    )
    return respond(await while_connected(request, service.pool.run(task)))
