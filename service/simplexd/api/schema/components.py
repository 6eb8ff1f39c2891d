"""The schemas of requests and replies, generated from the types that read and write them."""

from __future__ import annotations

from dataclasses import fields, is_dataclass
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from simplexd.api.schema.examples import RESULT
from simplexd.api.schema.replies import BatchResults, JobPage, ModelPage
from simplexd.formats.json.schema import BatchRequest
from simplexd.formats.mathopt.schema import SolveMathOptModelRequest
from simplexd.model.result import ALWAYS_RETURNED, Record

_PLACE = "#/components/schemas/"
# The records whose published name is not their own.
_PUBLISHED_NAMES = {"Result": "SolveResult", "Fault": "FieldError"}

Schemas = dict[str, dict[str, Any]]


def reference(model: type | str) -> dict[str, str]:
    """Return the OpenAPI `$ref` to a component schema, given its type or its name."""
    name = model if isinstance(model, str) else model.__name__
    return {"$ref": _PLACE + _PUBLISHED_NAMES.get(name, name)}


def component_schemas() -> Schemas:
    """Return the JSON schemas of the request and reply bodies, for the OpenAPI document.

    FastAPI cannot infer these schemas, because the routes parse and serialise the bodies
    themselves.
    """
    roots = (BatchRequest, SolveMathOptModelRequest, BatchResults, JobPage, ModelPage)
    _, definitions = models_json_schema(
        [(root, "validation") for root in roots],
        ref_template=_PLACE + "{model}",
        schema_generator=_Generator,
    )
    schemas: Schemas = definitions["$defs"]
    schemas["SolveResult"]["examples"] = [RESULT]
    schemas["SolveResult"]["required"] = list(ALWAYS_RETURNED)  # given the option `fields`
    _split_certificates(schemas)
    schemas["JobSummary"] = _part_of(schemas["Job"], "JobSummary", without=["result"])
    schemas["JobSummary"]["required"].remove("name")
    schemas["JobPage"]["properties"]["jobs"]["items"] = reference("JobSummary")
    for schema in schemas.values():
        for field in schema.get("properties", {}).values():
            _suit_generators(field)
    return schemas


def _suit_generators(field: dict[str, Any]) -> None:
    """Rewrite a field's JSON schema in place, to work around faults in client code generators.

    The meaning of the schema does not change. There are two rewrites:

    - A `default` is moved inside an `allOf`, since some generators treat a field with a default as
      required.
    - Where a `oneOf` allows either an array or an object, the object's `additionalProperties` (the
      type of its values) is copied next to the `oneOf`. Otherwise some generators emit a union type
      that cannot be indexed.
    """
    if (default := field.pop("default", None)) is not None:
        field["allOf"] = [{"default": default}]
    for choice in (field, *field.get("anyOf", ())):
        layouts = {each.get("type"): each for each in choice.get("oneOf", ())}
        if layouts.keys() == {"array", "object"}:
            choice["additionalProperties"] = layouts["object"]["additionalProperties"]


class _Generator(GenerateJsonSchema):
    """A JSON Schema generator that describes reply dataclasses as the service serialises them.

    The schema gives no field a default. Every field is required, unless its dataclass metadata has
    the key `may_be_absent`.
    """

    def normalize_name(self, name: str) -> str:
        return _PUBLISHED_NAMES.get(name) or super().normalize_name(name)

    def dataclass_schema(self, schema: core_schema.DataclassSchema) -> JsonSchemaValue:
        described = super().dataclass_schema(schema)
        record = schema["cls"]
        described["title"] = self.normalize_name(record.__name__)
        if issubclass(record, Record) and is_dataclass(record):
            properties = described["properties"]
            for name, field in list(properties.items()):
                field.pop("default", None)
                if field.get("type") == "null":  # never serialised
                    del properties[name]
            optional = [field.name for field in fields(record) if "may_be_absent" in field.metadata]
            described["required"] = [name for name in properties if name not in optional]
        return described


def _split_certificates(schemas: Schemas) -> None:
    """Split each schema for a certificate of infeasibility or unboundedness into two variants.

    The schema becomes a union. One variant holds a vector (Farkas multipliers or an unbounded ray),
    and the other reports contradictory bounds. This matches the replies, in which a certificate has
    only the fields of its own kind.
    """
    for name, by_vector in (
        ("Certificate", "VectorCertificate"),
        ("ExactCertificate", "ExactVectorCertificate"),
    ):
        whole = schemas[name]
        for field in whole["properties"].values():
            field.update(field.pop("anyOf", [{}])[0])
        variants = {
            by_vector: (["farkas", "ray"], ["name", "of"]),
            "BoundsCertificate": (["bounds"], ["vector"]),
        }
        for variant, (kinds, without) in variants.items():
            part = _part_of(whole, variant, without)
            part["properties"]["kind"] = {"type": "string", "enum": kinds}
            schemas.setdefault(variant, part)
        schemas[name] = {"anyOf": [reference(variant) for variant in variants]}


def _part_of(whole: dict[str, Any], title: str, without: list[str]) -> dict[str, Any]:
    """Return a copy of the JSON object schema `whole`, less the properties named in `without`.

    The copy has the given `title`, and all of its remaining properties are required.
    """
    properties = {name: field for name, field in whole["properties"].items() if name not in without}
    return whole | {"title": title, "properties": properties, "required": list(properties)}
