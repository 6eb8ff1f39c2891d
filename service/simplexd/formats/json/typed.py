"""Parsing an objective or constraints that a JSON request gives as strings, such as "3x + 2y"."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from math import inf, isfinite

from simplexd.formats.algebra.strings import ConstraintStrings, read_objective
from simplexd.formats.algebra.tokens import Doubts
from simplexd.formats.json.schema import Constraint
from simplexd.formats.naming import factor_complaint, unit_complaint
from simplexd.formats.slips import idle_warnings, sign_warnings, with_warnings
from simplexd.formats.text.draft import bounds_from
from simplexd.formats.text.reading import LineError, Reading
from simplexd.model.errors import InvalidModelError, TooLargeError
from simplexd.model.problem import Problem

Bounds = tuple[float | None, float | None]


def typed_objective(text: str, warnings: list[str]) -> tuple[dict[str, float], float, list[str]]:
    """Parse an objective given as a string, such as "3x + 2y + 5".

    Returns the coefficient of each variable, the constant term, and a list of ambiguous names.
    Those names were read as variables but may be units or remarks, like the `dollars` of "3x + 20
    dollars".
    """
    with _at("problem.objective"):
        objective, loose = read_objective(text, doubts := Doubts())
    warnings += doubts.warnings(lambda _, message: f"In the objective: {message}")
    _check_finite(objective.terms, "problem.objective")
    return objective.terms, objective.constant, loose


class TypedConstraints:
    """Parses the constraints that a named problem gives as strings, such as "x + 2y <= 4".

    Each string states a row, or bounds on variables, or both.
    """

    def __init__(self, reading: Reading) -> None:
        self._strings = ConstraintStrings(reading)
        self._warnings = reading.warnings
        self._units: dict[str, list[int]] = {}  # each possible unit, with its constraints' indices
        self._factors: dict[str, int] = {}

    def row(self, text: str, place: int) -> Constraint | None:
        """Parse one constraint string, such as "x + 2y <= 4", and return it as a Constraint.

        Returns None if the string only bounds or declares variables, as "x >= 0" does. `place` is
        the string's index in the request's `constraints` list.
        """
        with _at(location := f"problem.constraints[{place}]"):
            if (row := self._strings.read(text, place + 1)) is None:
                return None
            lower, upper = bounds_from(row.sides, place)
        _check_finite(row.terms, location)
        for word in row.possible_units:
            self._units.setdefault(word, []).append(place)
        if row.possible_factor:
            self._factors.setdefault(row.possible_factor, place)
        return Constraint.model_construct(name=row.name, terms=row.terms, lower=lower, upper=upper)

    def bounded(self) -> list[str]:
        """Return the names of the variables that the constraint strings give bounds for."""
        return list(self._strings.bounds.upper)

    def with_bounds(self, given: dict[str, Bounds], variables: list[str]) -> dict[str, Bounds]:
        """Merge variable bounds from constraint strings, such as "x <= 4", with those in `given`.

        `given` is the request's `bounds` field, and `variables` lists all the model's variables. If
        a variable has a bound from both sources, the tighter bound is kept. The result maps names
        to (lower, upper) pairs, and starts with the names in `given`.
        """
        stated, bounds = self._strings.bounds, dict(given)
        self._warnings += stated.settle(name for name in variables if name not in given)
        for name, upper in stated.upper.items():
            lower = stated.lower.get(name, -inf if name in given else 0.0)
            low, high = given.get(name, (None, None))
            bounds[name] = (
                lower if low is None else max(low, lower),
                upper if high is None else min(high, upper),
            )
        return bounds

    def checked(self, problem: Problem, declared: Container[str]) -> Problem:
        """Check for words in the constraint strings that were probably misread.

        Returns `problem` with warnings added for the doubtful cases. Two cases raise an error.

        The first is a unit that was read as a variable, like the `hours` of `x <= 40 hours`.
        `declared` holds names that are known to be variables, and these are never suspected.

        The second is a string such as `x <= 0.5 (y)`, where y is a variable. The `(y)` was read as
        the row's name, but the writer may have meant 0.5 times y.
        """
        for column, name in enumerate(problem.variable_names or ()):
            if name in self._factors:
                location = f"problem.constraints[{self._factors[name]}]"
                raise InvalidModelError.at(location, factor_complaint(name))
            if name in self._units and name not in declared and not problem.cost[column]:
                entries = problem.column_start[column + 1] - problem.column_start[column]
                if entries == len(places := self._units[name]):
                    location = f"problem.constraints[{places[0]}]"
                    raise InvalidModelError.at(location, unit_complaint(name))
        self._strings.interpreter.question_loose_words(problem, declared)
        doubts = self._strings.doubts.warnings(_in_constraints)
        return with_warnings(problem, doubts + sign_warnings(problem) + idle_warnings(problem))


def _in_constraints(places: Sequence[int], message: str) -> str:
    more = f" and {len(places) - 1} more" if len(places) > 1 else ""
    return f"In constraints[{places[0] - 1}]{more}: {message}"


@contextmanager
def _at(location: str) -> Iterator[None]:
    try:
        yield
    except LineError as error:
        raise InvalidModelError.at(location, error.errors[0].message) from None
    except TooLargeError as error:
        raise TooLargeError.at(location, error.errors[0].message) from None


def _check_finite(terms: dict[str, float], location: str) -> None:
    if not all(map(isfinite, terms.values())):
        raise InvalidModelError.at(location, "a coefficient is not a finite number")
