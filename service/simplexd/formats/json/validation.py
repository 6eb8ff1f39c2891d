"""From a problem in one of the JSON forms to a Problem."""

from __future__ import annotations

from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from simplexd.formats.json import schema as json_schema
from simplexd.formats.json.matrix_form import problem_from_matrices
from simplexd.formats.json.named_form import problem_from_names
from simplexd.formats.json.schema import MatrixProblem, NamedProblem, Strict, TextProblem
from simplexd.formats.model_file import read_model_text
from simplexd.model.errors import Fault, InvalidModelError
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of
from simplexd.model.options import OPTION_NAMES, suggestion
from simplexd.model.problem import INFINITE, Problem

Form = TypeVar("Form", bound=Strict)

_MOST_FAULTS = 10
_MATRIX_ONLY = MatrixProblem.model_fields.keys() - NamedProblem.model_fields.keys()
_NAMED_ONLY = NamedProblem.model_fields.keys() - MatrixProblem.model_fields.keys()
_TOP_FIELDS = [*MatrixProblem.model_fields, *NamedProblem.model_fields, *TextProblem.model_fields]
_INNER_FIELDS = [
    *json_schema.Constraint.model_fields,
    *json_schema.CsrMatrix.model_fields,
    *json_schema.CooMatrix.model_fields,
]
_OUT_OF_RANGE = f"expected a finite number below {INFINITE:g} in size"
_MESSAGES = {
    "missing": "this field is required",
    "float_type": "expected a number",
    "int_type": "expected a whole number",
    "list_type": "expected an array",
    "tuple_type": "expected a pair",
    "dict_type": "expected an object",
    "model_type": "expected an object",
    "string_type": "expected a string",
    "string_too_short": "a name cannot be empty",
    "too_short": "expected a pair",
    "too_long": "expected a pair",
    "greater_than": _OUT_OF_RANGE,
    "less_than": _OUT_OF_RANGE,
}


def problem_from_document(
    document: Any, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    if not isinstance(document, dict) or not document:
        raise InvalidModelError.at(
            "problem", "expected an object with `objective` and `constraints`, or `c`, or `text`"
        )
    if "text" in document or "format" in document:
        given = _validate(TextProblem, document)
        return read_model_text(
            given.text, given.format.lower(), limits, relax_integrality, warnings
        )
    if "c" in document or (_NAMED_ONLY.isdisjoint(document) and _MATRIX_ONLY & document.keys()):
        return problem_from_matrices(_validate(MatrixProblem, document), limits, warnings)
    return problem_from_names(_validate(NamedProblem, document), limits, warnings)


def _validate(form: type[Form], document: dict[str, Any]) -> Form:
    try:
        # The same as model_validate, without the microseconds that its arguments take.
        validated: Form = form.__pydantic_validator__.validate_python(document)
        return validated
    except ValidationError as error:
        details = error.errors(include_url=False, include_input=False, include_context=False)
    # A misspelt field explains the missing one, so it goes first.
    details.sort(key=lambda detail: detail["type"] != "extra_forbidden")
    faults = [_fault(detail) for detail in details[:_MOST_FAULTS]]
    raise InvalidModelError(f"{faults[0].location}: {faults[0].message}", faults)


def _fault(detail: ErrorDetails) -> Fault:
    tags = ("<rows>", "<csr>", "<coo>", "<all>", "<each>", "[key]")
    path = [step for step in detail["loc"] if step not in tags]
    message = _MESSAGES.get(detail["type"], detail["msg"].replace("Input should be", "expected"))
    if detail["type"] == "missing" and isinstance(path[-1], int):
        return Fault(location_of(["problem", *path[:-1]]), "expected a pair")
    if detail["type"] == "extra_forbidden":
        name = detail["loc"][-1]
        if len(path) == 1 and name in _TOP_FIELDS:
            message = (
                "this field belongs to another form; the named, matrix and text forms do not mix"
            )
        elif name in OPTION_NAMES:
            message = "unknown field; it belongs inside `options`, beside `problem`"
        elif name in ("integrality", "integer", "integers", "binary", "binaries"):
            message = "simplexd solves only continuous models; leave this out to relax it"
        else:
            known = _TOP_FIELDS if len(path) == 1 else _INNER_FIELDS
            message = f"unknown field{suggestion(name, known) or _expected(path)}"
    return Fault(location_of(["problem", *path]), message)


def _expected(path: list[int | str]) -> str:
    if len(path) == 1:
        return "; /docs lists the fields of each form"
    if path[0] == "constraints":
        return "; a constraint has `terms`, then `lower`, `upper` or `equal`, and may have `name`"
    return ""
