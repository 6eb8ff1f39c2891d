"""The options' validator and JSON schemas, and reading an option from a query or a flag."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any

from pydantic import TypeAdapter

from simplexd.formats.json.parser import parse_json
from simplexd.model.errors import quote
from simplexd.model.options import Options
from simplexd.model.suggestions import suggestion

_SWITCH_WORDS = {
    **dict.fromkeys(["true", "yes", "on", "1"], True),
    **dict.fromkeys(["false", "no", "off", "0"], False),
}

OPTIONS = TypeAdapter(Options)


@functools.cache
def option_schemas() -> Mapping[str, dict[str, Any]]:
    """The JSON schema of each option, without the null that some of them allow."""
    return {
        name: {
            key: value for key, value in (own | own.get("anyOf", [{}])[0]).items() if key != "anyOf"
        }
        for name, own in OPTIONS.json_schema()["properties"].items()
    }


def option_from_text(name: str, text: str) -> Any:
    """Convert the text of a query parameter or a flag to its option's type.

    Text that does not fit the type is returned as it is, for validation to refuse.
    """
    schema = option_schemas().get(name, {})
    if "$ref" in schema and text.lstrip().startswith(("{", "[")):
        return parse_json(text.encode())
    if schema.get("type") == "boolean":
        return _SWITCH_WORDS.get(text.lower(), text)
    for convert in (int, float) if schema.get("type") in ("integer", "number") else ():
        try:
            return convert(text)
        except ValueError:
            continue
    return text


def complaint_about(name: str, value: Any) -> str:
    """What to tell a caller whose value for this option was refused."""
    match option_schemas()[name]:
        case {"enum": choices}:
            return f"{quote(value)} is not one of {', '.join(choices)}{suggestion(value, choices)}"
        case {"type": "boolean"}:
            return "expected true or false"
        case {"type": "integer", "minimum": low, "maximum": high}:
            return f"expected a whole number from {low} to {high}"
        case {"minimum": low, "maximum": high}:
            return f"expected a number from {low:g} to {high:g}"
        case {"exclusiveMinimum": 0}:
            return "expected a positive number of seconds"
    return "expected `variables` and `constraints`"
