"""The parts of the OpenAPI schema that FastAPI cannot infer from the routes' signatures.

The routes accept a request's body as raw bytes, because a solver process detects the format and
parses the body later. This module therefore generates the request schemas itself, from the types
that the solver process uses for validation.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fastapi import FastAPI
from pydantic import BaseModel

from simplexd.api.schema import examples
from simplexd.api.schema.components import component_schemas, reference
from simplexd.formats.json.options import option_schemas
from simplexd.formats.json.schema import (
    BatchRequest,
    Changes,
    SolveRequest,
)
from simplexd.model.errors import ProblemDetails
from simplexd.model.options import OPTION_NAMES
from simplexd.workers.answers import PROBLEM_JSON

_MEANINGS = {
    400: "The body cannot be read",
    401: "API keys are on, and the request has no valid one",
    404: "There is no such job or model, for this API key",
    408: "The body stalled",
    409: "The idempotency key was used with another body or query",
    412: "The stored model is at another version",
    413: "Past a limit on size, time or memory",
    422: "The model or an option is invalid",
    429: "The queue, or the memory for bodies, is full; try again after `Retry-After` seconds",
    503: "The service is not ready, or the worker died",
}
_QUERY_OPTIONS = [
    name for name in OPTION_NAMES if name not in ("basis", "pivots", "sweep")
]  # those three hold JSON objects


def reply(model: type, status: int = 200) -> dict[int | str, dict[str, Any]]:
    """Return the OpenAPI `responses` entry of a route whose JSON reply has the type `model`.

    A route's CSV reply is deliberately not listed. If it were, clients generated from the schema
    would give every reply the type "object or string".
    """
    return {status: {"content": {"application/json": {"schema": reference(model)}}}}


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """Return the OpenAPI `responses` entries for the given HTTP error statuses."""
    content = {PROBLEM_JSON: {"schema": reference(ProblemDetails)}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}


MODEL_BODY: dict[str, Any] = {
    "required": True,
    "content": {
        "application/json": {"schema": reference(SolveRequest), "examples": examples.REQUESTS},
        "text/plain": {"schema": {"type": "string"}, "example": examples.MPS},
        "multipart/form-data": {
            "schema": {
                "type": "object",
                "properties": {"model": {"type": "string", "format": "binary"}},
                "required": ["model"],
            }
        },
    },
}


def model_request(
    own: type[BaseModel] | None = None, options: Sequence[str] = _QUERY_OPTIONS
) -> dict[str, Any]:
    """Return the OpenAPI request body and query parameters of a route that takes an LP model.

    The query parameters are the fields of `own`, a pydantic class that lists the parameters
    specific to this route, followed by the solver options named in `options`.
    """
    described = own.model_json_schema()["properties"] if own else {}
    return {
        "requestBody": MODEL_BODY,
        "parameters": [
            *(_query_parameter(*parameter) for parameter in described.items()),
            *({"$ref": f"#/components/parameters/{name}"} for name in options),
        ],
    }


BATCH_REQUEST = model_request() | {
    "requestBody": {
        "required": True,
        "content": {
            "application/json": {
                "schema": reference(BatchRequest),
                "example": {"requests": [each["value"] for each in examples.REQUESTS.values()]},
            }
        },
    }
}
CHANGES_REQUEST = {
    "requestBody": {
        "required": True,
        "content": {
            "application/json": {"schema": reference(Changes), "example": examples.CHANGES}
        },
    }
}
CONVERTED: dict[int | str, dict[str, Any]] = {
    200: {
        "description": "The converted model",
        "content": {
            "application/json": {"schema": reference(SolveRequest)},
            "text/plain": {"schema": {"type": "string"}},
        },
    }
}


def install_schema(app: FastAPI) -> None:
    """Add the request and reply schemas and API key authentication to the app's OpenAPI schema."""
    generate = app.openapi

    def complete_schema() -> dict[str, Any]:
        if app.openapi_schema is None:
            _add_components(generate()["components"])
            _add_security(generate())
        return generate()

    app.openapi = complete_schema  # type: ignore[method-assign]


def _add_security(schema: dict[str, Any]) -> None:
    schema["components"]["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
    for path, operations in schema["paths"].items():
        for operation in operations.values():  # whether a key is needed is a setting
            operation["security"] = [{"key": []}, {}] if path.startswith("/v1") else []


def _add_components(components: dict[str, Any]) -> None:
    components["schemas"] = dict(sorted((components["schemas"] | component_schemas()).items()))
    components["parameters"] = {
        name: _query_parameter(name, option_schemas()[name]) for name in _QUERY_OPTIONS
    }


def _query_parameter(name: str, option: dict[str, Any]) -> dict[str, Any]:
    """Return the OpenAPI query parameter called `name`, given the option's JSON schema.

    Schema entries whose value is null, such as a null default, are dropped, since a query parameter
    is never null.
    """
    schema = {
        key: value
        for key, value in option.items()
        if key not in ("title", "description") and value is not None
    }
    return {"name": name, "in": "query", "description": option["description"], "schema": schema}
