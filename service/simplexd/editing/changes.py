"""Applying a request's `changes` to a model atomically: all of them, or none."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf
from typing import Any

import numpy as np

from simplexd.editing.axis import Axis, Mask
from simplexd.editing.edition import Edition
from simplexd.formats.json.named_form import sides_of
from simplexd.formats.json.parser import parse_json
from simplexd.formats.json.python_values import json_value
from simplexd.formats.json.schema import Changes, ConstraintChange
from simplexd.formats.json.validation import validate_changes
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of
from simplexd.model.problem import INFINITE

Path = tuple[str | int, ...]


def apply_changes(edition: Edition, changes: Changes, limits: Limits, at: Path = ()) -> Edition:
    """Apply a request's edits, such as new costs or rows, to a model, and return the new version.

    Removals are applied first, so one request can replace a row or column by a new one of the same
    name. The new version must be within the size `limits`. `at` is the path of `changes` within the
    request, for error messages.
    """
    if changes.remove is not None:
        edition = edition.only(
            _kept(edition.columns, changes.remove.variables, (*at, "remove", "variables")),
            _kept(edition.rows, changes.remove.constraints, (*at, "remove", "constraints")),
        )
    if changes.variables:
        _refuse_taken(edition.columns, changes.variables, (*at, "variables"))
        edition = edition.extended(changes.variables, ())
    if changes.objective:
        places = _places(edition.columns, changes.objective, (*at, "objective"))
        edition = edition.with_values(places, cost=list(changes.objective.values()))
    if changes.bounds:
        edition = edition.with_values(
            _places(edition.columns, changes.bounds, (*at, "bounds")),
            lower=[_bound(lower, -inf) for lower, _ in changes.bounds.values()],
            upper=[_bound(upper, inf) for _, upper in changes.bounds.values()],
        )
    if changes.constraints:
        edition = _with_constraints(edition, changes.constraints, (*at, "constraints"))
    scalars = {name: getattr(changes, name) for name in ("name", "sense", "offset")}
    if given := {name: value for name, value in scalars.items() if value is not None}:
        edition = edition.with_fields(given)
    problem = edition.problem
    limits.check_shape(location_of(at), problem.rows, problem.columns, problem.nonzeros)
    return edition


def changes_from_values(changes: Any) -> Changes:
    """Validate edits to a model that are given as Python values, and return them as `Changes`.

    The argument has the layout of the `changes` field of a JSON request, such as {"objective":
    {"x": 3}}, but may hold any mappings, sequences and NumPy arrays.
    """
    return validate_changes(json_value(changes))


def changes_from_json(text: bytes) -> Changes:
    return validate_changes(parse_json(text))


def _bound(given: float | None, absent: float) -> float:
    return given if given is not None and abs(given) < INFINITE else absent


def _places(columns: Axis, names: Iterable[str], at: Path) -> list[int]:
    places = list(map(columns.find, names))
    if -1 in places:
        name = list(names)[places.index(-1)]
        complaint = columns.complaint_about(name)
        hint = "" if complaint.endswith("?") else "; a new one must be listed in `variables`"
        raise InvalidModelError.at(location_of([*at, name]), complaint + hint)
    return places


def _kept(axis: Axis, removed: Sequence[str] | None, at: Path) -> Mask:
    is_kept = np.ones(len(axis), bool)
    for number, name in enumerate(removed or ()):
        if (place := axis.find(name)) < 0:
            raise InvalidModelError.at(location_of([*at, number]), axis.complaint_about(name))
        is_kept[place] = False
    return is_kept


def _refuse_taken(columns: Axis, names: Sequence[str], at: Path) -> None:
    seen = set()
    for number, name in enumerate(names):
        if name in seen or columns.find(name) >= 0:
            message = f"there is already a variable {quote(name)}; list only the new ones"
            raise InvalidModelError.at(location_of([*at, number]), message)
        seen.add(name)


def _with_constraints(edition: Edition, given: Sequence[ConstraintChange], at: Path) -> Edition:
    """Return a new version of the model with the given constraints updated or added.

    A constraint whose name already exists has only the given bounds and coefficients changed. Any
    other is added as a new row. `at` is the path of `given` in the request, for error messages.
    """
    problem = edition.problem
    added: list[str | None] = []
    first_use: dict[str, int] = {}
    places, lower, upper = [], [], []
    rows: list[int] = []
    columns: list[int] = []
    values: list[float] = []
    for number, row in enumerate(given):
        if row.name is not None and first_use.setdefault(row.name, number) != number:
            message = f"{quote(row.name)} is already given, as constraints[{first_use[row.name]}]"
            raise InvalidModelError.at(location_of([*at, number, "name"]), message)
        place = -1 if row.name is None else edition.rows.find(row.name)
        if place < 0:
            _refuse_slip(edition.rows, row, (*at, number))
            place, now = problem.rows + len(added), None
            added.append(row.name)
        else:
            now = problem.row_lower[place], problem.row_upper[place]
        sides = sides_of(row, (*at, number), now)
        places.append(place)
        lower.append(_bound(sides[0], -inf))
        upper.append(_bound(sides[1], inf))
        if row.terms:
            rows += [place] * len(row.terms)
            columns += _places(edition.columns, row.terms, (*at, number, "terms"))
            values += row.terms.values()
    edition = edition.extended((), added).with_values(places, row_lower=lower, row_upper=upper)
    if not values:
        return edition
    return edition.with_entries(
        np.array(rows, np.int32), np.array(columns, np.int32), np.array(values, np.float64)
    )


def _refuse_slip(rows: Axis, row: ConstraintChange, at: Path) -> None:
    """Raise InvalidModelError if a constraint to be added has no `terms` (its coefficients).

    The caller most likely meant to change an existing constraint, and misspelt its name. `rows`
    lists the existing constraints, for a spelling hint. `at` is the constraint's path in the
    request.
    """
    if row.terms is None and row.name is None:
        raise InvalidModelError.at(location_of(at), "a new constraint needs `terms`")
    if row.terms is None and row.name is not None:
        complaint = rows.complaint_about(row.name)
        hint = "" if complaint.endswith("?") else "; a new one needs `terms`, which may be empty"
        raise InvalidModelError.at(location_of([*at, "name"]), complaint + hint)
