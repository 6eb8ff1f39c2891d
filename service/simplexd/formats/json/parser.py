"""Parsing JSON. orjson does the usual case; what it refuses or lets slip gets a closer reading."""

from __future__ import annotations

import json
import re
from typing import Any

import orjson

from simplexd.formats.body.json_gauge import JsonGauge
from simplexd.model.errors import InvalidModelError, UnreadableError, quote
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of

Path = tuple[str | int, ...]

_SUSPECT = re.compile(r"NaN|\\u[dD][89a-fA-F]")
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")
_HINTS = (
    (re.compile(r"\d,\d"), -2, "a decimal comma? write numbers with a decimal point"),
    (re.compile(r"\d,\d"), -1, "a decimal comma? write numbers with a decimal point"),
    (re.compile(r",\s*[\]}]"), None, "a comma cannot come last"),
    (re.compile("['\u2018\u2019\u201c\u201d]"), 0, "strings need straight double quotes"),
    (re.compile(r"//|/\*|#"), 0, "JSON has no comments"),
    (re.compile(r"None|True|False"), 0, "write null, true and false in lower case"),
)


class Faulty:
    """Stands in a document for a value that must be refused, until its place is known."""

    def __init__(self, message: str, key: str | None = None) -> None:
        self.message = message
        self.key = key


def parse_json(text: str, limits: Limits) -> Any:
    document, is_suspect = parse_leniently(text, limits)
    if is_suspect:
        refuse_faults(document, ())
    return document


def parse_leniently(text: str, limits: Limits) -> tuple[Any, bool]:
    """The document, and whether it must still pass `refuse_faults`."""
    data = text.encode()
    gauge = JsonGauge(limits)
    gauge.measure(data)
    try:
        document = orjson.loads(data)
        if _count_keys(document) == gauge.keys:
            return document, False
    except orjson.JSONDecodeError:
        pass
    document = data = b""  # the second reading needs their memory
    repeats: list[str] = []

    def build_object(pairs: list[tuple[str, Any]]) -> dict[str, Any] | Faulty:
        built = dict(pairs)
        if len(built) == len(pairs):
            return built
        repeats.append(_first_repeat(pairs))
        return Faulty("this key appears twice in its object", repeats[len(repeats) - 1])

    try:
        document = json.loads(text, object_pairs_hook=build_object)
    except json.JSONDecodeError as error:
        raise _syntax_error(text, error) from None
    except ValueError:
        raise UnreadableError("The JSON holds a number with thousands of digits.") from None
    return document, bool(repeats) or _SUSPECT.search(text) is not None


def refuse_faults(value: Any, path: Path) -> None:
    """Raise at the first NaN, repeated key or broken character."""
    if isinstance(value, Faulty):
        raise InvalidModelError.at(location_of((*path, value.key or "")), value.message)
    if isinstance(value, float) and value != value:
        raise InvalidModelError.at(location_of(path), "NaN is not allowed; for no bound use null")
    if isinstance(value, str) and _HALF_CHARACTER.search(value):
        raise InvalidModelError.at(location_of(path), "holds half of a surrogate pair")
    if isinstance(value, dict):
        for key, item in value.items():
            refuse_faults(key, (*path, key))
            refuse_faults(item, (*path, key))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            if not (isinstance(item, int | float) and item == item):
                refuse_faults(item, (*path, index))


def _count_keys(value: Any) -> int:
    count = 0
    if type(value) is dict:
        count = len(value)
        for item in value.values():
            count += _count_keys(item)
    elif type(value) is list:
        for item in value:
            count += _count_keys(item)
    return count


def _first_repeat(pairs: list[tuple[str, Any]]) -> str:
    seen = set()
    for key, _ in pairs:
        if key in seen:
            break
        seen.add(key)
    return key


def _syntax_error(text: str, error: json.JSONDecodeError) -> UnreadableError:
    place = error.pos
    near = text[max(place - 15, 0) : place + 15]
    message = f"invalid JSON at column {error.colno}, near {quote(near)}: {error.msg}"
    if not text[place:].strip():
        message = "the JSON is cut short"
    for pattern, offset, hint in _HINTS:
        start = text.rfind(",", 0, place + 1) if offset is None else place + offset
        if start >= 0 and (match := pattern.match(text, start)) and match.end() >= place:
            message += f"; {hint}"
            break
    return UnreadableError.at(f"line {error.lineno}", message)
