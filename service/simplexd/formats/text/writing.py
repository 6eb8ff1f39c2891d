"""Helpers that the writers of model files share.

They make names valid for a format, format numbers without loss of precision, and iterate over the
constraint matrix by rows.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from simplexd.model.problem import Problem

LONGEST_NAME = 200  # other readers stop at 255 characters


def number_text(value: float) -> str:
    """The shortest text that reads back as the same double."""
    return repr(value + 0.0).removesuffix(".0")


def comment_text(text: str) -> str:
    """Quote text as a one-line ASCII JSON string, so that it is safe inside a file's comment."""
    return json.dumps(text)


def rows_of(problem: Problem) -> Iterator[zip[tuple[int, float]]]:
    """Yield the (column, coefficient) pairs of each row of the constraint matrix."""
    order = np.argsort(problem.row_index, kind="stable")
    columns = problem.entry_columns()[order].tolist()
    values = problem.coefficients[order].tolist()
    starts = np.searchsorted(problem.row_index[order], np.arange(problem.rows + 1)).tolist()
    for start, end in pairwise(starts):
        yield zip(columns[start:end], values[start:end], strict=True)


def mended_names(names: Sequence[str], mend: Callable[[str], str]) -> list[str]:
    """Return the names made valid for a file format by `mend`, with suffixes to keep them unique.

    Overlong names are cut short. A name that is already valid does not change.
    """
    safe = [mend(name[:LONGEST_NAME]) for name in names]
    taken = {name for name, mended in zip(names, safe, strict=True) if name == mended}
    for index, name in enumerate(names):
        if safe[index] != name:
            while safe[index] in taken:
                safe[index] += f"_{index + 1}"
            taken.add(safe[index])
    return safe


class SafeNames:
    """A problem's variable and constraint names, changed where needed to be valid in a file format.

    `mend` is the function that makes one name valid. The attribute `changes` has a line for each
    changed name, such as `variable a_b is "a b"`. These lines are meant as comments in the file.
    """

    def __init__(self, problem: Problem, mend: Callable[[str], str]) -> None:
        self.changes: list[str] = []
        self.variables = self._mended("variable", problem.all_variable_names(), mend)
        self.constraints = self._mended("constraint", problem.all_constraint_names(), mend)

    def _mended(self, kind: str, names: Sequence[str], mend: Callable[[str], str]) -> list[str]:
        safe = mended_names(names, mend)
        pairs = zip(names, safe, strict=True)
        self.changes += [f"{kind} {new} is {comment_text(old)}" for old, new in pairs if old != new]
        return safe
