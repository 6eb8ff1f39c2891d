"""Computing rows of the tableau (PRICE) from a row-wise copy of the columns that can enter.

A row of the tableau is a combination of the rows of the matrix, with few terms when the row of the
basis inverse is sparse. The tableau entries of basic and fixed variables are not needed, so their
columns are removed from the copy. The location of each matrix entry in the copy is recorded, so
removing a column takes time proportional only to its number of entries.
"""

from __future__ import annotations

import cython

from simplexd.linalg.thresholds import NEGLIGIBLE
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Doubles, Storage
from simplexd.native.work import WorkMeter
from simplexd.simplex.state.scaled_program import ScaledProgram

# Listing the touched variables pays when fewer entries than this share of them are read.
LISTING_SHARE = 0.5


class RowwiseMatrix(Storage):
    """A row-wise copy of the columns that can enter the basis, for computing tableau rows (PRICE).

    The copy starts empty. Call the method `match` to fill it with the columns that can enter.
    """

    @cython.annotation_typing(True)
    def __init__(self, scaled: ScaledProgram, meter: WorkMeter) -> None:
        matrix = scaled.matrix
        self.matrix = matrix
        self.meter = meter
        self.work = 0.0  # of PRICE so far
        self.is_laid_out = False
        self.included = self.integers(matrix.columns)
        self.start = self.unset_integers(matrix.rows)
        self.end = self.integers(matrix.rows)
        self.variable = self.unset_integers(matrix.entries)
        self.value = self.unset_doubles(matrix.entries)
        self.source = self.unset_integers(matrix.entries)  # the entry of `matrix` stored here
        self.place = self.unset_integers(matrix.entries)  # where an entry of `matrix` is stored
        self.total = self.doubles(matrix.columns)

    def _lay_out(self) -> None:
        """Set aside space for each row in this row-wise copy of the constraint matrix.

        Each row gets enough room for all of its nonzeros, but no entries are copied in yet.
        """
        for entry in range(self.matrix.entries):
            self.end[self.matrix.index[entry]] += 1
        used = 0
        for row in range(self.matrix.rows):
            self.start[row] = used
            used += self.end[row]
            self.end[row] = self.start[row]
        self.is_laid_out = True

    def match(self, direction: Doubles) -> int:
        """Add and remove columns, so that this row-wise copy holds just those that can enter.

        Variable j can enter the basis if direction[j] is not zero. The return value is always 0.
        """
        if not self.is_laid_out:
            self._lay_out()
        for variable in range(self.matrix.columns):
            if self.included[variable] != one_if(direction[variable] != 0.0):
                if self.included[variable]:
                    self.remove(variable)
                else:
                    self.add(variable)
                self.meter.spend(self.matrix.start[variable + 1] - self.matrix.start[variable])
        return 0

    def add(self, variable: int) -> None:
        """Add a variable's column to this row-wise copy of the matrix."""
        self.included[variable] = 1
        for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            row = self.matrix.index[entry]
            place = self.end[row]
            self.end[row] = place + 1
            self.variable[place] = variable
            self.value[place] = self.matrix.value[entry]
            self.source[place] = entry
            self.place[entry] = place

    def remove(self, variable: int) -> None:
        """Remove a variable's column from this row-wise copy of the matrix."""
        self.included[variable] = 0
        for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            row = self.matrix.index[entry]
            place = self.place[entry]
            last = self.end[row] - 1
            self.end[row] = last
            self.variable[place] = self.variable[last]
            self.value[place] = self.value[last]
            self.source[place] = self.source[last]
            self.place[self.source[last]] = place

    def price(self, weights: SparseVector, result: SparseVector) -> None:
        """Set `result` to the sum of the matrix rows, each multiplied by its entry in `weights`.

        This is the PRICE operation of the simplex method. `result` is indexed by variable.
        """
        entries = 0
        for term in range(weights.count):
            entries += self.end[weights.index[term]] - self.start[weights.index[term]]
        if entries < LISTING_SHARE * self.matrix.columns:
            self._price_sparse(weights, result)
        else:
            self._price_dense(weights, result)
        work = entries + min(2.0 * entries, self.matrix.columns)
        self.work += work
        self.meter.count(work)

    def _price_sparse(self, weights: SparseVector, result: SparseVector) -> None:
        """Set `result` to the sum of the matrix rows times `weights`, when the result is sparse.

        The index of each nonzero is recorded as the sum is formed, which avoids a scan of all the
        variables.
        """
        total = self.total
        negligible = NEGLIGIBLE
        listed = 0
        for term in range(weights.count):
            row = weights.index[term]
            weight = weights.value[term]
            for place in range(self.start[row], self.end[row]):
                variable = self.variable[place]
                before = total[variable]
                total[variable] = before + weight * self.value[place]
                result.index[listed] = variable
                listed += one_if(before == 0.0)
        # A sum that passed through zero is listed twice, but reads as zero the second time.
        count = 0
        for entry in range(listed):
            variable = result.index[entry]
            value = total[variable]
            total[variable] = 0.0
            result.index[count] = variable
            result.value[count] = value
            count += one_if(abs(value) > negligible)
        result.count = count

    def _price_dense(self, weights: SparseVector, result: SparseVector) -> None:
        """Set `result` to the sum of the matrix rows times `weights`, when the result is dense.

        The sum is formed in a dense array, which is then scanned for nonzeros.
        """
        total = self.total
        negligible = NEGLIGIBLE
        for term in range(weights.count):
            row = weights.index[term]
            weight = weights.value[term]
            for place in range(self.start[row], self.end[row]):
                total[self.variable[place]] += weight * self.value[place]
        count = 0
        for variable in range(self.matrix.columns):
            value = total[variable]
            total[variable] = 0.0
            result.index[count] = variable
            result.value[count] = value
            count += one_if(abs(value) > negligible)
        result.count = count
