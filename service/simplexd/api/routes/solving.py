"""The HTTP routes that solve a model, solve a batch of models, or convert a model.

These routes are synchronous: the reply holds the result, and no background job is created.
"""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.routing import APIRoute

from simplexd.analysis.conversion import Form, Format
from simplexd.api.batches import answer_batch
from simplexd.api.bodies import receive_model
from simplexd.api.errors import respond
from simplexd.api.hang_ups import while_connected
from simplexd.api.parameters import Parameters, split_query
from simplexd.api.schema import replies
from simplexd.api.schema.openapi import BATCH_REQUEST, CONVERTED, model_request, problems, reply
from simplexd.api.service import service_of
from simplexd.api.tables import table_response, wants_table
from simplexd.model.errors import InvalidOptionError
from simplexd.model.locations import location_of
from simplexd.model.result import Result
from simplexd.workers.actions import Convert, Solve

router = APIRouter(
    prefix="/v1", tags=["Solve"], responses=problems(400, 401, 404, 408, 412, 413, 422, 429, 503)
)


class Conversion(Parameters):
    to: Format = "json"
    """The format to write."""
    form: Form = "original"
    """`standard` is min c.x with Ax = b, x >= 0 and b >= 0."""
    positions: bool = False
    """With JSON: add the `format` that was read, and the `positions` of the bounds, to `origin`."""


class _RawRoute(APIRoute):
    """A route that calls its endpoint directly, without FastAPI's dependency injection."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        return self.endpoint


def install_solve(app: FastAPI) -> None:
    """Add the route /v1/solve to the application.

    The route goes directly on the application's top-level router, because FastAPI finds it faster
    there than in an included router.
    """
    app.router.add_api_route(
        "/v1/solve",
        solve,
        methods=["POST"],
        tags=router.tags,
        responses=router.responses | reply(Result),
        openapi_extra=model_request(),
        route_class_override=_RawRoute,
    )


async def solve(request: Request) -> Response:
    """Solve a model and return the result.

    Every solver outcome, including infeasible and unbounded, has HTTP status 200. With the header
    `Accept: text/csv`, the result is returned as a CSV table.

    The body is either a JSON request or a model file. With a model file, give the solver options in
    the query string. The format is detected from the body's content, and a compressed body is
    decompressed. The request is not stored, and disconnecting cancels the solve.
    """
    service = service_of(request)
    received = await receive_model(request)
    task = service.task(
        Solve(), received.query, received.body, models=service.models_for(request, received.body)
    )
    answer = await service.perform(task, request)
    if answer.status == 200 and wants_table(request):
        return await table_response(request, answer.body)
    return respond(answer, request.scope)


@router.post("/batch", responses=reply(replies.BatchResults), openapi_extra=BATCH_REQUEST)
async def solve_batch(request: Request) -> Response:
    """Solve a list of requests in parallel, and return their results in the same order.

    If a request is invalid, its entry in the reply is an error instead of a result. Solver options
    in the query string apply to every request.
    """
    received = await receive_model(request, is_batch=True)
    answer = await while_connected(request.receive, answer_batch(request, received))
    return respond(answer, request.scope)


@router.post(
    "/convert",
    response_class=Response,
    responses=CONVERTED,
    openapi_extra=model_request(Conversion, ["relax_integrality"]),
)
async def convert(request: Request) -> Response:
    """Convert a model to another file format, or to its standard or dual form.

    The reply can be posted to /v1/solve as it is.
    """
    service = service_of(request)
    received = await receive_model(request)
    wanted, query = split_query(received.query, Conversion)
    for name in (pair.partition("=")[0] for pair in query.split("&") if pair):
        if name != "relax_integrality":
            message = "a conversion takes only `to`, `form`, `positions` and `relax_integrality`"
            raise InvalidOptionError.at(location_of(["query", name]), message)
    if wanted.positions and wanted.to != "json":
        raise InvalidOptionError.at("query.positions", "only JSON has a place for them")
    action = Convert(wanted.to, wanted.form, wanted.positions)
    task = service.task(action, query, received.body, service.models_for(request, received.body))
    answer = await service.run_in_pool(task, request, "read")
    return respond(answer, request.scope)
