"""Prints the OpenAPI schema: `make openapi` writes it to openapi/openapi.json."""

from __future__ import annotations

import json

from simplexd.api.app import create_app


def schema_text() -> str:
    return json.dumps(create_app().openapi(), indent=2) + "\n"


if __name__ == "__main__":
    print(schema_text(), end="")
