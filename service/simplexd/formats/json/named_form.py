"""Building a Problem from the named form, which gives variables and constraints by name."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import TYPE_CHECKING

from simplexd.formats.assembly import Assembly
from simplexd.formats.json.mentions import Mentions
from simplexd.formats.json.schema import Constraint, ConstraintChange, NamedProblem
from simplexd.formats.naming import fill_row_names, loose_word_warning, unused_bound_warning
from simplexd.formats.slips import names_used_at_most, with_slip_warnings, with_warnings
from simplexd.formats.text.reading import Reading
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.locations import location_of
from simplexd.model.problem import Problem
from simplexd.model.suggestions import suggestion

if TYPE_CHECKING:
    from simplexd.formats.json.typed import TypedConstraints

_MOST_SUGGESTED = 2000  # comparing a name with more than this many takes noticeable time
_IN_VARIABLES, _IN_OBJECTIVE, _IN_BOUNDS = -1, -2, -3  # in place of a row, outside constraints


def problem_from_names(
    given: NamedProblem, more: Iterable[Constraint | str], reading: Reading
) -> Problem:
    """Build a Problem from a JSON problem that gives its variables and constraints by name.

    `more` supplies further constraints, which follow those in `given`. They are read one at a time
    and then released, so a generator can supply a long list without holding it all in memory.
    """
    objective, offset, warnings = given.objective or {}, 0.0, reading.warnings
    loose: list[str] = []
    if isinstance(objective, str):
        from simplexd.formats.json.typed import typed_objective  # most requests do not need it

        objective, offset, loose = typed_objective(objective, warnings)
    bounds, listed = given.bounds or {}, given.variables or []
    _refuse_repeats(listed)
    mentions = Mentions()
    mentions.add(_IN_VARIABLES, listed, ())
    mentions.add(_IN_OBJECTIVE, objective, ())
    rows = _Rows(mentions, reading)
    rows.add(chain(given.constraints or (), more))
    first_bound = mentions.count()
    bounded = dict.fromkeys([*bounds, *rows.typed.bounded()]) if rows.typed else bounds
    mentions.add(_IN_BOUNDS, bounded, ())
    names = mentions.number_variables()
    if given.variables is not None and len(names) > len(listed):
        name = names[len(listed)]
        message = f"{quote(name)} is not in `variables`{suggestion(name, listed[:_MOST_SUGGESTED])}"
        row = mentions.first_row_of(len(listed))
        is_typed = row == _IN_BOUNDS and name not in bounds
        location = "problem.constraints" if is_typed else _location(rows.place_of(row), name)
        raise InvalidModelError.at(location, message)
    if bounded and (unused := names[mentions.variables_before(first_bound) :]):
        warnings.append(unused_bound_warning(unused))
    if rows.typed:
        bounds = rows.typed.with_bounds(bounds, names)
    cost = [0.0] * len(names)
    priced = mentions.columns(len(listed), len(objective))
    for column, value in zip(priced, objective.values(), strict=True):
        cost[column] = value
    lower: list[float | None] = [0.0] * len(names)
    upper: list[float | None] = [None] * len(names)
    for column, pair in zip(
        mentions.columns(first_bound, len(bounds)), bounds.values(), strict=True
    ):
        lower[column], upper[column] = pair
    assembly = Assembly()
    mentions.move_terms_to(assembly)
    reading.limits.check_shape("problem", len(rows.sides), len(names), assembly.count())
    problem = assembly.problem(
        cost,
        (lower, upper),
        ([pair[0] for pair in rows.sides], [pair[1] for pair in rows.sides]),
        warnings,
        name=given.name or "",
        sense=given.sense,
        offset=given.offset + offset,
        variable_names=tuple(names),
        constraint_names=rows.names(),
        format="json",
    )
    if rows.typed:
        problem = rows.typed.checked(problem, {*bounds, *listed})
    undeclared = {word: 1 for word in loose if word not in bounds and word not in listed}
    lone = names_used_at_most(problem, undeclared)
    problem = with_warnings(problem, [*map(loose_word_warning, lone)])
    return with_slip_warnings(problem) if given.variables is None else problem


class _Rows:
    """Collects the matrix rows from the `constraints` list of a JSON problem.

    Each item of the list is either an object with coefficients by variable name, or a string such
    as "x + y <= 4". A string that only bounds variables, such as "x >= 0", adds no row.
    """

    def __init__(self, mentions: Mentions, reading: Reading) -> None:
        self.sides: list[tuple[float | None, float | None]] = []
        self.typed: TypedConstraints | None = None
        self._mentions = mentions
        self._reading = reading
        self._names: list[str | None] = []  # by place among the constraints
        self._without_row: set[int] = set()

    def add(self, constraints: Iterable[Constraint | str]) -> None:
        for place, stated in enumerate(constraints):
            row = self._read(stated, place) if isinstance(stated, str) else stated
            if row is None:
                self._names.append(None)
                self._without_row.add(place)
            else:
                self._names.append(row.name)
                self._mentions.add(len(self.sides), row.terms, row.terms.values())
                self.sides.append(sides_of(row, ("problem", "constraints", place)))

    def _read(self, text: str, place: int) -> Constraint | None:
        if self.typed is None:
            from simplexd.formats.json.typed import TypedConstraints

            self.typed = TypedConstraints(self._reading)
        return self.typed.row(text, place)

    def _places(self) -> list[int]:
        return [place for place in range(len(self._names)) if place not in self._without_row]

    def place_of(self, row: int) -> int:
        """Map a row of the constraint matrix to its index in the request's `constraints` list.

        The two indices can differ, because a list item such as "x >= 0" only bounds a variable and
        adds no row. A negative `row` stands for another part of the request, such as the objective,
        and is returned unchanged.
        """
        return self._places()[row] if row >= 0 else row

    def names(self) -> tuple[str, ...]:
        names = _row_names(self._names)
        return tuple(names[place] for place in self._places()) if self._without_row else names


def _refuse_repeats(names: list[str]) -> None:
    numbers: dict[str, int] = {}
    for index, name in enumerate(names):
        if numbers.setdefault(name, index) != index:
            message = f"{quote(name)} is already listed, as variables[{numbers[name]}]"
            raise InvalidModelError.at(f"problem.variables[{index}]", message)


def _location(row: int, name: str) -> str:
    """Return the path in the JSON request at which the variable `name` occurs, for an error.

    `row` is an index in the request's `constraints` list. If negative, it is instead the code for
    the objective (_IN_OBJECTIVE) or for the bounds (_IN_BOUNDS).
    """
    if row >= 0:
        return location_of(["problem", "constraints", row, "terms", name])
    return location_of(["problem", "objective" if row == _IN_OBJECTIVE else "bounds", name])


def sides_of(
    row: Constraint | ConstraintChange,
    at: Iterable[str | int],
    now: tuple[float, float] | None = None,
) -> tuple[float | None, float | None]:
    """Return a constraint's lower and upper bound, from its `lower`, `upper` and `equal` fields.

    For a change to an existing constraint, `now` holds the current bounds, and a bound that the
    change omits keeps its current value. Raises, with the location `at`, if a new constraint gives
    no bound or if `equal` is combined with `lower` or `upper`.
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
