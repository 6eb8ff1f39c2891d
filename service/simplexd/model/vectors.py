"""Annotations that say how a field is written in JSON, where that differs from its Python type.

The service uses the annotations to write replies, the client uses them to parse replies, and the
OpenAPI schema is generated from them. Each field therefore needs describing only once. This module
imports pydantic only when a schema is needed.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

Along = Literal["variables", "constraints", "certificate"]
# The metadata of a field that a reply may lack, as does a job's result that was stored before the
# field was added.
MAY_BE_ABSENT = {"may_be_absent": True}


def _layout_of(value: Any) -> str | None:
    return "<array>" if isinstance(value, list) else "<object>" if isinstance(value, dict) else None


@dataclass(frozen=True)
class Per:
    """An annotation that marks a field as a vector with one entry per variable or per constraint.

    `entry` is the type of the entries. `along` is one of:

    - "variables": one entry per variable;
    - "constraints": one entry per constraint;
    - "certificate": one entry per constraint in a Farkas certificate, or one per variable in an
      unbounded ray.

    In JSON the vector is an object keyed by name, or an array if the model has no names.
    """

    along: Along
    entry: Any = float

    def __get_pydantic_core_schema__(self, _: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        entry = handler.generate_schema(self.entry)
        layouts: dict[Any, Any] = {
            "<array>": core_schema.list_schema(entry, fail_fast=True),
            "<object>": core_schema.dict_schema(core_schema.str_schema(), entry, fail_fast=True),
        }
        return core_schema.tagged_union_schema(
            layouts,
            _layout_of,
            custom_error_type="vector",
            custom_error_message="expected an array or an object",
        )


@dataclass(frozen=True)
class WrittenAs:
    """An annotation that gives a field a different type in JSON from its type in Python.

    `json_type` is the type in JSON. If it is None, the field is left out of the JSON.
    """

    json_type: Any

    def __get_pydantic_core_schema__(self, _: Any, handler: Any) -> Any:
        return handler.generate_schema(self.json_type)


@dataclass(frozen=True)
class Finite:
    """An annotation that requires a number to be finite, and at least `least` if that is given."""

    least: float | None = None

    def __get_pydantic_core_schema__(self, *_: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.float_schema(strict=True, allow_inf_nan=False, ge=self.least)


@dataclass(frozen=True)
class SwitchOr:
    """An annotation for an option that takes either a boolean or an object of settings.

    `details` is the type of that object. For example, the option `repair` may be true, false, or an
    object of weights.
    """

    details: type

    def __get_pydantic_core_schema__(self, _: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        choices: dict[Any, Any] = {
            "<switch>": core_schema.bool_schema(strict=True),
            "<object>": handler.generate_schema(self.details),
        }
        return core_schema.tagged_union_schema(
            choices, lambda value: "<object>" if isinstance(value, dict) else "<switch>"
        )
