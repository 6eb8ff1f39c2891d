"""Matrix scaling: row and column factors that bring the entries near 1.

Each geometric-mean pass divides every row, and then every column, by the geometric mean of its
smallest and largest magnitudes. A final pass scales each column so that its largest entry is about
1. All factors are powers of two, so scaling and unscaling cause no rounding error.
"""

from __future__ import annotations

from math import inf, sqrt

import cython

from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.arithmetic import binary_exponent, one_if, power_of_two
from simplexd.native.memory import Integers, Storage
from simplexd.native.work import WorkMeter

WORTHWHILE_GAIN = 0.8  # a pass must shrink the spread of the entries to this share, or be the last
TAME_SPREAD = 16.0  # entries within this factor of each other, and near 1, need no geometric pass
# An entry further below the largest of its row or column than this is taken for round-off in the
# caller's data, and pulls on the geometric mean no harder than one at this distance.
WIDEST_SPREAD = 1e10
# Inherited factors serve while each column's largest entry stays within this factor of 1.
LARGEST_STRAY = 1024.0
LARGEST_FACTOR = 1e30  # so that no product of factors and data overflows


def nearest_power_of_two(number: float) -> float:
    """Return the power of two that is nearest to `number` on a logarithmic scale.

    The number is first clamped to between 1 / LARGEST_FACTOR and LARGEST_FACTOR.
    """
    bounded = min(max(number, 1.0 / LARGEST_FACTOR), LARGEST_FACTOR)
    return power_of_two(binary_exponent(sqrt(2.0) * bounded))


class Scaling(Storage):
    """The row and column scale factors of a matrix, all 1 until `compute` is called.

    Entry (i, j) is to be multiplied by row[i] * column[j].
    """

    @cython.annotation_typing(True)
    def __init__(self, matrix: ColumnMatrix, meter: WorkMeter) -> None:
        self.matrix = matrix
        self.meter = meter
        self.fitted_factors = 0  # that were fitted in since all the factors were computed
        self.row = self.unset_doubles(matrix.rows)
        self.column = self.unset_doubles(matrix.columns)
        self.smallest = self.unset_doubles(matrix.rows)
        self.largest = self.unset_doubles(matrix.rows)
        for row in range(matrix.rows):
            self.row[row] = 1.0
        for column in range(matrix.columns):
            self.column[column] = 1.0

    def compute(self, most_passes: int) -> int:
        """Compute the scale factors, with at most `most_passes` geometric-mean passes.

        A matrix whose entries are already near 1 keeps factors of 1.
        """
        smallest = 1.0
        largest = 1.0
        for entry in range(self.matrix.entries):
            size = abs(self.matrix.value[entry])
            smallest = min(smallest, size)
            largest = max(largest, size)
        if largest <= TAME_SPREAD * smallest:
            return 0
        spread = inf
        for _ in range(most_passes):
            self.meter.spend(self.matrix.entries)
            self._balance_rows()
            self.meter.spend(self.matrix.entries)
            previous = spread
            spread = self._balance_columns()
            if spread > WORTHWHILE_GAIN * previous:
                break
        for row in range(self.matrix.rows):
            self.row[row] = nearest_power_of_two(self.row[row])
        for column in range(self.matrix.columns):
            self._equilibrate(column)
        return self.meter.spend(self.matrix.entries)

    def inherit(self, old: Scaling, old_column: Integers, old_row: Integers) -> bool:
        """Reuse the scale factors from before a matrix was edited, and scale only what is new.

        `old` is the earlier matrix's scaling. `old_column` gives each column's index in the earlier
        matrix, or -1 if the column is new. `old_row` does the same for the rows.

        Return False if the matrix should be scaled afresh, and otherwise True. Fresh scaling is
        needed if some column's largest scaled entry is far from 1. It is also needed after many
        edits: when the number of rows and columns added since the last fresh scaling exceeds the
        number now in the matrix.
        """
        new_rows = 0
        for row in range(self.matrix.rows):
            self.row[row] = old.row[old_row[row]] if old_row[row] >= 0 else 0.0
            new_rows += one_if(old_row[row] < 0)
        self.fitted_factors = old.fitted_factors + new_rows
        for column in range(self.matrix.columns):
            if old_column[column] >= 0:
                self.column[column] = old.column[old_column[column]]
            else:
                self._equilibrate(column)
                self.fitted_factors += 1
        if new_rows > 0:
            self._find_row_extremes()
            for row in range(self.matrix.rows):
                if old_row[row] < 0:
                    balance = _balancing_factor(self.smallest[row], self.largest[row])
                    self.row[row] = nearest_power_of_two(balance)
        for column in range(self.matrix.columns):
            size = self._largest_in(column) * self.column[column]
            if size > LARGEST_STRAY or 0.0 < size * LARGEST_STRAY < 1.0:
                return False
        return self.fitted_factors <= self.matrix.rows + self.matrix.columns

    def _balance_rows(self) -> None:
        """Set each row's scale factor to 1 / sqrt(smallest * largest).

        Here smallest and largest are the extreme magnitudes among the row's entries, after the
        column scale factors are applied.
        """
        self._find_row_extremes()
        for row in range(self.matrix.rows):
            self.row[row] = _balancing_factor(self.smallest[row], self.largest[row])

    def _find_row_extremes(self) -> None:
        for row in range(self.matrix.rows):
            self.smallest[row] = inf
            self.largest[row] = 0.0
        for column in range(self.matrix.columns):
            factor = self.column[column]
            for entry in range(self.matrix.start[column], self.matrix.start[column + 1]):
                row = self.matrix.index[entry]
                size = abs(self.matrix.value[entry]) * factor
                self.smallest[row] = min(self.smallest[row], size)
                self.largest[row] = max(self.largest[row], size)

    def _balance_columns(self) -> float:
        """Set each column's scale factor to 1 / sqrt(smallest * largest).

        Here smallest and largest are the extreme magnitudes among the column's entries, after the
        row scale factors are applied. Return the average of sqrt(largest / smallest) over the
        columns, which measures how badly scaled the matrix still is.
        """
        total = 0.0
        for column in range(self.matrix.columns):
            smallest = inf
            largest = 0.0
            for entry in range(self.matrix.start[column], self.matrix.start[column + 1]):
                size = abs(self.matrix.value[entry]) * self.row[self.matrix.index[entry]]
                smallest = min(smallest, size)
                largest = max(largest, size)
            self.column[column] = _balancing_factor(smallest, largest)
            total += largest * self.column[column]
        return total / self.matrix.columns

    def _equilibrate(self, column: int) -> None:
        """Give a column the power of two that brings its largest entry nearest 1."""
        largest = self._largest_in(column)
        self.column[column] = nearest_power_of_two(1.0 / largest) if largest > 0.0 else 1.0

    def _largest_in(self, column: int) -> float:
        """The size of a column's largest entry, once the rows are scaled."""
        largest = 0.0
        for entry in range(self.matrix.start[column], self.matrix.start[column + 1]):
            size = abs(self.matrix.value[entry]) * self.row[self.matrix.index[entry]]
            largest = max(largest, size)
        return largest


def _balancing_factor(smallest: float, largest: float) -> float:
    """Return 1 over the geometric mean of a row's or column's smallest and largest magnitudes.

    A row or column whose entries are all negligible gets 1.
    """
    if largest < 1.0 / LARGEST_FACTOR:
        return 1.0
    return 1.0 / sqrt(max(smallest, largest / WIDEST_SPREAD) * largest)
