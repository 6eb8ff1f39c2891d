"""The HTTP route that implements the solve API of MathOpt, from Google's OR-Tools.

It lets OR-Tools' `remote_http_solve` use this service in place of Google's.
"""

from __future__ import annotations

from contextlib import suppress

from fastapi import APIRouter, Request, Response

from simplexd.api.bodies import receive_model
from simplexd.api.errors import MATHOPT_PATH, respond
from simplexd.api.schema import replies
from simplexd.api.schema.components import reference
from simplexd.api.service import service_of
from simplexd.formats.mathopt.schema import SolveMathOptModelRequest
from simplexd.workers.actions import SolveMathOpt

router = APIRouter(tags=["Solve"])

_BODY = {
    "required": True,
    "content": {"application/json": {"schema": reference(SolveMathOptModelRequest)}},
}


@router.post(
    MATHOPT_PATH,
    response_model=replies.MathOptReply,
    responses={status: {"model": replies.GoogleError} for status in (400, 401, 408, 413, 429, 503)},
    openapi_extra={"requestBody": _BODY},
)
async def solve_mathopt(request: Request) -> Response:
    """Solve a linear model given as a JSON request in the format of MathOpt (Google OR-Tools).

    The API key may be sent in the header `X-Goog-Api-Key` instead of in `Authorization`.
    """
    service = service_of(request)
    received = await receive_model(request)
    task = service.task(SolveMathOpt(), "", received.body)
    with suppress(ValueError):  # the client says how long it will wait
        patience = float(request.headers.get("x-server-timeout", "inf"))
        if patience > 0:
            task.max_time_limit = min(task.max_time_limit, patience)
    return respond(await service.perform(task, request), request.scope)
