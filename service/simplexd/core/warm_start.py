"""Warm starts: converting an earlier basis to a starting basis for a problem.

The problem may have gained or lost rows and columns since that basis was found.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, get_args

import numpy as np

from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, BASIC
from simplexd.model.errors import InvalidOptionError, quote
from simplexd.model.options import StartingBasis
from simplexd.model.problem import Indices, Problem
from simplexd.model.result import Basis, BasisState
from simplexd.native.memory import Storage

STATE_NAMES = get_args(BasisState)  # in the order of their codes
STATE_CODES = {name: code for code, name in enumerate(STATE_NAMES)}


def starting_states(
    problem: Problem, basis: Basis | StartingBasis, warnings: list[str]
) -> Solution:
    """Convert a caller's basis to a starting solution for the problem.

    A variable that the basis omits starts at a bound, and a row that it omits starts basic. A note
    is added to `warnings` if the basis does not list exactly the problem's variables and rows, or
    if it has the wrong number of basic entries.
    """
    variables, constraints = basis.variables, basis.constraints
    if isinstance(basis, Basis):
        variables = _keyed(variables, basis.variable_names, problem.variable_names)
        constraints = _keyed(constraints, basis.constraint_names, problem.constraint_names)
    start = Solution(problem.rows, problem.columns)
    columns, columns_match = _codes(variables, start.columns, problem.variable_name, AT_LOWER)
    rows, rows_match = _codes(constraints, start.rows, problem.constraint_name, BASIC)
    start.set_states(columns, rows)
    basic_count = start.count_basic()
    if not (columns_match and rows_match):
        warnings.append(
            "The starting basis was repaired, as it has other variables or rows than the model: "
            "new variables start at a bound, new rows are basic, and the rest were dropped."
        )
    elif basic_count != start.rows:
        warnings.append(
            f"The starting basis was repaired, as {basic_count} of its entries are basic "
            f"and the model needs {problem.rows}."
        )
    return start


def _keyed(states: Any, names: tuple[str, ...] | None, new_names: tuple[str, ...] | None) -> Any:
    """Key a list of basis states by name, if it cannot be matched to a model by position.

    `names` are the row or column names that the states were saved with, and `new_names` are those
    of the model to be solved. If both are given and they differ, return a dict from `names` to the
    states. Otherwise return `states` unchanged.
    """
    if names is None or new_names is None or names == new_names:
        return states
    return dict(zip(names, states, strict=False))


def _codes(
    given: Any, size: int, name_of: Callable[[int], str], missing: int
) -> tuple[Indices, bool]:
    """Convert the basis states of the columns, or of the rows, from strings to integer codes.

    `given` holds strings such as "basic", either in a list or in a dict keyed by name. `size` is
    the number of columns or rows, and `name_of(index)` returns the name of each. A column or row
    that `given` omits gets the code `missing`.

    Return the array of codes and a flag. The flag is True if `given` has exactly one state for each
    column or row, and no extra ones.
    """
    matches = len(given) == size
    if isinstance(given, dict):
        names = [name_of(index) for index in range(size)]
        matches = matches and all(name in given for name in names)
        given = [given.get(name, STATE_NAMES[missing]) for name in names]
    listed = given.tolist() if isinstance(given, np.ndarray) else list(given)
    codes = np.empty(size, np.int32)
    owner = Storage()
    states = owner.borrow_integers(codes)
    try:
        for place in range(size):
            states[place] = STATE_CODES[listed[place]] if place < len(listed) else missing
    except KeyError as error:  # a result's basis that was edited, and so never validated
        message = f"{quote(error.args[0])} is not one of {', '.join(STATE_NAMES)}"
        raise InvalidOptionError.at("options.basis", message) from None
    return codes, matches


def start_at(states: Indices, columns: int) -> Solution:
    """Build a starting solution from an array of basis states.

    The first `columns` entries of `states` belong to the columns, and the rest to the rows.
    """
    start = Solution(len(states) - columns, columns)
    start.set_states(states[:columns], states[columns:])
    return start


def carried_basis(basis: Solution, old_columns: Indices, old_rows: Indices) -> Solution:
    """Convert a basis from before a problem was edited to a starting basis for the edited problem.

    For each column of the edited problem, `old_columns` gives its index before the edit, or -1 if
    the column is new. `old_rows` does the same for the rows. A new column starts at a bound, and a
    new row starts basic.
    """
    states, columns = basis.states(), basis.columns
    of_columns = np.append(states[:columns], np.int32(AT_LOWER))[old_columns]
    of_rows = np.append(states[columns:], np.int32(BASIC))[old_rows]
    return start_at(np.concatenate([of_columns, of_rows]), len(old_columns))
