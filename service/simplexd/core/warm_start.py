"""Turning a caller's `basis` option into starting states for a problem that may have changed."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from simplexd.core.program import Solution
from simplexd.core.states import NAMES
from simplexd.model.errors import InvalidOptionError, quote
from simplexd.model.problem import Indices, Problem
from simplexd.model.result import Basis

_CODES = {name: code for code, name in enumerate(NAMES)}
_PARTS = ("variables", "constraints")


def starting_states(problem: Problem, basis: Any, warnings: list[str]) -> Solution:
    """A new variable starts at a bound, and a new row with its slack basic."""
    if isinstance(basis, Basis):
        variables = _keyed(basis.variables, basis.variable_names, problem.variable_names)
        constraints = _keyed(basis.constraints, basis.constraint_names, problem.constraint_names)
    elif isinstance(basis, Mapping) and set(basis) <= set(_PARTS):
        variables, constraints = (basis.get(part, ()) for part in _PARTS)
    else:
        raise InvalidOptionError.at("options.basis", "expected `variables` and `constraints`")
    columns, columns_match = _codes(
        "variables", variables, problem.columns, problem.variable_name, "lower"
    )
    rows, rows_match = _codes(
        "constraints", constraints, problem.rows, problem.constraint_name, "basic"
    )
    basic_count = np.count_nonzero(columns == _CODES["basic"])
    basic_count += np.count_nonzero(rows == _CODES["basic"])
    if not (columns_match and rows_match):
        warnings.append(
            "The starting basis was repaired, as it has other variables or rows than the model: "
            "new variables start at a bound, new rows are basic, and the rest were dropped."
        )
    elif basic_count != problem.rows:
        warnings.append(
            f"The starting basis was repaired, as {basic_count} of its entries are basic "
            f"and the model needs {problem.rows}."
        )
    start = Solution(problem.rows, problem.columns)
    start.set_states(columns, rows)
    return start


def _keyed(states: Any, names: tuple[str, ...] | None, new_names: tuple[str, ...] | None) -> Any:
    if names is None or new_names is None or names == new_names:
        return states
    return dict(zip(names, states, strict=False))


def _codes(
    part: str, given: Any, size: int, name_of: Callable[[int], str], default: str
) -> tuple[Indices, bool]:
    """The states in the problem's order, and whether they were given for exactly its entries."""
    if isinstance(given, Mapping):
        entries = given.items()
        names = [name_of(index) for index in range(size)]
        states = [given.get(name, default) for name in names]
        matches = len(given) == size and all(name in given for name in names)
    elif isinstance(given, Sequence | np.ndarray) and not isinstance(given, str):
        entries = enumerate(given)  # type: ignore[assignment]
        states = [*given[:size], *[default] * (size - len(given))]
        matches = len(given) == size
    else:
        raise InvalidOptionError.at(f"options.basis.{part}", "expected an array or an object")
    for key, state in entries:
        if not isinstance(state, str) or state not in _CODES:
            raise InvalidOptionError.at(
                f"options.basis.{part}[{quote(key)}]",
                f"{quote(state)} is not one of {', '.join(NAMES)}",
            )
    return np.array([_CODES[state] for state in states], np.int32), matches
