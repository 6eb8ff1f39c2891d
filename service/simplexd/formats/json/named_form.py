"""The named form: variables and constraints by name."""

from __future__ import annotations

from simplexd.formats.assembly import Assembly
from simplexd.formats.json.schema import Constraint, NamedProblem
from simplexd.formats.naming import fill_row_names, unused_bound_warning
from simplexd.formats.text.buffer import number_names
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of
from simplexd.model.options import suggestion
from simplexd.model.problem import Problem

_MOST_SUGGESTED = 2000  # comparing a name with more than this many takes noticeable time


def problem_from_names(given: NamedProblem, limits: Limits, warnings: list[str]) -> Problem:
    objective = given.objective or {}
    constraints = given.constraints or []
    bounds = given.bounds or {}
    listed = given.variables or []
    _refuse_repeats(listed)
    mentions = [*listed, *objective]
    first_term = len(mentions)
    rows: list[int] = []
    values: list[float] = []
    for row, constraint in enumerate(constraints):
        terms = constraint.terms
        mentions += terms
        values += terms.values()
        rows += [row] * len(terms)
    first_bound = len(mentions)
    mentions += bounds
    numbers, names = number_names(mentions)
    if given.variables is not None and len(names) > len(listed):
        name = names[len(listed)]
        message = f"{quote(name)} is not in `variables`{suggestion(name, listed[:_MOST_SUGGESTED])}"
        raise InvalidModelError.at(_first_mention(given, name), message)
    if bounds and (unused := names[max(numbers[:first_bound], default=-1) + 1 :]):
        warnings.append(unused_bound_warning(unused))
    assembly = Assembly()
    assembly.add_lists(0, rows, numbers[first_term:first_bound], values)
    limits.check_shape("problem", len(constraints), len(names), assembly.count())
    cost = [0.0] * len(names)
    for column, value in zip(numbers[len(listed) : first_term], objective.values(), strict=True):
        cost[column] = value
    lower: list[float | None] = [0.0] * len(names)
    upper: list[float | None] = [None] * len(names)
    for column, pair in zip(numbers[first_bound:], bounds.values(), strict=True):
        lower[column], upper[column] = pair
    sides = [_sides(*row) for row in enumerate(constraints)]
    return assembly.problem(
        cost,
        (lower, upper),
        ([pair[0] for pair in sides], [pair[1] for pair in sides]),
        warnings,
        name=given.name or "",
        sense=given.sense,
        offset=given.offset,
        variable_names=tuple(names),
        constraint_names=_row_names(constraints),
    )


def _refuse_repeats(names: list[str]) -> None:
    numbers: dict[str, int] = {}
    for index, name in enumerate(names):
        if numbers.setdefault(name, index) != index:
            message = f"{quote(name)} is already listed, as variables[{numbers[name]}]"
            raise InvalidModelError.at(f"problem.variables[{index}]", message)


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
