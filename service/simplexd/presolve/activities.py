"""Row activity bounds: the least and the most that each row can be, given its variables' bounds."""

from __future__ import annotations

from math import inf

import cython

from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage
from simplexd.presolve.packed_matrix import PackedMatrix
from simplexd.presolve.round_off import at_most

# A row longer than this is measured at most once a sweep, or presolve could take quadratic time.
LONG_ROW = 64


class Activities(Storage):
    """The minimum and maximum activity of each row, computed on demand and cached.

    `least` and `most` are the sums of the finite terms of each row's minimum and maximum, and
    `least_infinite` and `most_infinite` count the infinite terms. `least_size` and `most_size` are
    the sums of the finite terms' magnitudes, from which the round-off is estimated.
    """

    @cython.annotation_typing(True)
    def __init__(self, rows: PackedMatrix, columns: PackedMatrix) -> None:
        self.rows = rows
        self.columns = columns
        self.least = self.unset_doubles(rows.count)
        self.most = self.unset_doubles(rows.count)
        self.least_size = self.unset_doubles(rows.count)
        self.most_size = self.unset_doubles(rows.count)
        self.least_infinite = self.unset_integers(rows.count)
        self.most_infinite = self.unset_integers(rows.count)
        self.is_known = self.integers(rows.count)
        self.measured_in = self.integers(rows.count)
        self.sweep = 1

    def measure(self, row: int) -> bool:
        """Update a row's cached minimum and maximum activity. Return whether they are now current.

        A long row is recomputed at most once each time a presolve rule passes over the model. If it
        changes again during that pass, this returns False.
        """
        if self.is_known[row]:
            return True
        if self.rows.length[row] > LONG_ROW and self.measured_in[row] == self.sweep:
            return False
        least = most = least_size = most_size = 0.0
        least_infinite = most_infinite = 0
        first = self.rows.start[row]
        for entry in range(first, first + self.rows.length[row]):
            column = self.rows.index[entry]
            at_lower = self.rows.value[entry] * self.columns.lower[column]
            at_upper = self.rows.value[entry] * self.columns.upper[column]
            low = min(at_lower, at_upper)
            high = max(at_lower, at_upper)
            least_infinite += one_if(low == -inf)
            most_infinite += one_if(high == inf)
            low = low if low > -inf else 0.0
            high = high if high < inf else 0.0
            least += low
            most += high
            least_size += abs(low)
            most_size += abs(high)
        self.least[row] = least
        self.most[row] = most
        self.least_size[row] = least_size
        self.most_size[row] = most_size
        self.least_infinite[row] = least_infinite
        self.most_infinite[row] = most_infinite
        self.is_known[row] = 1
        self.measured_in[row] = self.sweep
        return True

    def implies_bound(
        self, row: int, column: int, coefficient: float, is_upper: bool, lower: float, upper: float
    ) -> bool:
        """Whether the constraint lower <= row activity <= upper makes a variable's bound redundant.

        The variable is `column`, and `coefficient` is its coefficient in `row`. Its upper bound is
        tested if `is_upper`, and otherwise its lower bound. The bound is redundant if the
        constraint and the bounds of the row's other variables already enforce it.

        Call `measure(row)` first, to update the row's cached minimum and maximum activity.
        """
        # The column's term is at most `upper` minus the minimum of the other terms, and at least
        # `lower` minus their maximum.
        own = coefficient * (self.columns.upper[column] if is_upper else self.columns.lower[column])
        far = coefficient * (self.columns.lower[column] if is_upper else self.columns.upper[column])
        far_infinite = one_if(abs(far) == inf)
        far = 0.0 if far_infinite else far
        if (coefficient > 0.0) == is_upper:
            return self.least_infinite[row] == far_infinite and at_most(
                upper - (self.least[row] - far), own, self.least_size[row]
            )
        return self.most_infinite[row] == far_infinite and at_most(
            own, lower - (self.most[row] - far), self.most_size[row]
        )
