"""Turning workers' answers and exceptions into HTTP responses.

Errors are sent as application/problem+json.
"""

from __future__ import annotations

from typing import Any

import orjson
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import Scope

from simplexd.api.budget import allowance_of
from simplexd.api.parameters import parameter_error
from simplexd.formats.mathopt.reply import google_error
from simplexd.model.errors import (
    NotFoundError,
    SimplexdError,
    UnreadableError,
    WrongMethodError,
    quote,
)
from simplexd.workers.answers import error_answer
from simplexd.workers.frames import Answer

MATHOPT_PATH = "/v1/mathopt:solveMathOptModel"
CALLER_HUNG_UP = 499  # nginx's status for this; it is only ever logged
_LARGE_REPLY = 1 << 20  # counts against the budget until it has been read
_HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    408: {"Connection": "close"},
    429: {"Retry-After": "1"},
    503: {"Retry-After": "1"},
}


def respond(answer: Answer, scope: Scope) -> Response:
    """Build the HTTP response for `answer`, which holds an HTTP status and a body.

    `scope` is the request's ASGI scope. If the request was for the route that implements Google's
    MathOpt API, an error is rewritten in Google's error format.

    For a large body, this also reserves room in the server's memory budget for HTTP bodies.
    """
    if answer.status >= 400 and scope["path"] == MATHOPT_PATH:
        document = google_error(answer.status, orjson.loads(answer.body)["detail"])
        answer = Answer(document["error"]["code"], orjson.dumps(document), answer.verdict)
    if len(answer.body) > _LARGE_REPLY:
        allowance_of(scope).cover(len(answer.body))
    return Response(answer.body, answer.status, _HEADERS.get(answer.status), answer.media_type)


def json_response(document: Any, status: int = 200, **headers: str) -> Response:
    return Response(orjson.dumps(document), status, headers, "application/json")


def install_error_handlers(app: FastAPI) -> None:
    """Register exception handlers that turn errors into the service's JSON error responses.

    The handlers cover SimplexdError, and FastAPI's own routing and validation errors.
    """

    @app.exception_handler(SimplexdError)
    async def ours(request: Request, error: SimplexdError) -> Response:
        return respond(error_answer(error), request.scope)

    @app.exception_handler(HTTPException)
    async def routing(request: Request, error: HTTPException) -> Response:
        path = quote(request.scope["path"])
        problem = {
            404: NotFoundError(f"There is no route {path}; /docs lists the routes."),
            405: WrongMethodError(f"{path} does not take {request.method}."),
        }.get(error.status_code, UnreadableError(error.detail))
        response = respond(error_answer(problem), request.scope)
        response.headers.update(error.headers or {})
        return response

    @app.exception_handler(RequestValidationError)
    async def parameters(request: Request, error: RequestValidationError) -> Response:
        return respond(error_answer(parameter_error(error.errors()[0])), request.scope)

    @app.exception_handler(ClientDisconnect)
    async def hung_up(_: Request, __: ClientDisconnect) -> Response:
        return Response(status_code=CALLER_HUNG_UP)
