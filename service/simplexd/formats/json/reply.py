"""Writing a result as the JSON of a reply."""

from __future__ import annotations

import functools
from typing import Any

import orjson

from simplexd.formats.json.records import Names, holds_vectors, names_along, shapes_of
from simplexd.model.errors import SimplexdError
from simplexd.model.result import Certificate, ExactCertificate, Result
from simplexd.model.vectors import Along


def to_json(document: Any) -> bytes:
    """Serialise a document as JSON. An infinity, as in a sensitivity range, is written as null."""
    return orjson.dumps(document)


def result_document(result: Result) -> dict[str, Any]:
    """Convert a result to a dict, ready to be written as the JSON reply.

    If the request asked for particular fields, the dict has only those fields and the few that
    every reply must have. Their names are listed in `result.returned`.
    """
    document = record_document(result, result.variable_names, result.constraint_names)
    return (
        document if result.returned is None else {name: document[name] for name in result.returned}
    )


def outcome_document(outcome: Result | SimplexdError) -> dict[str, Any]:
    """Convert the outcome of one request in a batch, a result or an error, to a dict for JSON."""
    return result_document(outcome) if isinstance(outcome, Result) else {"error": outcome.to_dict()}


def record_document(record: Any, variables: Names, constraints: Names) -> dict[str, Any]:
    """Convert a result, or a dataclass within one, to a dict for JSON.

    Its vectors are keyed by the given variable or constraint names, or are lists if those are None.
    """
    kind: type = type(record)
    names, converted = _layout(kind)
    document = {name: getattr(record, name) for name in names}
    for name, along in converted:
        if (value := document[name]) is None:
            continue
        if along is None:
            document[name] = record_document(value, variables, constraints)
            continue
        keys = names_along(along, document.get("kind"), variables, constraints)
        entries = value if isinstance(value, list) else value.tolist()
        document[name] = entries if keys is None else dict(zip(keys, entries, strict=True))
    if isinstance(record, Certificate | ExactCertificate):  # each kind has its own fields
        return {name: value for name, value in document.items() if value is not None}
    return document


@functools.cache
def _layout(record: type) -> tuple[list[str], list[tuple[str, Along | None]]]:
    """Return two lists that describe how the dataclass `record` is written as JSON.

    The first list has the names of all the fields that are written.

    The second list has a pair for each field that is written using the names of the model's
    variables or constraints. For a vector, the pair is the field's name and what the entries
    correspond to, such as "variables" or "constraints". For a nested dataclass that contains such
    vectors, the pair is the field's name and None.
    """
    shapes = shapes_of(record)
    return [shape.name for shape in shapes], [
        (shape.name, shape.per.along if shape.per else None)
        for shape in shapes
        if shape.per or holds_vectors(shape.python_type)
    ]
