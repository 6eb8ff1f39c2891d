"""Building a Problem from the named form, which gives variables and constraints by name."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from simplexd.formats.assembly import Assembly
from simplexd.formats.json.mentions import Mentions
from simplexd.formats.json.schema import Constraint, ConstraintChange, NamedProblem
from simplexd.formats.json.typed import (
    refuse_units,
    typed_constraint,
    typed_objective,
)
from simplexd.formats.naming import fill_row_names, unused_bound_warning
from simplexd.formats.slips import with_slip_warnings
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of
from simplexd.model.problem import Problem
from simplexd.model.suggestions import suggestion

_MOST_SUGGESTED = 2000  # comparing a name with more than this many takes noticeable time
_IN_VARIABLES, _IN_OBJECTIVE, _IN_BOUNDS = -1, -2, -3  # the places of a mention that are no row


def problem_from_names(
    given: NamedProblem, more: Iterable[Constraint | str], limits: Limits, warnings: list[str]
) -> Problem:
    """Build the Problem of a named form, with `more` constraints after its own.

    Each of those is dropped once it is read, so they need never all be in memory.
    """
    objective, offset = given.objective or {}, 0.0
    if isinstance(objective, str):
        objective, offset = typed_objective(objective)
    bounds, listed = given.bounds or {}, given.variables or []
    _refuse_repeats(listed)
    mentions = Mentions()
    mentions.add(_IN_VARIABLES, listed, ())
    mentions.add(_IN_OBJECTIVE, objective, ())
    row_names: list[str | None] = []
    sides = []
    rows_by_word: dict[str, list[int]] = {}
    for row, stated in enumerate(chain(given.constraints or (), more)):
        constraint = (
            typed_constraint(stated, row, rows_by_word) if isinstance(stated, str) else stated
        )
        mentions.add(row, constraint.terms, constraint.terms.values())
        row_names.append(constraint.name)
        sides.append(sides_of(constraint, ("problem", "constraints", row)))
    first_bound = mentions.count()
    mentions.add(_IN_BOUNDS, bounds, ())
    names = mentions.number_variables()
    if given.variables is not None and len(names) > len(listed):
        name = names[len(listed)]
        message = f"{quote(name)} is not in `variables`{suggestion(name, listed[:_MOST_SUGGESTED])}"
        raise InvalidModelError.at(_location(mentions.first_row_of(len(listed)), name), message)
    if bounds and (unused := names[mentions.variables_before(first_bound) :]):
        warnings.append(unused_bound_warning(unused))
    cost = [0.0] * len(names)
    priced = mentions.columns(len(listed), len(objective))
    for column, value in zip(priced, objective.values(), strict=True):
        cost[column] = value
    lower: list[float | None] = [0.0] * len(names)
    upper: list[float | None] = [None] * len(names)
    bounded = mentions.columns(first_bound, len(bounds))
    for column, pair in zip(bounded, bounds.values(), strict=True):
        lower[column], upper[column] = pair
    assembly = Assembly()
    mentions.move_terms_to(assembly)
    limits.check_shape("problem", len(sides), len(names), assembly.count())
    problem = assembly.problem(
        cost,
        (lower, upper),
        ([pair[0] for pair in sides], [pair[1] for pair in sides]),
        warnings,
        name=given.name or "",
        sense=given.sense,
        offset=given.offset + offset,
        variable_names=tuple(names),
        constraint_names=_row_names(row_names),
    )
    if rows_by_word and given.variables is None:
        refuse_units(
            problem, {word: rows for word, rows in rows_by_word.items() if word not in bounds}
        )
    return with_slip_warnings(problem) if given.variables is None else problem


def _refuse_repeats(names: list[str]) -> None:
    numbers: dict[str, int] = {}
    for index, name in enumerate(names):
        if numbers.setdefault(name, index) != index:
            message = f"{quote(name)} is already listed, as variables[{numbers[name]}]"
            raise InvalidModelError.at(f"problem.variables[{index}]", message)


def _location(row: int, name: str) -> str:
    """Where a mention in this row, or other place, stands in the request."""
    if row >= 0:
        return location_of(["problem", "constraints", row, "terms", name])
    return location_of(["problem", "objective" if row == _IN_OBJECTIVE else "bounds", name])


def sides_of(
    row: Constraint | ConstraintChange,
    at: Iterable[str | int],
    now: tuple[float, float] | None = None,
) -> tuple[float | None, float | None]:
    """A constraint's lower and upper bound. One that it leaves out stays as it is `now`.

    Raises if a new constraint gives none, or any gives `equal` beside one.
    """
    given = row.model_fields_set
    if row.equal is not None:
        if row.lower is None and row.upper is None:
            return row.equal, row.equal
        complaint = "`equal` cannot stand beside `lower` or `upper`"
    elif now is not None:
        return row.lower if "lower" in given else now[0], row.upper if "upper" in given else now[1]
    elif "lower" in given or "upper" in given:
        return row.lower, row.upper
    else:
        complaint = "a constraint needs `lower`, `upper` or `equal`"
    raise InvalidModelError.at(location_of(at), complaint)


def _row_names(given: list[str | None]) -> tuple[str, ...]:
    """The constraints' names, with the missing ones filled in. Raises if one is used twice."""
    first_use: dict[str, int] = {}
    for index, name in enumerate(given):
        if name is not None and first_use.setdefault(name, index) != index:
            message = f"{quote(name)} is already the name of constraints[{first_use[name]}]"
            raise InvalidModelError.at(f"problem.constraints[{index}].name", message)
    return fill_row_names(given)
