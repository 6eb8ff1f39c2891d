"""An objective or a constraint that the named form gives as a string of algebra."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import isfinite

from simplexd.formats.json.schema import Constraint
from simplexd.formats.text.reading import LineError
from simplexd.model.errors import InvalidModelError


def typed_objective(text: str) -> tuple[dict[str, float], float]:
    """The costs and the constant."""
    from simplexd.formats.algebra.reader import read_expression

    with _at("problem.objective"):
        objective = read_expression(text)
    _check_finite(objective.terms, "problem.objective")
    return objective.terms, objective.constant


def typed_constraint(text: str, row: int) -> Constraint:
    from simplexd.formats.algebra.reader import read_constraint

    with _at(location := f"problem.constraints[{row}]"):
        name, terms, (lower, upper) = read_constraint(text)
    _check_finite(terms, location)
    return Constraint.model_construct(name=name, terms=terms, lower=lower, upper=upper)


@contextmanager
def _at(location: str) -> Iterator[None]:
    try:
        yield
    except LineError as error:
        raise InvalidModelError.at(location, error.errors[0].message) from None


def _check_finite(terms: dict[str, float], location: str) -> None:
    if not all(map(isfinite, terms.values())):
        raise InvalidModelError.at(location, "a coefficient is not a finite number")
