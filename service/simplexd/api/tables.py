"""Returning a solve result as a CSV table, when the request's Accept header asks for CSV."""

from __future__ import annotations

from fastapi import Request, Response

from simplexd.api.errors import respond
from simplexd.api.service import service_of
from simplexd.formats.body.reader import Body
from simplexd.workers.actions import Tabulate

TABLE_HEADERS = (
    "X-Simplexd-Status",
    "X-Simplexd-Proof",
    "X-Simplexd-Objective",
    "X-Simplexd-Warnings",
)


def wants_table(request: Request) -> bool:
    """Whether the request's Accept header prefers text/csv to JSON."""
    accept = next((value for name, value in request.scope["headers"] if name == b"accept"), b"")
    if b"csv" not in accept.lower():
        return False
    weights = {}
    for item in accept.lower().replace(b" ", b"").split(b","):
        kind, *parameters = item.split(b";")
        try:
            weights[kind] = next((float(each[2:]) for each in parameters if each[:2] == b"q="), 1.0)
        except ValueError:
            continue
    table = weights.get(b"text/csv", 0.0)
    return table > weights.get(b"application/json", 0.0) and table >= weights.get(b"*/*", 0.0)


async def table_response(request: Request, result: bytes) -> Response:
    """Convert a solve result from JSON to CSV, and return it as an HTTP response.

    Response headers carry the result's status, its `proof` field (how the status was verified), its
    objective value and its number of warnings.
    """
    service = service_of(request)
    answer = await service.perform(service.task(Tabulate(), "", Body(result)), request, "read")
    response = respond(answer, request.scope)
    response.headers["Vary"] = "Accept"
    if answer.status == 200:
        response.headers.update(
            dict(zip(TABLE_HEADERS, map(bytes.decode, answer.parts), strict=True))
        )
    return response
