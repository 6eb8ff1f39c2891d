"""Reading the parsed JSON of a reply, and matching its vectors with the model's names."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, get_args

from simplexd.checker.rationals import Bounded, RationalModel, Vector, fraction_of
from simplexd.model.errors import UnreadableError, quote
from simplexd.model.result import Status

_FRACTION = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")
_ANOTHER_MODEL = "is this the reply for another model?"


class Claim(NamedTuple):
    """The unverified numbers in a solver's reply: its objective value, vectors and certificate.

    `vectors` is a dict of whichever of these the reply has: `solution`, `activities`, `duals`,
    `reduced_costs`, `farkas` and `ray`. `crossed` is the variable or constraint whose lower bound
    is said to exceed its upper. `objective` and `crossed` are None if the reply does not give them.
    """

    objective: Fraction | None
    vectors: dict[str, Vector]
    crossed: Bounded | None


def result_in(document: Any) -> dict[str, Any]:
    """Return the result that a JSON document holds: the document itself, or a job's `result`."""
    if isinstance(document, dict) and "state" in document:
        if document.get("result") is None:
            raise UnreadableError(f"the job has no result; its state is {quote(document['state'])}")
        document = document["result"]
    if not isinstance(document, dict):
        raise UnreadableError("expected the JSON object of a result or of a finished job")
    if "results" in document:
        raise UnreadableError("this is a list of results; give one of them")
    if "detail" in document:
        raise UnreadableError(f"this is an error, not a result: {quote(document['detail'])}")
    if document.get("status") not in get_args(Status):
        raise UnreadableError.at("status", f"expected one of {', '.join(get_args(Status))}")
    return document


def object_at(record: dict[str, Any], field: str, prefix: str = "") -> dict[str, Any]:
    """Return the JSON object in a field, or an empty one if the field is null or absent."""
    value = record.get(field)
    if not isinstance(value, dict | None):
        raise UnreadableError.at(prefix + field, f"expected an object, not {quote(value)}")
    return value or {}


def read_claim(model: RationalModel, record: dict[str, Any], prefix: str = "") -> Claim:
    """Read the objective value, vectors and certificate from a JSON object, as fractions.

    `record` is a result, or the `exact` field of one. `prefix`, such as "exact.", is put before the
    names of fields in error messages.
    """
    vectors = {
        field: _vector(record[field], items, prefix + field)
        for field, items in (
            ("solution", model.variables),
            ("activities", model.constraints),
            ("duals", model.constraints),
            ("reduced_costs", model.variables),
        )
        if record.get(field) is not None
    }
    certificate, crossed = object_at(record, "certificate", prefix), None
    kind, location = certificate.get("kind"), prefix + "certificate"
    if kind in ("farkas", "ray"):
        items = model.constraints if kind == "farkas" else model.variables
        vectors[kind] = _vector(certificate.get("vector"), items, f"{location}.vector")
    elif kind == "bounds":
        crossed = _named(model, certificate.get("of"), certificate.get("name"), location)
    elif certificate:
        raise UnreadableError.at(f"{location}.kind", "expected one of farkas, ray, bounds")
    given = record.get("objective")
    return Claim(None if given is None else _number(given, prefix + "objective"), vectors, crossed)


def _named(model: RationalModel, kind: object, name: object, location: str) -> Bounded:
    if kind not in ("variable", "constraint"):
        raise UnreadableError.at(f"{location}.of", "expected variable or constraint")
    for item in model.variables if kind == "variable" else model.constraints:
        if item.name == name:
            return item
    raise UnreadableError.at(location, f"the model has no {kind} {quote(name)}; {_ANOTHER_MODEL}")


def _vector(given: object, items: list[Bounded], location: str) -> Vector:
    """Read one number for each variable or constraint in `items`, and return them as fractions.

    `given` is a JSON array, or a JSON object keyed by the items' names. `location` names the field
    of the reply that it came from, for error messages.
    """
    if isinstance(given, dict):
        names = {item.name for item in items}
        mismatches = [f"the model has no {quote(name)}" for name in given if name not in names]
        mismatches += [f"{item} is missing" for item in items if item.name not in given]
        if mismatches:
            raise UnreadableError.at(location, f"{mismatches[0]}; {_ANOTHER_MODEL}")
        given = [given[item.name] for item in items]
    if not isinstance(given, list):
        raise UnreadableError.at(location, f"expected an array or an object, not {quote(given)}")
    if len(given) != len(items):
        mismatch = f"its length is {len(given):,}, and the model needs {len(items):,}"
        raise UnreadableError.at(location, f"{mismatch}; {_ANOTHER_MODEL}")
    return [_number(each, f"{location}, {item}") for each, item in zip(given, items, strict=True)]


def _number(given: object, location: str) -> Fraction:
    """Read a JSON number, or a fraction in a string such as "175/12"."""
    if type(given) is int:
        return Fraction(given)
    if isinstance(given, float) and math.isfinite(given):
        return fraction_of(given)
    if isinstance(given, str) and (parts := _FRACTION.fullmatch(given)):
        # Decimal reads any number of digits, whereas int refuses more than 4,300.
        return Fraction(Decimal(parts[1])) / Fraction(Decimal(parts[2] or 1))
    raise UnreadableError.at(location, f"expected a finite number, not {quote(given)}")
