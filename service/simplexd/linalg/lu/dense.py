"""Dense Gaussian elimination, which finishes an LU factorisation once fill leaves few zeros."""

from __future__ import annotations

from simplexd.linalg.lu.pivots import Pivots
from simplexd.linalg.thresholds import NEGLIGIBLE
from simplexd.native.memory import Storage
from simplexd.native.work import WorkMeter

# The work of updating one entry, which without an index to follow runs on vector instructions.
DENSE_ENTRY_WORK = 0.25


class DenseBlock(Storage):
    """The active submatrix of a factorisation, as a dense array stored by column.

    It has `height` rows and `width` columns; `row` and `column` give their numbers in the basis.
    """

    def __init__(self, height: int) -> None:
        self.height = height
        self.width = 0
        self.row = self.unset_integers(height)
        self.column = self.unset_integers(height)
        self.value = self.doubles(height * height)

    def eliminate(self, pivots: Pivots, meter: WorkMeter) -> int:
        """Factorise the block with partial pivoting, appending the results to `pivots`.

        Each pivot row is swapped with the last unpivoted row, so that the unpivoted rows stay
        contiguous at the top. A column with no usable pivot is skipped.
        """
        value = self.value
        active = self.height
        for column in range(self.width):
            meter.spend(DENSE_ENTRY_WORK * active * (self.width - column))
            first = column * self.height
            best = 0
            for row in range(1, active):
                if abs(value[first + row]) > abs(value[first + best]):
                    best = row
            pivot = value[first + best]
            if abs(pivot) < pivots.smallest:
                continue
            active -= 1
            pivot_row = self.row[best]
            self.row[best] = self.row[active]
            value[first + best] = value[first + active]
            pivots.append(pivot_row, self.column[column], pivot)
            for row in range(active):
                if abs(value[first + row]) > NEGLIGIBLE:
                    value[first + row] /= pivot
                    pivots.lower.append(self.row[row], self.column[column], value[first + row])
                else:
                    value[first + row] = 0.0
            for later in range(column + 1, self.width):
                target = later * self.height
                factor = value[target + best]
                value[target + best] = value[target + active]
                if abs(factor) > NEGLIGIBLE:
                    pivots.upper.append(pivot_row, self.column[later], factor)
                    for row in range(active):
                        value[target + row] -= factor * value[first + row]
        return 0
