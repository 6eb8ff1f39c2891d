"""Finding the variables and constraints that an option names."""

from __future__ import annotations

from collections.abc import Iterable

from simplexd.editing.lines import Kind, Lines
from simplexd.model.errors import InvalidOptionError
from simplexd.model.locations import location_of
from simplexd.model.problem import Problem


def quantities_named(problem: Problem, kind: Kind, names: Iterable[str], *at: str) -> list[int]:
    """Their numbers, with the variables counted first. `at` is their place within the options."""
    lines, first = Lines.of(problem, kind), 0 if kind == "variable" else problem.columns
    quantities = []
    for name in names:
        if (place := lines.find(name)) < 0:
            location = location_of(["options", *at, name])
            raise InvalidOptionError.at(location, lines.complaint_about(name))
        quantities.append(first + place)
    return quantities
