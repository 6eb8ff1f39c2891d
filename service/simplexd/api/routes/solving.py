"""The routes that answer on the same connection."""

from __future__ import annotations

from fastapi import APIRouter, Request, Response
from starlette.types import Receive, Scope

from simplexd.analysis.conversion import Form, Format
from simplexd.api.bodies import receive_model, while_connected
from simplexd.api.errors import respond
from simplexd.api.parameters import Parameters, split_query
from simplexd.api.schema import replies
from simplexd.api.schema.openapi import BATCH_REQUEST, CONVERTED, model_request, problems
from simplexd.api.service import Service, service_of
from simplexd.model.errors import InvalidOptionError
from simplexd.model.locations import location_of
from simplexd.workers.frames import Answer

router = APIRouter(prefix="/v1", tags=["Solve"], responses=problems(400, 401, 413, 422, 429, 503))

# Each worker that shares in a batch parses all of it, so there is a point to stop at.
_MOST_SHARES = 16
_MOST_SHARED_BYTES = 256 * 2**20


class Conversion(Parameters):
    to: Format = "json"
    """The format to write."""
    form: Form = "original"
    """`standard` is min c.x with Ax = b, x >= 0 and b >= 0."""


async def answer_solve(service: Service, scope: Scope, receive: Receive) -> Answer:
    received = await receive_model(scope, receive, service.limits)
    task = service.task("solve", received.query, received.body)
    return await service.perform(task, receive)


@router.post("/solve", response_model=replies.SolveResult, openapi_extra=model_request())
async def solve(request: Request) -> Response:
    """Solve a model and return the result. Every solver outcome is HTTP 200.

    The body is JSON, or a model file with the options in the query. Its content decides which,
    and gzip and bzip2 are unpacked. Nothing is stored, and hanging up cancels the solve.
    """
    return respond(
        await answer_solve(service_of(request), request.scope, request.receive), request.scope
    )


@router.post("/batch", response_model=replies.BatchResults, openapi_extra=BATCH_REQUEST)
async def solve_batch(request: Request) -> Response:
    """Solve many models, spread over the workers. A bad request gives an error in its place.

    Options in the query apply to every request.
    """
    service = service_of(request)
    received = await receive_model(request.scope, request.receive, service.limits)
    shares = min(service.settings.workers, _MOST_SHARES, _MOST_SHARED_BYTES // (received.size + 1))
    shares = max(shares, 1)
    tasks = [service.task("batch", received.query, received.body, n, shares) for n in range(shares)]
    answers = await while_connected(request.receive, service.pool.run_all(tasks))
    return respond(_merged(answers), request.scope)


def _merged(answers: list[Answer]) -> Answer:
    """If a worker died, each request of its share gets that error."""
    shares = [answer.body.split(b"\n") if answer.status == 200 else None for answer in answers]
    count = next((int(lines[0]) for lines in shares if lines is not None), None)
    if count is None:
        return answers[0]
    results = [b""] * count
    for number, (answer, lines) in enumerate(zip(answers, shares, strict=True)):
        places = slice(number, count, len(shares))
        results[places] = (
            lines[1:] if lines else [b'{"error":%b}' % answer.body] * len(results[places])
        )
    return Answer(200, b'{"results":[%b]}' % b",".join(results), "batch")


@router.post(
    "/convert",
    response_class=Response,
    responses=CONVERTED,
    openapi_extra=model_request(Conversion, ["relax_integrality"]),
)
async def convert(request: Request) -> Response:
    """The model in another format or form, ready to be posted to /v1/solve."""
    service = service_of(request)
    received = await receive_model(request.scope, request.receive, service.limits)
    wanted, query = split_query(received.query, Conversion)
    for name in (pair.partition("=")[0] for pair in query.split("&") if pair):
        if name != "relax_integrality":
            message = "a conversion takes only `to`, `form` and `relax_integrality`"
            raise InvalidOptionError.at(location_of(["query", name]), message)
    task = service.task("convert", query, received.body, wanted.to, wanted.form)
    answer = await while_connected(request.receive, service.pool.run(task, "read"))
    return respond(answer, request.scope)
