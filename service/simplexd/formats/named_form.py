"""The named form: variables and constraints by name."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

import numpy as np

from simplexd.formats.json_schema import Constraint, NamedProblem
from simplexd.formats.locations import location_of
from simplexd.formats.matrix_form import bound_array
from simplexd.formats.naming import fill_row_names, unused_bound_warning
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.limits import Limits
from simplexd.model.options import suggestion
from simplexd.model.problem import Problem, by_columns

_MOST_SUGGESTED = 2000  # comparing a name with more than this many takes noticeable time


def problem_from_names(given: NamedProblem, limits: Limits, warnings: list[str]) -> Problem:
    objective, constraints, bounds = (
        given.objective or {},
        given.constraints or [],
        given.bounds or {},
    )
    lengths = [len(constraint.terms) for constraint in constraints]
    limits.check_shape("problem.constraints", rows=len(constraints), nonzeros=sum(lengths))
    mentioned = list(chain.from_iterable(constraint.terms for constraint in constraints))
    used = dict.fromkeys(chain(objective, mentioned))
    numbers = _number_variables(given, chain(used, bounds))
    limits.check_shape("problem", columns=len(numbers))
    if unused := [name for name in bounds if name not in used]:
        warnings.append(unused_bound_warning(unused))

    cost = np.zeros(len(numbers))
    cost[[numbers[name] for name in objective]] = list(objective.values())
    pairs = np.tile([0.0, np.inf], (len(numbers), 1))
    if bounds:
        pairs[[numbers[name] for name in bounds]] = np.array(list(bounds.values()), np.float64)
    sides = np.array([_sides(*row) for row in enumerate(constraints)], np.float64).reshape(-1, 2)
    coefficients = chain.from_iterable(constraint.terms.values() for constraint in constraints)
    return Problem(
        name=given.name or "",
        sense=given.sense,
        offset=given.offset,
        cost=cost,
        lower=np.where(np.isnan(pairs[:, 0]), -np.inf, pairs[:, 0]),
        upper=np.where(np.isnan(pairs[:, 1]), np.inf, pairs[:, 1]),
        row_lower=bound_array(sides[:, 0], False, "problem.constraints[{}].lower"),
        row_upper=bound_array(sides[:, 1], True, "problem.constraints[{}].upper"),
        variable_names=tuple(numbers),
        constraint_names=_row_names(constraints),
        warnings=tuple(warnings),
        **by_columns(
            np.repeat(np.arange(len(constraints)), lengths),
            np.fromiter(map(numbers.__getitem__, mentioned), np.int64, len(mentioned)),
            np.fromiter(coefficients, np.float64, len(mentioned)),
            len(constraints),
            len(numbers),
        ),
    )


def _number_variables(given: NamedProblem, mentioned: Iterable[str]) -> dict[str, int]:
    numbers: dict[str, int] = {}
    if given.variables is None:
        for name in mentioned:
            numbers.setdefault(name, len(numbers))
        return numbers
    for index, name in enumerate(given.variables):
        if numbers.setdefault(name, index) != index:
            raise InvalidModelError.at(
                f"problem.variables[{index}]",
                f"{quote(name)} is already listed, as variables[{numbers[name]}]",
            )
    for name in mentioned:
        if name not in numbers:
            hint = suggestion(name, given.variables[:_MOST_SUGGESTED])
            raise InvalidModelError.at(
                _first_mention(given, name), f"{quote(name)} is not in `variables`{hint}"
            )
    return numbers


def _first_mention(given: NamedProblem, name: str) -> str:
    if name in (given.objective or {}):
        return location_of(["problem", "objective", name])
    for index, constraint in enumerate(given.constraints or []):
        if name in constraint.terms:
            return location_of(["problem", "constraints", index, "terms", name])
    return location_of(["problem", "bounds", name])


def _sides(index: int, row: Constraint) -> tuple[float | None, float | None]:
    if row.equal is not None:
        if row.lower is None and row.upper is None:
            return row.equal, row.equal
        complaint = "`equal` cannot stand beside `lower` or `upper`"
    elif "lower" in row.model_fields_set or "upper" in row.model_fields_set:
        return row.lower, row.upper
    else:
        complaint = "a constraint needs `lower`, `upper` or `equal`"
    raise InvalidModelError.at(f"problem.constraints[{index}]", complaint)


def _row_names(constraints: list[Constraint]) -> tuple[str, ...]:
    first_use: dict[str, int] = {}
    for index, row in enumerate(constraints):
        if row.name is not None and first_use.setdefault(row.name, index) != index:
            raise InvalidModelError.at(
                f"problem.constraints[{index}].name",
                f"{quote(row.name)} is already the name of constraints[{first_use[row.name]}]",
            )
    return fill_row_names([row.name for row in constraints])
