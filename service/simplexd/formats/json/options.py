"""Validating the solver's options, and describing them as JSON schemas.

This module also converts an option's text, from a URL's query or a command-line flag, to its type.
"""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any

from pydantic import TypeAdapter

from simplexd.formats.json.parser import parse_json
from simplexd.model.errors import InvalidOptionError, SimplexdError, quote
from simplexd.model.options import Options
from simplexd.model.suggestions import suggestion

_SWITCH_WORDS = {
    **dict.fromkeys(["true", "yes", "on", "1"], True),
    **dict.fromkeys(["false", "no", "off", "0"], False),
}

_CHOICES = ("anyOf", "oneOf")
# The options whose values are objects, each with the error message that says what it should hold.
_OBJECTS = {
    "basis": "expected `variables` and `constraints`",
    "pivots": "expected a list of objects with `entering`, and perhaps `leaving`",
    "repair": "expected true, false, or weights in `constraints` and `variables`",
    "sweep": "expected `from`, `to`, and rates in `objective`, `constraints` or `bounds`",
}

OPTIONS = TypeAdapter(Options)


@functools.cache
def option_schemas() -> Mapping[str, dict[str, Any]]:
    """Return the JSON schema of each solver option, keyed by the option's name.

    If an option accepts several types, its schema here describes only the first type.
    """
    return {
        name: {
            key: value for key, value in (own | _first_choice(own)).items() if key not in _CHOICES
        }
        for name, own in OPTIONS.json_schema()["properties"].items()
    }


def _first_choice(schema: dict[str, Any]) -> dict[str, Any]:
    return next((schema[key][0] for key in _CHOICES if key in schema), {})


def _json_option(name: str, text: str) -> Any:
    try:
        return parse_json(text.encode(errors="replace"))
    except SimplexdError as error:
        raise InvalidOptionError.at(f"options.{name}", error.detail) from None


def option_from_text(name: str, text: str) -> Any:
    """Convert the text of a query parameter or a flag to its option's type.

    Text that does not fit the type is returned as it is, for validation to refuse.
    """
    schema = option_schemas().get(name, {})
    is_list = schema.get("type") == "array"
    if (is_list or name in _OBJECTS) and text.lstrip().startswith(("{", "[")):
        return _json_option(name, text)
    if is_list and name not in _OBJECTS:
        return text.replace(",", " ").split()
    if schema.get("type") == "boolean":
        return _SWITCH_WORDS.get(text.lower(), text)
    for convert in (int, float) if schema.get("type") in ("integer", "number") else ():
        try:
            return convert(text)
        except ValueError:
            continue
    return text


def complaint_about(name: str, value: Any) -> str:
    """Return the error message for an invalid value of an option, saying what was expected."""
    if name in _OBJECTS:
        return _OBJECTS[name]
    match option_schemas()[name]:
        case {"items": {"enum": choices}} if not isinstance(value, str) or value in choices:
            return "expected a list of the result's fields"
        case {"enum": choices} | {"items": {"enum": choices}}:
            return f"{quote(value)} is not one of {', '.join(choices)}{suggestion(value, choices)}"
        case {"type": "boolean"}:
            return "expected true or false"
        case {"type": "integer", "minimum": low, "maximum": high}:
            return f"expected a whole number from {low} to {high}"
        case {"minimum": low, "maximum": high}:
            return f"expected a number from {low:g} to {high:g}"
    return "expected a positive number of seconds"
