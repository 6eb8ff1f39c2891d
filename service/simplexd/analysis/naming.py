"""Looking up the indices of variables and constraints that a solver option refers to by name."""

from __future__ import annotations

from collections.abc import Iterable

from simplexd.editing.axis import Axis, Kind
from simplexd.model.errors import InvalidOptionError
from simplexd.model.locations import location_of
from simplexd.model.problem import Problem


def variables_named(problem: Problem, kind: Kind, names: Iterable[str], *at: str) -> list[int]:
    """Return the indices of the variables, or of the constraints, that have the given `names`.

    `kind` is "variable" or "constraint". Constraints are numbered after the variables. An unknown
    name raises InvalidOptionError. `at` is the path of the option that holds the names, such as
    ("sweep", "bounds"), for the error message.
    """
    axis, first = Axis.of(problem, kind), 0 if kind == "variable" else problem.columns
    variables = []
    for name in names:
        if (place := axis.find(name)) < 0:
            location = location_of(["options", *at, name])
            raise InvalidOptionError.at(location, axis.complaint_about(name))
        variables.append(first + place)
    return variables
