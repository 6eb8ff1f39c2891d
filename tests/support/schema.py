"""Holding real replies to the committed OpenAPI schema."""

import functools
import json
from pathlib import Path

from jsonschema import Draft202012Validator

SCHEMA_PATH = Path(__file__).parents[2] / "openapi" / "openapi.json"


@functools.cache
def schema():
    return json.loads(SCHEMA_PATH.read_text())


def validate(document, shape):
    Draft202012Validator({**shape, "components": schema()["components"]}).validate(document)


def conforming(reply, route=None):
    """The reply's JSON, once it is known to be what the schema promises for its status."""
    operation = schema()["paths"][route or reply.request.url.path][reply.request.method.lower()]
    content = operation["responses"][str(reply.status_code)]["content"]
    validate(reply.json(), content[reply.headers["content-type"]]["schema"])
    return reply.json()


def problem_of(reply, status, kind):
    assert (reply.status_code, reply.headers["content-type"]) == (
        status,
        "application/problem+json",
    ), reply.text
    validate(reply.json(), {"$ref": "#/components/schemas/ProblemDetails"})
    assert reply.json()["type"] == f"urn:simplexd:{kind}"
    return reply.json()
