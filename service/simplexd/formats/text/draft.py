"""Building a Problem one row at a time, from terms that refer to variables by name."""

from __future__ import annotations

from collections.abc import Mapping
from math import inf, isfinite
from typing import NamedTuple

from simplexd.formats.assembly import Assembly
from simplexd.formats.naming import distinct_row_names, unused_bound_warning
from simplexd.formats.text.positions import Kind, Positions
from simplexd.formats.text.reading import MIRRORED, Reading, check_side, line_error
from simplexd.model.errors import quote
from simplexd.model.problem import Problem, Sense


class Side(NamedTuple):
    """One bound on an expression: a relation (`<`, `>` or `=`) and its right-hand side, `value`.

    `span` holds the start and end offsets of that value in the model's text. It is None if the
    value is not written there as such, for example because it was computed from several numbers.
    """

    relation: str
    value: float
    span: tuple[int, int] | None = None

    def over(self, factor: float) -> Side:
        """Return this bound divided by `factor`. A negative factor reverses the relation.

        For example, dividing by 2 turns the `<= 6` of `2x <= 6` into the `<= 3` of `x <= 3`.
        """
        if factor == 1:
            return self
        return Side(MIRRORED[self.relation] if factor < 0 else self.relation, self.value / factor)


Sides = list[Side]


def bounds_from(sides: Sides, line: int) -> tuple[float, float]:
    """Return the (lower, upper) pair that relations such as `>= 1` and `<= 4` give together.

    Raises LineError, for `line`, if a relation is impossible to satisfy, such as `>= infinity`.
    """
    lower, upper = -inf, inf
    for relation, value, _ in sides:
        check_side(relation, value, line)
        lower = lower if relation == "<" else value
        upper = upper if relation == ">" else value
    return lower, upper


def note_sides(positions: Positions | None, kind: Kind, key: int | str, sides: Sides) -> None:
    """Record where a row's or a variable's bounds are written, unless `positions` is None."""
    for relation, value, span in sides:
        if positions is not None and span is not None:
            positions.note(kind, key, relation, value, *span)


class Draft:
    """A model under construction, to which a reader adds the objective, rows and bounds by name.

    Variables are numbered in order of first mention. `lower` and `upper` hold the variable bounds
    that the text gives.
    """

    def __init__(self, reading: Reading) -> None:
        self.warnings = reading.warnings
        self.lower: dict[str, float] = {}
        self.upper: dict[str, float] = {}
        self.row_names: list[str | None] = []
        self.row_lower: list[float] = []
        self.row_upper: list[float] = []
        self.columns: dict[str, int] = {}
        self._reading = reading
        self._cost: Mapping[str, float] = {}
        self._assembly = Assembly()

    def set_objective(self, terms: Mapping[str, float], line: int) -> None:
        self._number(terms, line)
        self._cost = terms

    def add_row(
        self, name: str | None, terms: Mapping[str, float], sides: Sides, line: int
    ) -> None:
        lower, upper = bounds_from(sides, line)
        columns = self._number(terms, line)
        self._assembly.add_lists(len(self.row_names), [0] * len(terms), columns, [*terms.values()])
        note_sides(self._reading.positions, "constraints", len(self.row_names), sides)
        self.row_names.append(name)
        self.row_lower.append(lower)
        self.row_upper.append(upper)
        self._check_shape()

    def problem(self, sense: Sense, offset: float) -> Problem:
        columns = self.columns
        if unused := [name for name in self.lower | self.upper if name not in columns]:
            self.warnings.append(unused_bound_warning(unused))
            self._number(dict.fromkeys(unused, 0.0), 0)
        self._check_shape()
        row_names = distinct_row_names(self.row_names, self.warnings)
        return self._assembly.problem(
            [self._cost.get(name, 0.0) for name in columns],
            ([self.lower.get(name, 0.0) for name in columns], [*map(self.upper.get, columns)]),
            (self.row_lower, self.row_upper),
            self.warnings,
            sense=sense,
            offset=offset,
            variable_names=tuple(columns),
            constraint_names=row_names,
        )

    def _number(self, terms: Mapping[str, float], line: int) -> list[int]:
        for name, value in terms.items():
            if not isfinite(value):
                raise line_error(line, f"the coefficient of {quote(name)} is not a finite number")
        return [self.columns.setdefault(name, len(self.columns)) for name in terms]

    def _check_shape(self) -> None:
        counts = len(self.row_names), len(self.columns), self._assembly.count()
        self._reading.limits.check_shape("problem", *counts)
