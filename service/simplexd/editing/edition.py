"""`Edition`, an immutable version of an editable model, and the edits that make new versions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from simplexd.core.products import part_of
from simplexd.editing.axis import Axis, Mask
from simplexd.editing.splice import spliced_matrix
from simplexd.model.problem import Floats, Indices, Problem

# What a new column or row starts with.
_NEW_COLUMN = {"cost": 0.0, "lower": 0.0, "upper": np.inf}
_NEW_ROW = {"row_lower": -np.inf, "row_upper": np.inf}


@dataclass(slots=True, eq=False)
class Edition:
    """One immutable version of a model: its problem, and the identities of its columns and rows.

    The identities are integer keys, by which a column or row can be found in another version. Since
    a version is never modified, nothing has to be undone after an edit that is refused or only
    temporary. The methods do not check their arguments: indices must be in range, and numbers must
    be valid for their fields.
    """

    problem: Problem
    columns: Axis
    rows: Axis

    @classmethod
    def first(cls, problem: Problem) -> Edition:
        return cls(problem, Axis.of(problem, "variable"), Axis.of(problem, "constraint"))

    def has_matrix_of(self, other: Edition) -> bool:
        """Whether two versions of a model share the same matrix, columns and rows.

        If so, they differ at most in costs, bounds, and single fields such as the sense or offset.
        """
        return (
            self.problem.coefficients is other.problem.coefficients
            and self.columns is other.columns
            and self.rows is other.rows
        )

    def places_in(self, other: Edition) -> tuple[Indices, Indices]:
        """Find where this model's columns and rows are in `other`, another version of the model.

        Return two arrays of indices into `other`: one for the columns and one for the rows. An
        index of -1 means that `other` lacks that column or row.
        """
        return self.columns.places_in(other.columns), self.rows.places_in(other.rows)

    def with_fields(self, fields: dict[str, Any]) -> Edition:
        """Return a copy of the model in which some attributes of its `Problem` are replaced.

        `fields` maps attribute names, such as "cost", to new values. The numbers of rows and
        columns must stay the same.
        """
        return Edition(self.problem.already_changed(fields), self.columns, self.rows)

    def with_values(self, places: Any, **values: Any) -> Edition:
        """Return a copy in which some entries of the problem's vectors are replaced.

        Each keyword names a vector, such as `cost`, and gives its new values at the indices
        `places`.
        """
        for name, given in values.items():
            values[name] = getattr(self.problem, name).copy()
            values[name][places] = given
        return self.with_fields(values)

    def with_entries(
        self, rows: Indices, columns: Indices, values: Floats, adds_up: bool = False
    ) -> Edition:
        """Return a copy with these matrix coefficients set.

        Repeated entries are summed if `adds_up`, and otherwise the last one counts.
        """
        if len(values) == 0:
            return self
        return self.with_fields(spliced_matrix(self.problem, rows, columns, values, adds_up))

    def extended(
        self, variables: Sequence[str | None], constraints: Sequence[str | None]
    ) -> Edition:
        """Return a copy of the model with new, empty columns and rows appended.

        `variables` and `constraints` list their names, with None for a default name. A new column
        has zero cost and the bounds [0, inf). A new row has no bounds.
        """
        if not (variables or constraints):
            return self
        problem, fields = self.problem, {}
        column_values = _NEW_COLUMN | {"column_start": problem.nonzeros}
        for count, values in ((len(variables), column_values), (len(constraints), _NEW_ROW)):
            for name, value in values.items() if count else ():
                old = getattr(problem, name)
                fields[name] = longer = np.empty(len(old) + count, old.dtype)
                longer[: len(old)], longer[len(old) :] = old, value
        columns, rows = self.columns.extended(variables), self.rows.extended(constraints)
        return _edition(problem.already_changed(fields), columns, rows)

    def only(self, is_kept_column: Mask, is_kept_row: Mask) -> Edition:
        """Return a copy with only the columns and rows that the masks keep."""
        columns, rows = self.columns.only(is_kept_column), self.rows.only(is_kept_row)
        if columns is self.columns and rows is self.rows:
            return self
        return _edition(part_of(self.problem, is_kept_row, is_kept_column), columns, rows)


def _edition(problem: Problem, columns: Axis, rows: Axis) -> Edition:
    """Build an `Edition` (an immutable version of a model) from a problem and its two name lists.

    The problem is given the names in `columns` and `rows`. A problem must have names for both or
    for neither. So if only one list has names, the other is given its defaults, such as c1, c2, ...
    """
    if columns.names is not None or rows.names is not None:
        columns, rows = columns.named(), rows.named()
    names = {"variable_names": columns.names, "constraint_names": rows.names}
    return Edition(problem.already_changed(names), columns, rows)
