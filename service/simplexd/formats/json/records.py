"""The JSON layout of a result's records, worked out from their type hints."""

from __future__ import annotations

import functools
from dataclasses import fields, is_dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin, get_type_hints

from simplexd.model.vectors import Along, Per, WrittenAs

Names = tuple[str, ...] | None


class Shape(NamedTuple):
    """How one field of a record appears in JSON.

    `python_type` leaves out None, and is a member's type for a list. `per` is set for a vector with
    an entry per variable or constraint.
    """

    name: str
    python_type: Any
    is_list: bool
    per: Per | None


@functools.cache
def shapes_of(record: type) -> tuple[Shape, ...]:
    """The fields that a record has in JSON."""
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
    """Whether this is a record that needs the model's names to be written."""
    return (
        isinstance(kind, type)
        and is_dataclass(kind)
        and any(shape.per or holds_vectors(shape.python_type) for shape in shapes_of(kind))
    )


def names_along(along: Along, kind: str | None, variables: Names, constraints: Names) -> Names:
    """The names of a vector's entries. `kind` is that of the certificate that holds it, if any."""
    return constraints if along == "constraints" or kind == "farkas" else variables
