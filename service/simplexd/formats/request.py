"""From the bytes of a request or a file to a problem and its options. The content decides how."""

from __future__ import annotations

import functools
import gc
import re
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import parse_qsl

from simplexd.formats.body.decoding import decode
from simplexd.formats.body.reader import BodyReader
from simplexd.formats.body.unpacking import is_packed, too_large
from simplexd.formats.json.parser import parse_json
from simplexd.formats.model_file import read_model_text
from simplexd.model.errors import InvalidModelError, InvalidOptionError, UnreadableError
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of
from simplexd.model.options import CHOICES, NUMERIC_OPTIONS, OPTION_NAMES, Options, suggestion
from simplexd.model.problem import Problem

_LARGE_BODY = 1 << 18
_JSON_START = re.compile(r"\s*[{\[]")
# `origin` is what a conversion says about its source. It is the caller's, and affects no solve.
_REQUEST_FIELDS = ("problem", "options", "origin")
_PROBLEM_HINTS = frozenset(["c", "objective", "constraints", "A_ub", "A_eq", "A", "text", "sense"])
_SWITCH_WORDS = {
    **dict.fromkeys(["true", "yes", "on", "1"], True),
    **dict.fromkeys(["false", "no", "off", "0"], False),
}


def read_request(
    body: bytes, given: Mapping[str, Any], limits: Limits, may_be_bare: bool = False
) -> tuple[Problem, Options]:
    """A JSON request or a model file, with the options `given` beside it, as in a query.

    With `may_be_bare`, JSON may also hold a problem without its wrapper.
    """
    if len(body) > _LARGE_BODY and gc.isenabled():
        gc.disable()  # reading makes millions of objects and no cycles, so collecting only costs
        try:
            return read_request(body, given, limits, may_be_bare)
        finally:
            gc.enable()
    warnings: list[str] = []
    text = text_of(body, limits, warnings)
    if not _JSON_START.match(text):
        options = Options.from_mapping(given)
        return read_model_text(text, None, limits, options.relax_integrality, warnings), options
    document = parse_json(text, limits)
    del text
    if may_be_bare and _is_bare(document):
        document = {"problem": document}
    return read_request_document(document, given, limits, warnings)


def read_request_document(
    document: Any, given: Mapping[str, Any], limits: Limits, warnings: list[str]
) -> tuple[Problem, Options]:
    _check_envelope(document)
    own = document.get("options")
    if own is None:
        own = {}
    elif not isinstance(own, dict):
        raise InvalidOptionError.at("options", "expected an object")
    for name, value in given.items():
        if own.setdefault(name, value) != value:
            message = "the body gives it another value than the query or the command line"
            raise InvalidOptionError.at(location_of(["options", name]), message)
    options = Options.from_mapping(own)
    read = problem_reader()
    return read(document["problem"], limits, options.relax_integrality, warnings), options


@functools.cache
def problem_reader() -> Callable[[Any, Limits, bool, list[str]], Problem]:
    """Importing pydantic takes longer than most solves, so it waits until JSON is met."""
    from simplexd.formats.json.validation import problem_from_document

    return problem_from_document


def text_of(data: bytes, limits: Limits, warnings: list[str]) -> str:
    if is_packed(data):
        data = b"".join(BodyReader(limits).pieces(data, is_last=True))
    elif len(data) > limits.max_body_bytes:
        raise too_large(limits.max_body_bytes)
    text = decode(data, warnings)
    if not text or text.isspace():
        raise UnreadableError("There is no model: the input is empty.")
    return text


def options_from_query(query: str, limits: Limits) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for name, text in parse_qsl(query, keep_blank_values=True) if query else ():
        if name in options:
            raise InvalidOptionError.at(location_of(["options", name]), "is given twice")
        options[name] = option_from_text(name, text, limits)
    return options


def option_from_text(name: str, text: str, limits: Limits) -> Any:
    """Text that is not of the option's type stays text, for Options to refuse."""
    if name in CHOICES:
        return text
    if name == "basis":
        return parse_json(text, limits) if _JSON_START.match(text) else text
    if name not in NUMERIC_OPTIONS:
        return _SWITCH_WORDS.get(text.lower(), text)
    for convert in (int, float):
        try:
            return convert(text)
        except ValueError:
            continue
    return text


def _is_bare(document: Any) -> bool:
    is_unwrapped = isinstance(document, dict) and "problem" not in document
    return is_unwrapped and not _PROBLEM_HINTS.isdisjoint(document)


def _check_envelope(document: Any) -> None:
    if not isinstance(document, dict):
        raise InvalidModelError.at("body", 'expected an object: {"problem": ..., "options": ...}')
    if _is_bare(document):
        message = 'the body looks like a bare problem; wrap it as {"problem": ...}'
        raise InvalidModelError.at("problem", message)
    for name in document:
        if name not in _REQUEST_FIELDS:
            hint = suggestion(name, _REQUEST_FIELDS[:2])
            if name in OPTION_NAMES:
                hint = "; it belongs inside `options`"
            elif name == "priority":
                hint = "; a job's priority goes in the query"
            elif name == "requests":
                hint = "; a batch goes to /v1/batch"
            raise InvalidModelError.at(location_of([name]), f"unknown field{hint}")
    if "problem" not in document:
        raise InvalidModelError.at("problem", "this field is required")
    if not isinstance(document.get("origin") or {}, dict):
        raise InvalidModelError.at("origin", "expected the object that /v1/convert wrote")
