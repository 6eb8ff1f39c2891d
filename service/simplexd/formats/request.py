"""Reading a problem and its options from a request body, a file or Python values.

Importing pydantic takes longer than most solves. So this module imports pydantic only when there is
JSON or an option to validate.
"""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any
from urllib.parse import parse_qsl

from simplexd.formats.body.reader import Body, read_body
from simplexd.formats.model_file import read_model_text
from simplexd.formats.text.positions import Positions
from simplexd.formats.text.reading import Reading
from simplexd.model.errors import InvalidModelError, InvalidOptionError
from simplexd.model.limits import IN_PROCESS, Limits
from simplexd.model.locations import location_of
from simplexd.model.options import DEFAULT_OPTIONS, Options
from simplexd.model.problem import Problem
from simplexd.model.result import Basis

if TYPE_CHECKING:
    from simplexd.formats.json.schema import StoredProblem

_ONE_LINE_MODEL = re.compile(
    r'\s*\{\s*"|.*?([<>\u2264\u2265]|\\[lg]e)|\s*(max|min)\w*[\s:].*=', re.I
)


def read_request(
    body: Body,
    given: Mapping[str, Any],
    limits: Limits,
    may_be_bare: bool = False,
    positions: Positions | None = None,
) -> tuple[Problem | StoredProblem, Options]:
    """Parse an HTTP body that holds a JSON request or a model file into a problem and options.

    `given` holds solver options from outside the body, such as those in a URL's query.

    If `may_be_bare` is true, a JSON problem need not be wrapped as {"problem": ...}.

    `positions` is an optional output. It receives the place in the body's text where each bound and
    right-hand side is written.
    """
    warnings = list(body.warnings)
    if not body.is_json:
        options = read_options(given)
        reading = Reading(limits, options.relax_integrality, warnings, positions)
        return read_model_text(body.data, None, reading), options
    from simplexd.formats.json import parser, validation

    document = parser.parse_json(body.outline(), body)
    if may_be_bare and validation.is_bare(document):
        document = {"problem": document}
    slices = parser.parse_slices(body) if body.cuts else ()
    request = validation.validate_request(document, given, limits, warnings, slices)
    if positions is not None:
        from simplexd.formats.json.positions import note_positions

        note_positions(body.data.decode(), Reading(limits, True, [], positions))
    return request


def read_file(data: bytes, given: Mapping[str, Any]) -> tuple[Problem, Options]:
    """Parse the bytes of a model file or JSON file, for solving in the caller's own process.

    JSON may be a whole request or only a problem.
    """
    return _own(*read_request(read_body(data, IN_PROCESS), given, IN_PROCESS, may_be_bare=True))


def read_values(model: Any, given: Mapping[str, Any]) -> tuple[Problem, Options]:
    """Build a problem and its options from Python mappings, sequences and arrays.

    `model` is either the problem's fields, or a whole request of the form {"problem": ...,
    "options": ...}. `given` holds further solver options, passed separately.
    """
    from simplexd.formats.json import labels, python_values, validation

    is_request = isinstance(model, Mapping) and "problem" in model
    request = dict(model) if is_request else {"problem": model}
    labelled = (
        labels.Labelled(request["problem"]) if labels.has_labels(request["problem"]) else None
    )
    request["problem"] = python_values.problem_value(
        labelled.fields if labelled else request["problem"]
    )
    request["options"] = python_values.options_value(request.get("options"))
    beside = python_values.options_value(given)
    problem, options = _own(*validation.validate_request(request, beside, IN_PROCESS, []))
    return labelled.named(problem) if labelled else problem, options


def read_any(model: Any, given: Mapping[str, Any]) -> tuple[Problem, Options]:
    """Convert a model to a Problem, and return it with the validated solver options.

    `model` may be a Problem, the text of a model, or a mapping with the fields of a JSON problem or
    request. `given` holds solver options that were passed separately from the model.
    """
    if isinstance(model, Problem):
        return model, read_options(given)
    if isinstance(model, bytes) or (isinstance(model, str) and is_model_text(model)):
        return read_text(model, given)
    if isinstance(model, str | os.PathLike):
        raise TypeError("expected a problem, not a file's name: use simplexd.read(name)")
    return read_values(model, given)


def read_text(text: str | bytes, given: Mapping[str, Any]) -> tuple[Problem, Options]:
    return read_file(text.encode(errors="replace") if isinstance(text, str) else text, given)


def is_model_text(text: str) -> bool:
    """Whether a string holds the text of a model, rather than the name of a file."""
    return "\n" in text or _ONE_LINE_MODEL.match(text) is not None


def _own(problem: Problem | StoredProblem, options: Options) -> tuple[Problem, Options]:
    """Return the problem and options unchanged, after checking that they can be solved locally.

    Raises if `problem` is only a reference to a model stored on a simplexd server, since a solve in
    the caller's own process has no access to that model.
    """
    if not isinstance(problem, Problem):
        message = "only a service has stored models; use a Client, or else a Model in process"
        raise InvalidModelError.at("problem.model", message)
    return problem, options


def read_options(given: Mapping[str, Any]) -> Options:
    """Validate solver options that are not part of a JSON request, and return them as Options.

    Examples are Python keyword arguments, and the options that accompany an MPS or LP file.
    """
    if not given:
        return DEFAULT_OPTIONS
    if len(given) == 1 and isinstance(basis := given.get("basis"), Basis):
        return DEFAULT_OPTIONS.with_basis(basis)
    from simplexd.formats.json import python_values, validation

    return validation.validate_options(python_values.options_value(given))


def options_from_query(query: str) -> dict[str, Any]:
    """Parse a URL's query into options, converting each to its type but not validating it."""
    if not query:
        return {}
    from simplexd.formats.json.options import option_from_text

    options: dict[str, Any] = {}
    for name, text in parse_qsl(query, keep_blank_values=True):
        value = option_from_text(name, text)
        if isinstance(value, list) and isinstance(options.get(name), list):
            value = options[name] + value
        elif name in options:
            raise InvalidOptionError.at(location_of(["options", name]), "is given twice")
        options[name] = value
    return options
