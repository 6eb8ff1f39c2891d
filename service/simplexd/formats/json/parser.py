"""Parsing JSON with jiter. Text that it refuses is parsed again, only to explain the fault."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any, Literal

import jiter

from simplexd.formats.body.reader import Body
from simplexd.model.errors import InvalidModelError, SimplexdError, UnreadableError, quote
from simplexd.model.locations import location_of

Path = tuple[str | int, ...]

_SMALL_TEXT = 1 << 14
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")
_HINTS = (
    (re.compile(r"\d,\d"), -2, "a decimal comma? write numbers with a decimal point"),
    (re.compile(r"\d,\d"), -1, "a decimal comma? write numbers with a decimal point"),
    (re.compile(r",\s*[\]}]"), None, "a comma cannot come last"),
    (re.compile("['\u2018\u2019\u201c\u201d]"), 0, "strings need straight double quotes"),
    (re.compile(r"//|/\*|#"), 0, "JSON has no comments"),
    (re.compile(r"None|True|False"), 0, "write null, true and false in lower case"),
)


class _RepeatedKey:
    """A placeholder for a JSON object with a duplicate key, so that its path can be reported."""

    def __init__(self, key: str) -> None:
        self.key = key


def parse_json(text: bytes, whole: Body | None = None) -> Any:
    """Parse JSON text, with Infinity and NaN read as floats.

    Raises UnreadableError for bad syntax. Raises InvalidModelError for a duplicate key, or for a
    string with half of a Unicode surrogate pair.

    If `text` is only a part of a request body, pass that body as `whole`. An error then gives its
    location in the whole body.
    """
    # A large text has too many different keys for jiter's cache of strings to pay.
    caching: Literal["keys", "none"] = "keys" if len(text) < _SMALL_TEXT else "none"
    try:
        return jiter.from_json(text, catch_duplicate_keys=True, cache_mode=caching)
    except ValueError as error:
        raise _explained((text if whole is None else whole.data).decode(), str(error)) from None


def _explained(text: str, complaint: str) -> SimplexdError:
    """Build an error that says where and why the parser jiter could not read a JSON text.

    To find the fault, the text is parsed again with the standard library. If that finds nothing
    wrong, the error quotes `complaint`, which is jiter's own message.
    """

    def build_object(pairs: list[tuple[str, Any]]) -> dict[str, Any] | _RepeatedKey:
        built = dict(pairs)
        return built if len(built) == len(pairs) else _RepeatedKey(_first_repeat(pairs))

    try:
        _refuse_faults(json.loads(text, object_pairs_hook=build_object), ())
    except InvalidModelError as fault:
        return fault
    except json.JSONDecodeError as error:
        return _syntax_error(text, error)
    except RecursionError:  # only in text that no gauge has seen, such as a query's
        return UnreadableError("The JSON is nested too deep.")
    except ValueError:
        return UnreadableError("The JSON holds a number with thousands of digits.")
    return UnreadableError(f"The JSON cannot be read: {complaint}.")


def _refuse_faults(value: Any, path: Path) -> None:
    """Walk a parsed JSON value, and raise at the first duplicate key or unpaired surrogate."""
    if isinstance(value, _RepeatedKey):
        message = "this key appears twice in its object"
        raise InvalidModelError.at(location_of((*path, value.key)), message)
    if isinstance(value, str) and _HALF_CHARACTER.search(value):
        raise InvalidModelError.at(location_of(path), "holds half of a surrogate pair")
    if isinstance(value, dict):
        for key, item in value.items():
            _refuse_faults(key, (*path, key))
            _refuse_faults(item, (*path, key))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            if not isinstance(item, int | float):
                _refuse_faults(item, (*path, index))


def _first_repeat(pairs: list[tuple[str, Any]]) -> str:
    seen = set()
    for key, _ in pairs:
        if key in seen:
            break
        seen.add(key)
    return key


def _syntax_error(text: str, error: json.JSONDecodeError) -> UnreadableError:
    """The error for bad syntax, with its line, the text near it, and a hint if one fits."""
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


def parse_slices(body: Body) -> Iterator[list[Any]]:
    """Parse the long array in a JSON request body one slice at a time, and yield each as a list.

    The array holds either a model's constraints or the solve requests of a batch. The slices are
    already chosen: `body.cuts` holds the byte offsets of their boundaries.
    """
    for number in range(len(body.cuts) - 1):
        members = parse_json(b"[%b]" % body.slice(number), body)
        if not members:  # a comma with nothing beside it
            raise _explained(body.data.decode(), "a member is missing")
        yield members
