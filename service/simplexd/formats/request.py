"""From the bytes of a request or a file to a problem and its options. The content decides how."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl

from simplexd.formats.decoding import decode
from simplexd.formats.json_text import parse_json
from simplexd.formats.model_text import read_model_text
from simplexd.formats.unpacking import unpack
from simplexd.model.errors import InvalidModelError, InvalidOptionError, UnreadableError, quote
from simplexd.model.limits import Limits
from simplexd.model.options import CHOICES, Options, suggestion
from simplexd.model.problem import Problem

_JSON_START = re.compile(r"\s*[{\[]")
_REQUEST_FIELDS = ("problem", "options")
_PROBLEM_HINTS = frozenset(["c", "objective", "constraints", "A_ub", "A_eq", "A", "text", "sense"])
_WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_SWITCH_DIGITS = {"1": True, "0": False}
_NUMERIC = ("max_iterations", "time_limit", "feasibility_tolerance", "optimality_tolerance", "seed")


def read_request(body: bytes, query: str, limits: Limits) -> tuple[Problem, Options]:
    """A JSON request, or a model file with its options in the query."""
    given = options_from_query(query, limits)
    warnings: list[str] = []
    text = _text_of(body, limits, warnings)
    if _JSON_START.match(text):
        return read_request_document(parse_json(text, limits), given, limits, warnings)
    options = Options.from_mapping(given)
    return read_model_text(text, None, limits, options.relax_integrality, warnings), options


def read_model(data: bytes, limits: Limits, relax_integrality: bool) -> Problem:
    """A model file. JSON may hold a bare problem, or a request, whose options are left out."""
    warnings: list[str] = []
    text = _text_of(data, limits, warnings)
    if not _JSON_START.match(text):
        return read_model_text(text, None, limits, relax_integrality, warnings)
    document = parse_json(text, limits)
    if isinstance(document, dict) and "problem" in document:
        _check_envelope(document)
        document = document["problem"]
    return read_problem_document(document, limits, relax_integrality, warnings)


def read_request_document(
    document: Any, query_options: Mapping[str, Any], limits: Limits, warnings: list[str]
) -> tuple[Problem, Options]:
    _check_envelope(document)
    given = document.get("options")
    if given is None:
        given = {}
    elif not isinstance(given, dict):
        raise InvalidOptionError.at("options", "expected an object")
    for name, value in query_options.items():
        if given.setdefault(name, value) != value:
            raise InvalidOptionError.at(f"options.{name}", "differs between the query and the body")
    options = Options.from_mapping(given)
    problem = read_problem_document(
        document["problem"], limits, options.relax_integrality, warnings
    )
    return problem, options


def read_problem_document(
    document: Any, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    # Importing pydantic takes longer than most solves, so it waits until JSON is met.
    from simplexd.formats.json_forms import problem_from_document

    return problem_from_document(document, limits, relax_integrality, warnings)


def options_from_query(query: str, limits: Limits) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for name, text in parse_qsl(query, keep_blank_values=True) if query else ():
        if name in options:
            raise InvalidOptionError.at(f"options.{name}", "is given twice in the query")
        options[name] = option_from_text(name, text, limits)
    return options


def option_from_text(name: str, text: str, limits: Limits) -> Any:
    """Text that is not of the option's type stays text, for Options to refuse."""
    if name in CHOICES:
        return text
    if name == "basis":
        return parse_json(text, limits) if _JSON_START.match(text) else text
    if name not in _NUMERIC:
        return _WORDS.get(text.lower(), _SWITCH_DIGITS.get(text, text))
    for convert in (int, float):
        try:
            return convert(text)
        except ValueError:
            continue
    return text


def _text_of(data: bytes, limits: Limits, warnings: list[str]) -> str:
    text = decode(unpack(data, limits.max_body_bytes), warnings)
    if not text or text.isspace():
        raise UnreadableError("There is no model: the input is empty.")
    return text


def _check_envelope(document: Any) -> None:
    if not isinstance(document, dict):
        raise InvalidModelError.at("body", 'expected an object: {"problem": ..., "options": ...}')
    if "problem" not in document and not _PROBLEM_HINTS.isdisjoint(document):
        raise InvalidModelError.at(
            "problem", 'the body looks like a bare problem; wrap it as {"problem": ...}'
        )
    for name in document:
        if name not in _REQUEST_FIELDS:
            hint = suggestion(name, _REQUEST_FIELDS)
            if name in Options.__dataclass_fields__:
                hint = "; it belongs inside `options`"
            location = name if name.isidentifier() and len(name) < 60 else quote(name)
            raise InvalidModelError.at(location, f"unknown field{hint}")
    if "problem" not in document:
        raise InvalidModelError.at("problem", "this field is required")
