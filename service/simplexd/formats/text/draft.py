"""A model that is put together by name, one statement at a time."""

from __future__ import annotations

from collections.abc import Mapping
from math import inf, isfinite

from simplexd.formats.assembly import Assembly
from simplexd.formats.naming import distinct_row_names, unused_bound_warning
from simplexd.formats.text.reading import check_side, line_error
from simplexd.model.errors import quote
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem, Sense

Sides = list[tuple[str, float]]  # each a relation, `<`, `>` or `=`, and its right-hand side


def bounds_from(sides: Sides, line: int) -> tuple[float, float]:
    lower, upper = -inf, inf
    for relation, value in sides:
        check_side(relation, value, line)
        lower = lower if relation == "<" else value
        upper = upper if relation == ">" else value
    return lower, upper


class Draft:
    """Variables are numbered by first mention. `lower` and `upper` hold the given bounds."""

    def __init__(self, limits: Limits, warnings: list[str]) -> None:
        self.warnings = warnings
        self.lower: dict[str, float] = {}
        self.upper: dict[str, float] = {}
        self.row_names: list[str | None] = []
        self.row_lower: list[float] = []
        self.row_upper: list[float] = []
        self.columns: dict[str, int] = {}
        self._limits = limits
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
        self._limits.check_shape("problem", *counts)
