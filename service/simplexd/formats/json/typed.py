"""An objective or a constraint that the named form gives as a string of algebra."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import isfinite

from simplexd.formats.json.schema import Constraint
from simplexd.formats.naming import unit_complaint
from simplexd.formats.text.reading import LineError
from simplexd.model.errors import InvalidModelError
from simplexd.model.problem import Problem


def typed_objective(text: str) -> tuple[dict[str, float], float]:
    """The costs and the constant."""
    from simplexd.formats.algebra.reader import read_expression

    with _at("problem.objective"):
        objective = read_expression(text)
    _check_finite(objective.terms, "problem.objective")
    return objective.terms, objective.constant


def typed_constraint(text: str, row: int, rows_by_word: dict[str, list[int]]) -> Constraint:
    """The constraint. A word after its right-hand side's number is noted in `rows_by_word`."""
    from simplexd.formats.algebra.reader import read_constraint

    with _at(location := f"problem.constraints[{row}]"):
        name, terms, (lower, upper), words = read_constraint(text)
    _check_finite(terms, location)
    for word in words:
        rows_by_word.setdefault(word, []).append(row)
    return Constraint.model_construct(name=name, terms=terms, lower=lower, upper=upper)


def refuse_units(problem: Problem, rows_by_word: dict[str, list[int]]) -> None:
    """Refuse such a word, as in `<= 40 hours`, if the problem has it nowhere else."""
    for column, name in enumerate(problem.variable_names or ()):
        entries = problem.column_start[column + 1] - problem.column_start[column]
        if name in rows_by_word and entries == len(rows_by_word[name]) and not problem.cost[column]:
            location = f"problem.constraints[{rows_by_word[name][0]}]"
            raise InvalidModelError.at(location, unit_complaint(name))


@contextmanager
def _at(location: str) -> Iterator[None]:
    try:
        yield
    except LineError as error:
        raise InvalidModelError.at(location, error.errors[0].message) from None


def _check_finite(terms: dict[str, float], location: str) -> None:
    if not all(map(isfinite, terms.values())):
        raise InvalidModelError.at(location, "a coefficient is not a finite number")
