"""Building a Problem from matrix entries given in any order, which is every reader's last step.

This module is compiled, because on a small model the NumPy calls for the same work would cost more
than the solve. For the same reason, the module checks the data while copying it, so that valid data
can skip the validation that Problem normally runs.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import Any

import numpy as np

from simplexd.linalg.triplets import Triplets
from simplexd.model.problem import INFINITE, Floats, Problem
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Integers, Storage

Side = Sequence[float | None] | Floats

NO_BOUND = INFINITE  # as a C number
SUSPECT_SPREAD = 1e10  # past this, the smallest coefficients drown in the round-off of the largest


class Assembly(Storage):
    """Collects matrix entries in any order, and builds a Problem with a column-wise matrix.

    The caller must keep the indices in range. Repeated entries are summed, and zeros are dropped.
    """

    def __init__(self) -> None:
        self.entries = Triplets()
        self.is_valid = True

    def count(self) -> int:
        return self.entries.count

    def add(self, row: int, column: int, value: float) -> None:
        if value != 0.0:
            if self.entries.count == self.entries.capacity:
                self.entries.reserve(32)
            self.entries.append(row, column, value)

    def add_dense(self, first_row: int, rows: list[list[float]]) -> None:
        for row in range(len(rows)):
            values = rows[row]
            for column in range(len(values)):
                self.add(first_row + row, column, values[column])

    def add_dense_array(self, first_row: int, array: Floats) -> None:
        """Add the nonzeros of a dense array, whose first row becomes row `first_row`.

        They are added column by column, so that they need no sorting.
        """
        height = array.shape[0]
        width = array.shape[1]
        values = self.borrow_doubles(np.ascontiguousarray(array.T).reshape(-1))
        self.entries.reserve(int(np.count_nonzero(array)))
        for column in range(width):
            for row in range(height):
                self.add(first_row + row, column, values[column * height + row])

    def add_lists(
        self, first_row: int, rows: list[int], columns: list[int], values: list[float]
    ) -> None:
        for entry in range(len(values)):
            self.add(first_row + rows[entry], columns[entry], values[entry])

    def add_arrays(self, rows: Any, columns: Any, values: Floats) -> None:
        """Add matrix entries given as parallel arrays of rows, columns and values."""
        row_of = self.borrow_integers(np.ascontiguousarray(rows, np.int32))
        column_of = self.borrow_integers(np.ascontiguousarray(columns, np.int32))
        value_of = self.borrow_doubles(np.ascontiguousarray(values))
        self.entries.reserve(len(values))
        for entry in range(len(values)):
            self.add(row_of[entry], column_of[entry], value_of[entry])

    def problem(
        self,
        cost: Sequence[float] | Floats,
        bounds: tuple[Side, Side],
        row_bounds: tuple[Side, Side],
        warnings: list[str],
        **fields: Any,
    ) -> Problem:
        """Build the Problem from the collected entries and the given costs and bounds.

        Each pair of bounds is (lower, upper), and None in either means no bound. `fields` are the
        Problem's other fields, such as its sense, offset and names.
        """
        fields["cost"] = self._vector(cost, 0.0)
        fields["lower"] = self._vector(bounds[0], -inf)
        fields["upper"] = self._vector(bounds[1], inf)
        fields["row_lower"] = self._vector(row_bounds[0], -inf)
        fields["row_upper"] = self._vector(row_bounds[1], inf)
        self._sort(len(row_bounds[0]), len(cost), fields)
        self._note_spread(warnings)
        fields["warnings"] = tuple(warnings)
        if self.is_valid and abs(fields["offset"]) < inf:
            return Problem.already_checked(fields)
        return Problem(**fields)  # which raises, and names the place

    def _vector(self, given: Side, absent: float) -> Floats:
        """Copy a vector of costs or of bounds, `given`, into a new array of floats, and return it.

        `absent` is the value that replaces each None. It must be 0 for costs, -inf for lower bounds
        and +inf for upper bounds. A lower bound of -1e20 or less also becomes -inf, and an upper
        bound of 1e20 or more becomes +inf.

        An invalid value raises no error here, but sets `self.is_valid` to False. The invalid values
        are NaN, an infinite cost, and a bound that is infinite in the wrong direction.
        """
        is_array = isinstance(given, np.ndarray)
        array = np.array(given, np.float64) if is_array else np.empty(len(given))
        target = self.borrow_doubles(array)
        for index in range(len(given)):
            if is_array:
                value = target[index]
            else:
                item = given[index]
                value = absent if item is None else item
            if not abs(value) < (NO_BOUND if absent else inf):
                if value * absent > 0.0:
                    value = absent
                else:
                    self.is_valid = False
            target[index] = value
        return array

    def _sort(self, rows: int, columns: int, fields: dict[str, Any]) -> None:
        """Build the compressed sparse column (CSC) arrays of the matrix from the collected entries.

        Entries with the same row and column are summed. The arrays are stored in `fields`, under
        the keys "column_start", "row_index" and "coefficients".
        """
        # A counting sort by row, followed by one by column, puts repeated entries side by side.
        count = self.entries.count
        if not self._is_in_column_order():
            self._sort_by(self.entries.row, rows)
            self._sort_by(self.entries.column, columns)
        row = self.entries.row
        column = self.entries.column
        value = self.entries.value
        kept = 0
        entry = 0
        while entry < count:
            row[kept] = row[entry]
            column[kept] = column[entry]
            value[kept] = value[entry]
            entry += 1
            while entry < count and row[entry] == row[kept] and column[entry] == column[kept]:
                value[kept] += value[entry]
                entry += 1
            kept += one_if(value[kept] != 0.0)
        self.entries.count = kept
        fields["column_start"] = np.zeros(columns + 1, np.int32)
        fields["row_index"] = np.empty(kept, np.int32)
        fields["coefficients"] = np.empty(kept)
        start = self.borrow_integers(fields["column_start"])
        row_index = self.borrow_integers(fields["row_index"])
        coefficients = self.borrow_doubles(fields["coefficients"])
        for entry in range(kept):
            start[column[entry] + 1] += 1
            row_index[entry] = row[entry]
            coefficients[entry] = value[entry]
        for place in range(columns):
            start[place + 1] += start[place]

    def _is_in_column_order(self) -> bool:
        row = self.entries.row
        column = self.entries.column
        for entry in range(1, self.entries.count):
            step = column[entry] - column[entry - 1]
            if step < 0 or (step == 0 and row[entry] < row[entry - 1]):
                return False
        return True

    def _sort_by(self, key: Integers, size: int) -> None:
        unsorted = self.entries
        ordered = Triplets()
        place = ordered.integers(size + 1)
        descents = 0
        for entry in range(unsorted.count):
            place[key[entry] + 1] += 1
            descents += one_if(entry > 0 and key[entry] < key[entry - 1])
        if descents == 0:
            return
        for line in range(size):
            place[line + 1] += place[line]
        ordered.reserve(unsorted.count)
        ordered.count = unsorted.count
        for entry in range(unsorted.count):
            target = place[key[entry]]
            place[key[entry]] = target + 1
            ordered.row[target] = unsorted.row[entry]
            ordered.column[target] = unsorted.column[entry]
            ordered.value[target] = unsorted.value[entry]
        self.entries = ordered

    def _note_spread(self, warnings: list[str]) -> None:
        smallest = inf
        largest = 0.0
        for entry in range(self.entries.count):
            size = abs(self.entries.value[entry])
            smallest = min(smallest, size)
            largest = max(largest, size)
            if not size < inf:
                self.is_valid = False
        if largest > SUSPECT_SPREAD * smallest:
            warnings.append(
                f"The coefficients span more than ten orders of magnitude, from {smallest:.3g} "
                f"to {largest:.3g}; check their units, and that the smallest are not round-off."
            )
