"""The named form: variables and constraints by name."""

from __future__ import annotations

from itertools import islice

from simplexd.formats.assembly import Assembly
from simplexd.formats.json_schema import Constraint, NamedProblem
from simplexd.formats.naming import fill_row_names, unused_bound_warning
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of
from simplexd.model.options import suggestion
from simplexd.model.problem import Problem

_MOST_SUGGESTED = 2000  # comparing a name with more than this many takes noticeable time
_DEFAULT_BOUNDS = (0.0, None)


def problem_from_names(given: NamedProblem, limits: Limits, warnings: list[str]) -> Problem:
    objective = given.objective or {}
    constraints = given.constraints or []
    bounds = given.bounds or {}
    numbers = _listed_variables(given.variables or [])
    for name in objective:
        numbers.setdefault(name, len(numbers))
    assembly = Assembly()
    for row, constraint in enumerate(constraints):
        assembly.add_terms(row, constraint.terms, numbers)
    if unused := [name for name in bounds if name not in numbers]:
        warnings.append(unused_bound_warning(unused))
        numbers.update((name, len(numbers)) for name in unused)
    if given.variables is not None and len(numbers) > len(given.variables):
        name = next(islice(numbers, len(given.variables), None))
        hint = suggestion(name, given.variables[:_MOST_SUGGESTED])
        message = f"{quote(name)} is not in `variables`{hint}"
        raise InvalidModelError.at(_first_mention(given, name), message)
    limits.check_shape("problem", len(constraints), len(numbers), assembly.count())
    pairs = [bounds.get(name, _DEFAULT_BOUNDS) for name in numbers]
    sides = [_sides(*row) for row in enumerate(constraints)]
    return assembly.problem(
        [objective.get(name, 0.0) for name in numbers],
        ([pair[0] for pair in pairs], [pair[1] for pair in pairs]),
        ([pair[0] for pair in sides], [pair[1] for pair in sides]),
        warnings,
        name=given.name or "",
        sense=given.sense,
        offset=given.offset,
        variable_names=tuple(numbers),
        constraint_names=_row_names(constraints),
    )


def _listed_variables(names: list[str]) -> dict[str, int]:
    numbers: dict[str, int] = {}
    for index, name in enumerate(names):
        if numbers.setdefault(name, index) != index:
            message = f"{quote(name)} is already listed, as variables[{numbers[name]}]"
            raise InvalidModelError.at(f"problem.variables[{index}]", message)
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
            message = f"{quote(row.name)} is already the name of constraints[{first_use[row.name]}]"
            raise InvalidModelError.at(f"problem.constraints[{index}].name", message)
    return fill_row_names([row.name for row in constraints])
