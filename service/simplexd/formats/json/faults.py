"""Turning pydantic's validation errors into errors that give the location and the likely cause."""

from __future__ import annotations

from typing import get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from simplexd.formats.json import schema
from simplexd.formats.json.options import complaint_about
from simplexd.model.errors import Fault, InvalidModelError, InvalidOptionError, SimplexdError, quote
from simplexd.model.locations import location_of
from simplexd.model.options import OPTION_NAMES, OTHER_NAMES
from simplexd.model.problem import INFINITE
from simplexd.model.result import BasisState
from simplexd.model.suggestions import suggestion

Path = list[int | str]

_UNKNOWN_FIELD = ("extra_forbidden", "unexpected_keyword_argument")
_MOST_FAULTS = 10
# The steps in pydantic's error locations that are not fields: union tags, and its mark for a key.
_TAGS = frozenset(
    [
        "<named>",
        "<matrix>",
        "<text>",
        "<stored>",
        "<switch>",
        "<rows>",
        "<csr>",
        "<coo>",
        "<all>",
        "<each>",
        "<array>",
        "<object>",
        "<typed>",
        "[key]",
    ]
)
_TOP_FIELDS = [
    *schema.MatrixProblem.model_fields,
    *schema.NamedProblem.model_fields,
    *schema.TextProblem.model_fields,
    *schema.StoredProblem.model_fields,
]
_INNER_FIELDS = [
    *schema.Constraint.model_fields,
    *schema.CsrMatrix.model_fields,
    *schema.CooMatrix.model_fields,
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
    "finite_number": "expected a finite number",
}


def refusal_of(error: ValidationError, within: Path | None = None, first: int = 0) -> SimplexdError:
    """Convert pydantic's ValidationError for a request into the error that the client sees.

    Faults are looked for in the request's top-level fields, then in its options, and then in its
    problem. Only the first of these three places to have a fault is reported.

    If only a part of the request was validated, `within` is the path to that part. If that part is
    a slice of a list, `first` is the index in the whole list at which the slice starts.
    """
    found = []
    for detail in error.errors(include_url=False):
        if "<typed>" in detail["loc"][:-1] or (detail["loc"][-1:], detail["type"]) == (
            ("<typed>",),
            "string_type",
        ):
            continue  # the error within the object is more useful than "expected a string"
        path = _path_of(detail)
        if first:
            path[0] = first + int(path[0])
        found.append(([*(within or ()), *path], detail))
    # A misspelt field explains the missing one, so it goes first.
    found.sort(key=lambda each: each[1]["type"] != "extra_forbidden")
    for path, detail in found:
        if len(path) < 2 and path[:1] != ["options"] and detail["type"] != "form":
            return InvalidModelError.at(location_of(path), _envelope_complaint(path, detail))
    for path, detail in found:
        if path[0] == "options":
            return _option_refusal(path, detail)
    faults = [_problem_fault(*each) for each in found[:_MOST_FAULTS]]
    return InvalidModelError(f"{faults[0].location}: {faults[0].message}", faults)


def refusal_of_changes(error: ValidationError) -> SimplexdError:
    """Convert pydantic's ValidationError for a set of model edits into an InvalidModelError.

    This is for edits that were sent by themselves, and not inside a solve request.
    """
    faults = []
    for detail in error.errors(include_url=False)[:_MOST_FAULTS]:
        path = _path_of(detail)
        is_unknown = detail["type"] == "extra_forbidden"
        faults.append(_change_fault(path, path) if is_unknown else _problem_fault(path, detail))
    return InvalidModelError(f"{faults[0].location}: {faults[0].message}", faults)


def _path_of(detail: ErrorDetails) -> Path:
    is_unknown = detail["type"] in _UNKNOWN_FIELD  # its last step is then the caller's own text
    steps = detail["loc"][:-1] if is_unknown else detail["loc"]
    return [*(step for step in steps if step not in _TAGS), *detail["loc"][len(steps) :]]


def _change_fault(path: Path, inner: Path) -> Fault:
    """Describe an unknown field in a request to edit a model, and suggest the intended field.

    The edits are given in a `changes` object. `inner` is the path to the unknown field from that
    object, and `path` is the path to the same field from the top of the request.
    """
    holder = schema.Removals if inner[0] == "remove" else schema.ConstraintChange
    known = (schema.Changes if len(inner) == 1 else holder).model_fields
    hint = suggestion(inner[-1], known) or f"; expected {', '.join(known)}"
    return Fault(location_of(path), f"unknown field{hint}")


def _envelope_complaint(path: Path, detail: ErrorDetails) -> str:
    if not path:
        return 'expected an object: {"problem": ..., "options": ...}'
    if detail["type"] != "extra_forbidden":
        is_origin = path == ["origin"]
        return "expected the object that /v1/convert wrote" if is_origin else _reworded(detail)
    hint = suggestion(path[0], ["problem", "options"])
    if path[0] in OPTION_NAMES:
        hint = "; it belongs inside `options`"
    elif path[0] == "priority":
        hint = "; a job's priority goes in the query"
    elif path[0] == "requests":
        hint = "; a batch goes to /v1/batch"
    return f"unknown field{hint}"


def _option_refusal(path: Path, detail: ErrorDetails) -> SimplexdError:
    if isinstance(clash := detail.get("ctx", {}).get("error"), InvalidOptionError):
        return clash
    if len(path) == 1:
        message = "expected an object"
    elif path[1] not in OPTION_NAMES:
        meant = OTHER_NAMES.get(str(path[1]).lower(), path[1])
        message = f"unknown option{suggestion(meant, OPTION_NAMES)}"
    elif len(path) == 2 or path[1] == "fields" or detail["type"] == "unexpected_keyword_argument":
        path, message = path[:2], complaint_about(str(path[1]), detail["input"])
    elif detail["type"] == "literal_error":
        message = f"{quote(detail['input'])} is not one of {', '.join(get_args(BasisState))}"
        return InvalidOptionError.at(f"{location_of(path[:-1])}[{quote(path[-1])}]", message)
    else:
        message = _reworded(detail)
    return InvalidOptionError.at(location_of(path), message)


def _problem_fault(path: Path, detail: ErrorDetails) -> Fault:
    if detail["type"] == "missing" and isinstance(path[-1], int):
        return Fault(location_of(path[:-1]), "expected a pair")
    if detail["type"] != "extra_forbidden":
        return Fault(location_of(path), _reworded(detail))
    name, is_top = detail["loc"][-1], len(path) == 2
    if path[:2] == ["problem", "changes"] and not is_top:
        return _change_fault(path, path[2:])
    if is_top and name in _TOP_FIELDS:
        message = "this field belongs to another form; the forms of a problem do not mix"
    elif name in OPTION_NAMES:
        message = "unknown field; it belongs inside `options`, beside `problem`"
    elif name in ("integrality", "integer", "integers", "binary", "binaries"):
        message = "simplexd solves only continuous models; leave this out to relax it"
    else:
        hint = suggestion(name, _TOP_FIELDS if is_top else _INNER_FIELDS)
        message = f"unknown field{hint or _expected_fields(path)}"
    return Fault(location_of(path), message)


def _reworded(detail: ErrorDetails) -> str:
    if isinstance(value := detail["input"], float) and value != value:
        return "NaN is not allowed; for no bound use null"
    if detail["type"] == "tuple_type" and isinstance(value, dict):
        return "expected a pair [lower, upper], with null for no bound, and not an object"
    return _MESSAGES.get(detail["type"], detail["msg"].replace("Input should be", "expected"))


def _expected_fields(path: Path) -> str:
    if len(path) == 2:
        return "; /docs lists the fields of each form"
    if path[1] == "constraints":
        return "; a constraint has `terms`, then `lower`, `upper` or `equal`, and may have `name`"
    return ""
