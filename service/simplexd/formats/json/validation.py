"""Validating a parsed JSON request against the API's pydantic models.

The result is a problem and its options.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from pydantic import TypeAdapter, ValidationError

from simplexd.formats.json.faults import refusal_of, refusal_of_changes
from simplexd.formats.json.matrix_form import problem_from_matrices
from simplexd.formats.json.named_form import problem_from_names
from simplexd.formats.json.options import OPTIONS
from simplexd.formats.json.schema import (
    BatchRequest,
    Changes,
    Constraint,
    Constraints,
    MatrixProblem,
    NamedProblem,
    SolveRequest,
    StoredProblem,
)
from simplexd.formats.model_file import read_model_text
from simplexd.formats.text.reading import Reading
from simplexd.model.errors import InvalidModelError, InvalidOptionError
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of
from simplexd.model.options import DEFAULT_OPTIONS, Options
from simplexd.model.problem import Problem
from simplexd.model.result import Basis
from simplexd.model.suggestions import suggestion

# The same as model_validate, without the microseconds that its arguments take.
_validate_request = SolveRequest.__pydantic_validator__.validate_python
_CONSTRAINTS: TypeAdapter[list[Constraint | str]] = TypeAdapter(Constraints)
_PROBLEM_FIELDS = frozenset(
    ["c", "objective", "constraints", "A_ub", "A_eq", "A", "text", "sense", "model"]
)
_OPTIONS_WITH_FIELDS = ("basis", "repair", "sweep")


def validate_options(given: Mapping[str, Any]) -> Options:
    """Validate a mapping of options and return Options. `basis` may be a Basis object."""
    if isinstance(basis := given.get("basis"), Basis):
        return validate_options({**given, "basis": None}).with_basis(basis)
    try:
        return OPTIONS.validate_python(_without_nulls(given, _OPTIONS_WITH_FIELDS))
    except ValidationError as error:
        raise refusal_of(error, ["options"]) from None


def validate_request(
    document: Any,
    given: Mapping[str, Any],
    limits: Limits,
    warnings: list[str],
    slices: Iterable[list[Any]] = (),
) -> tuple[Problem | StoredProblem, Options]:
    """Validate a parsed JSON request, and return its problem and its options.

    `given` holds options from outside the body, such as those in a URL's query. They are merged
    with the options in the request.

    A long `constraints` array may have been left out of `document`, to be parsed a part at a time.
    In that case `slices` yields the parts, each as a list of constraints.

    A request may refer to a model stored in the service instead of stating a problem. The reference
    is then returned in place of the problem, and the caller must look the model up.
    """
    if is_bare(document):
        message = 'the body looks like a bare problem; wrap it as {"problem": ...}'
        raise InvalidModelError.at("problem", message)
    basis = None
    if isinstance(document, dict):
        if isinstance(problem := document.get("problem"), dict):  # it may be all nulls, and empty
            document["problem"] = _without_nulls(problem) or problem
        if "options" in document:
            document["options"] = _without_nulls(document["options"], _OPTIONS_WITH_FIELDS)
        basis = _join_options(document, given)
    try:
        request: SolveRequest = _validate_request(document)
    except ValidationError as error:
        raise refusal_of(error) from None
    options = request.options or DEFAULT_OPTIONS
    if basis is not None:
        options = replace(options, basis=basis)
    form = request.problem
    if isinstance(form, MatrixProblem):
        return problem_from_matrices(form, limits, warnings), options
    reading = Reading(limits, options.relax_integrality, warnings)
    if isinstance(form, NamedProblem):
        return problem_from_names(form, _validated(slices), reading), options
    if isinstance(form, StoredProblem):
        return form, options
    try:
        text, kind = form.text.encode(), form.format.lower()
    except UnicodeEncodeError:
        raise InvalidModelError.at("problem.text", "holds half of a surrogate pair") from None
    return read_model_text(text, kind, reading), options


def validate_batch_outline(document: Any) -> None:
    """Validate the outer JSON object of a batch of solve requests, and raise if it is malformed.

    The expected form is {"requests": [...]}. The caller must have emptied that array, because the
    requests in it are validated separately.
    """
    try:
        BatchRequest.model_validate(document)
    except ValidationError as error:
        for detail in error.errors():
            if detail["type"] == "extra_forbidden" and len(path := detail["loc"]) == 1:
                hint = suggestion(path[0], ["requests"]) or '; a batch is {"requests": [...]}'
                raise InvalidModelError.at(location_of(path), f"unknown field{hint}") from None
        raise InvalidModelError.at("requests", 'expected {"requests": [...]}') from None


def validate_changes(document: Any) -> Changes:
    """Validate a JSON object of edits to a model, such as new costs or constraints to remove.

    The object may be given directly, or wrapped as {"changes": ...}.
    """
    if isinstance(document, dict) and list(document) == ["changes"]:
        document = document["changes"]
    if not isinstance(document, dict):
        raise InvalidModelError.at(
            "changes", 'expected one object, such as {"objective": {"x": 2}}'
        )
    try:
        return Changes.model_validate(document)
    except ValidationError as error:
        raise refusal_of_changes(error) from None


def is_bare(document: Any) -> bool:
    """Whether a JSON document is a problem alone, not wrapped as {"problem": ...}."""
    is_unwrapped = isinstance(document, dict) and "problem" not in document
    return is_unwrapped and not _PROBLEM_FIELDS.isdisjoint(document)


def _without_nulls(fields: Any, nested: Container[str] = ()) -> Any:
    """Return a copy of a JSON object without its null fields, since null counts as absent.

    The objects under the keys in `nested` lose their null fields too.
    """
    if not isinstance(fields, dict):
        return fields
    return {
        name: _without_nulls(value) if name in nested else value
        for name, value in fields.items()
        if value is not None
    }


def _join_options(request: dict[str, Any], given: Mapping[str, Any]) -> Basis | None:
    """Merge the solver options `given` into `request["options"]`, in place.

    Raises if an option has different values in the two.

    A Python caller may give the `basis` option as a Basis object, which cannot be validated as
    JSON. Such an object is removed from the merged options and returned. If there is none, the
    result is None.
    """
    own = request.get("options")
    if own is None and given:
        own = request["options"] = {}
    if not isinstance(own, dict):
        return None
    for name, value in _without_nulls(dict(given), _OPTIONS_WITH_FIELDS).items() if given else ():
        if name in own and own[name] != value:
            message = "the body gives it another value than the query or the command line"
            raise InvalidOptionError.at(location_of(["options", name]), message)
        own[name] = value
    return own.pop("basis") if isinstance(own.get("basis"), Basis) else None


def _validated(slices: Iterable[list[Any]]) -> Iterator[Constraint | str]:
    """Validate and yield the constraints of a JSON list that has been parsed in slices.

    An error gives the faulty constraint's index in the whole list, not its index in the slice.
    """
    first = 0
    for members in slices:
        try:
            yield from _CONSTRAINTS.validate_python(members)
        except ValidationError as error:
            raise refusal_of(error, ["problem", "constraints"], first) from None
        first += len(members)
