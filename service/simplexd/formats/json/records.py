"""Working out from their type hints how the dataclasses of a solve's result appear in JSON.

The code calls such a dataclass a record.
"""

from __future__ import annotations

import functools
from dataclasses import fields, is_dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin, get_type_hints

from simplexd.model.vectors import Along, Per, WrittenAs

Names = tuple[str, ...] | None


class Shape(NamedTuple):
    """Describes how one field of a solve result, or of a dataclass within it, appears in JSON.

    `python_type` is the field's type, without any `| None`. If the field is a list, `is_list` is
    true and `python_type` is the type of the list's members.

    `per` is None unless the field is a vector with one entry per variable or one per constraint. It
    then tells whether the entries belong to the variables or to the constraints.
    """

    name: str
    python_type: Any
    is_list: bool
    per: Per | None


@functools.cache
def shapes_of(record: type) -> tuple[Shape, ...]:
    """Return a description of each field of a dataclass that is written to JSON."""
    hints = get_type_hints(record, include_extras=True)
    shapes = []
    for field in fields(record):
        hint, mark = hints[field.name], None
        if get_origin(hint) in (Union, UnionType):
            hint = next(part for part in get_args(hint) if part is not NoneType)
        if get_origin(hint) is Annotated:
            hint, mark = get_args(hint)
        is_list = get_origin(hint) is list
        per = mark if isinstance(mark, Per) else None
        if mark != WrittenAs(None):
            shapes.append(Shape(field.name, get_args(hint)[0] if is_list else hint, is_list, per))
    return tuple(shapes)


@functools.cache
def holds_vectors(kind: Any) -> bool:
    """Whether a type is a dataclass with a per-variable or per-constraint vector at any depth.

    Such a dataclass needs the model's names in order to be written as JSON.
    """
    return (
        isinstance(kind, type)
        and is_dataclass(kind)
        and any(shape.per or holds_vectors(shape.python_type) for shape in shapes_of(kind))
    )


def names_along(along: Along, kind: str | None, variables: Names, constraints: Names) -> Names:
    """Return the names of a result vector's entries: either `variables` or `constraints`.

    `along` says whether the vector has an entry per variable, has an entry per constraint, or is a
    certificate of infeasibility or unboundedness. For a certificate, `kind` decides: "farkas" has
    an entry per constraint, and any other kind has an entry per variable.
    """
    return constraints if along == "constraints" or kind == "farkas" else variables
