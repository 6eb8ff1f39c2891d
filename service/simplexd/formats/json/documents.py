"""Converting the JSON of the service's replies into typed results, jobs and stored models.

Unknown fields, which a newer service may send, are ignored.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import is_dataclass
from datetime import datetime
from typing import Any, TypeVar

import numpy as np

from simplexd.formats.json.records import Names, Shape, holds_vectors, names_along, shapes_of
from simplexd.model.errors import SimplexdError, error_from
from simplexd.model.result import Basis, Job, Progress, Range, Result, StoredModel

Document = dict[str, Any]
Kind = TypeVar("Kind")


def progress_from(document: Document) -> Progress:
    return _record(Progress, document, None, None)


def job_from(document: Document) -> Job:
    return _record(Job, document, None, None)


def model_from(document: Document) -> StoredModel:
    return _record(StoredModel, document, None, None)


def result_from(document: Document, variables: Names = None, constraints: Names = None) -> Result:
    """Build a Result from the JSON of a reply.

    `variables` and `constraints` are the model's names, and set the order of the entries in the
    result's vectors. If they are omitted, the entries keep the order that they have in the reply.
    """
    found = dict(_names_in(Result, document))
    variables = variables or found.get("variables")
    constraints = constraints or found.get("constraints")
    result = _record(Result, {"stats": None} | document, variables, constraints)
    if not {"stats", "basis", "solution"} <= document.keys():
        result.keep_only(document)
    return result


def _names_in(record: type, document: Document) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Find the variable and constraint names that a JSON reply uses as the keys of its vectors.

    A vector may be an object such as {"x": 1, "y": 2}. For each such vector this yields a pair,
    such as ("variables", ("x", "y")); the first item is "variables" or "constraints".

    `record` is the dataclass that `document` represents. Nested dataclasses are searched too.
    """
    for shape in shapes_of(record):
        if not isinstance(value := document.get(shape.name), dict):
            continue
        if shape.per is not None:
            is_by_row = shape.per.along == "constraints" or document.get("kind") == "farkas"
            yield "constraints" if is_by_row else "variables", tuple(value)
        elif holds_vectors(shape.python_type):
            yield from _names_in(shape.python_type, value)


def _record(kind: type[Kind], document: Document, variables: Names, constraints: Names) -> Kind:
    """Build a dataclass of type `kind` from its JSON, converting each field by its type hint.

    `variables` and `constraints` are the model's names. They set the order of the entries of any
    vector that the JSON gives as an object keyed by name.
    """
    found: Document = {}
    if kind in (Result, Basis):
        found = {"variable_names": variables, "constraint_names": constraints}
    record: type = kind
    for shape in shapes_of(record):
        if shape.name not in document:
            continue
        value = document[shape.name]
        if value is not None and shape.per is not None:
            names = names_along(shape.per.along, document.get("kind"), variables, constraints)
            value = _vector(shape, value, names)
        elif value is not None:
            value = _converted(shape, value, variables, constraints)
        found[shape.name] = value
    return kind(**found)


def _converted(shape: Shape, value: Any, variables: Names, constraints: Names) -> Any:
    """Convert a JSON value to the Python type of the dataclass field that `shape` describes.

    For example, a string may become a datetime, and an object a nested dataclass. Vectors with an
    entry per variable or per constraint are not handled here.
    """
    kind = shape.python_type
    if kind is Result:
        return result_from(value)
    if kind is SimplexdError:
        return error_from(value)
    if kind is datetime:
        return datetime.fromisoformat(value)
    if not (isinstance(kind, type) and is_dataclass(kind)):
        return value
    if shape.is_list:
        return [_record(kind, member, variables, constraints) for member in value]
    return _record(kind, value, variables, constraints)


def _vector(shape: Shape, given: Any, names: Names) -> Any:
    """Convert a vector in a JSON reply, `given`, to a Python list or a NumPy array.

    `shape` describes the field of the result that will hold the vector, and decides which of those
    two types is returned.

    `given` is either a JSON array or an object keyed by variable or constraint name. If `names` is
    supplied, an object's values are put in the order of those names.
    """
    entries = [given[name] for name in names or given] if isinstance(given, dict) else given
    entry = shape.per and shape.per.entry
    if shape.is_list:
        return entries
    if entry == Range:  # null, which becomes NaN here, is an infinite end
        table = np.array(entries, np.float64).reshape(-1, 2)
        return np.where(np.isnan(table), [-np.inf, np.inf], table)
    return np.array(entries, np.float64 if entry is float else object)
