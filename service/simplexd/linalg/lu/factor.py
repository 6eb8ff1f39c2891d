"""The LU factors of a basis B, with FTRAN, BTRAN and Forrest-Tomlin updates.

With rows and columns in pivot order, R L^-1 B = U, where R is a product of row transformations. A
factorisation gives L and U, with R = I. When a column a enters the basis, an update (Forrest and
Tomlin 1972) replaces a column of U by R L^-1 a, which is called the spike. It then moves that
column's pivot to the end, and clears the pivot's row with one more row transformation in R.

A pivot's index in pivot order is called its slot. The moved pivot takes a new slot, after all the
others. Its old slot is disabled by setting the stored reciprocal of its diagonal entry to zero, so
the entries that U still holds for that slot have no effect, and need not be found and deleted.
Callers see only rows and positions in the basis, whose numbers never change.

To update, first make two calls in either order: `ftran` of the entering column with `keep` true,
and `btran_unit` at the basis position that the column takes. Then call `update`.
"""

from __future__ import annotations

import cython

from simplexd.linalg.lu.bartels_golub import BartelsGolub
from simplexd.linalg.lu.markowitz import Markowitz
from simplexd.linalg.lu.pivots import Pivots
from simplexd.linalg.lu.row_etas import RowEtas
from simplexd.linalg.lu.singletons import Singletons
from simplexd.linalg.lu.substitution import Substitution
from simplexd.linalg.lu.triangle import Triangle
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.linalg.vector import SparseVector
from simplexd.native.bits import bit
from simplexd.native.memory import Integers, Storage
from simplexd.native.work import WorkMeter

DENSE_RESULT = 0.3  # expected density from which marking the nonzeros no longer pays
CHAINED_RESULT = 0.05  # expected density below which R is applied by columns
ROW_SPARE = 3  # room for spike entries that each row of U starts with

# The time of a factorisation, with the recomputing of values that follows it, per row, per entry
# of the factors and per entry of the matrix. The unit is the time of one entry in a solve.
COST_PER_ROW = 20.0
COST_PER_FACTOR_ENTRY = 15.0
COST_PER_MATRIX_ENTRY = 2.0
# A solve reaches a spike about this many times as often as another column.
SPIKE_HITS = 3.0
MOST_STABLE_UPDATES = 50  # Bartels-Golub is chosen for accuracy, so refactorise often


def update_limit(size: int) -> int:
    """Return the most updates allowed between factorisations of a basis with `size` rows.

    The growing cost of the updates nearly always triggers a refactorisation before this limit.
    """
    return min(4 * size + 4, 100 + size // 8, 2000)


def update_room(size: int, entries: int) -> int:
    """Return how many extra matrix entries to reserve for LU updates.

    The basis has `size` rows, and its freshly computed factors have `entries` entries.
    """
    return 2 * entries + 8 * size + min(20 * size, 2000)


class Factor(Storage):
    """The LU factors of a basis matrix B, used to solve B x = b (FTRAN) and B' y = c (BTRAN).

    The factors may be used only while the attribute `usable` is true. It becomes true after a
    successful factorisation, and false after a failed update.
    """

    @cython.annotation_typing(True)
    def __init__(self, matrix: ColumnMatrix, most_entries: int, meter: WorkMeter) -> None:
        """Allocate the storage for factorising bases made of columns of `matrix`.

        No such basis may have more than `most_entries` entries.
        """
        size = matrix.rows
        most_updates = update_limit(size)
        slots = size + most_updates
        self.matrix = matrix
        self.meter = meter
        self.size = size
        self.pivots = Pivots(size, slots)
        self.singletons = Singletons(matrix, most_entries, self.pivots)
        self.markowitz = Markowitz(matrix, self.pivots, meter)
        self.lower_columns = Triangle(size)
        self.lower_rows = Triangle(size)
        self.upper_columns = Triangle(slots)
        self.upper_rows = Triangle(slots)
        self.etas = RowEtas(size, most_updates)
        self.work = Substitution(slots)
        self.spike = SparseVector(slots)
        self.row_combination = SparseVector(slots)
        self.discarded = SparseVector(slots)
        self.is_stable = False  # whether the updates are Bartels and Golub's, by `stable`
        self.first_basic = self.unset_integers(size)  # the columns before any update
        self.ones = self.unset_doubles(size)
        for slot in range(size):
            self.ones[slot] = 1.0
        self.updates = 0
        self.usable = False
        self.factorise_cost = 0.0
        self.update_cost = 0.0

    def factorise(self, basic: Integers) -> bool:
        """Compute the LU factors of the basis whose k-th column is column basic[k] of the matrix.

        A negative basic[k] stands for a column of zeros.

        Return True on success, or False if the basis is singular. In that case `self.pivots`, the
        record of the elimination, shows which rows and basis positions were left without a pivot.
        """
        entries = 0
        for position in range(self.size):
            self.first_basic[position] = basic[position]
            if basic[position] >= 0:
                entries += self.matrix.start[basic[position] + 1]
                entries -= self.matrix.start[basic[position]]
        self.usable = False  # also if the meter stops the elimination
        self.pivots.clear()
        self.pivots.lower.reserve(entries)
        self.pivots.upper.reserve(entries)
        with cython.nogil:
            self.singletons.eliminate(basic)
        self.meter.spend(COST_PER_ROW * self.size + COST_PER_MATRIX_ENTRY * entries)
        self.markowitz.eliminate(basic, self.singletons, entries)
        self.usable = self.pivots.count == self.size
        if self.usable:
            self._store_factors()
        return self.usable

    def _store_factors(self) -> None:
        """Store L and U by row and by column in pivot order, and reset the updates."""
        size = self.size
        lower = self.pivots.lower
        upper = self.pivots.upper
        entries = lower.count
        entries += upper.count
        self.factorise_cost = (
            COST_PER_ROW * size
            + COST_PER_FACTOR_ENTRY * entries
            + COST_PER_MATRIX_ENTRY * self.matrix.entries
            + 2.0 * self.markowitz.work
        )
        self.update_cost = 0.0
        self.updates = 0
        growth = update_room(size, entries)
        self.lower_columns.reserve(lower.count)
        self.lower_rows.reserve(lower.count)
        self.upper_columns.reserve(upper.count + growth)
        self.upper_rows.reserve(3 * (upper.count + growth) + ROW_SPARE * size)
        self.etas.reset(growth)
        if self.is_stable:
            self.stable.reset(self.pivots.inverse, growth)
        with cython.nogil:
            lower.renumber(self.pivots.row_slot, self.pivots.column_slot)
            upper.renumber(self.pivots.row_slot, self.pivots.column_slot)
            self.lower_columns.fill(size, lower.count, lower.column, lower.row, lower.value, 0)
            self.lower_columns.note_occupied(size)
            self.lower_rows.fill(size, lower.count, lower.row, lower.column, lower.value, 0)
            self.upper_columns.fill(size, upper.count, upper.column, upper.row, upper.value, 0)
            self.upper_rows.fill(size, upper.count, upper.row, upper.column, upper.value, ROW_SPARE)

    def move_to(self, matrix: ColumnMatrix, most_entries: int) -> None:
        """Switch to another constraint matrix, keeping the current factors.

        The new matrix must have the same rows, and contain the columns of the basis unchanged. No
        basis drawn from it may have more than `most_entries` entries.
        """
        self.matrix = self.markowitz.matrix = matrix
        self.singletons = Singletons(matrix, most_entries, self.pivots)

    def use_stable_updates(self, wanted: bool) -> None:
        """Select Bartels-Golub updates if `wanted`, and otherwise Forrest-Tomlin updates.

        The factors are unusable until the next `factorise`.
        """
        self.is_stable = wanted
        if wanted:
            self.stable = BartelsGolub(self.upper_rows, self.size)
        self.usable = False

    def be_more_careful(self) -> None:
        """Raise the Markowitz threshold, so later factorisations favour stability over sparsity."""
        self.markowitz.raise_threshold()

    def discard(self) -> None:
        """Declare the factors unfit for use until the next factorisation."""
        self.usable = False

    def is_due(self) -> bool:
        """Whether to refactorise: the factors are unusable, or their updates cost too much.

        Each update slows the solves a little more. The average iteration is cheapest if we
        refactorise when the time lost to updates equals the time of one factorisation.
        """
        return not self.usable or self.update_cost > self.factorise_cost

    def load_column(self, column: int, multiplier: float) -> None:
        """Add a multiple of a column of the matrix to the right-hand side of the next `ftran`."""
        work = self.work.value
        marks = self.work.marks
        for entry in range(self.matrix.start[column], self.matrix.start[column + 1]):
            slot = self.pivots.row_slot[self.matrix.index[entry]]
            work[slot] += multiplier * self.matrix.value[entry]
            marks[slot >> 6] |= bit(slot)

    def load(self, vector: SparseVector) -> None:
        """Make `vector`, indexed by row, the right-hand side of the next `ftran`."""
        self.work.load(vector, self.pivots.row_slot)

    def ftran(self, result: SparseVector, keep: bool) -> None:
        """FTRAN: solve B x = b for the basis B, into `result` indexed by position in the basis.

        The right-hand side b is set beforehand by `load` or `load_column`. With `keep`, also save
        the intermediate vector from before the solve with U (the spike), which `update` needs.
        """
        if self.is_stable:
            self._ftran_stably(result, keep)
        else:
            self.account_for_solve(self.work, result, self.ftran_in(self.work, result, keep))

    def ftran_in(self, work: Substitution, result: SparseVector, keep: bool) -> int:
        """FTRAN: solve B x = b for the basis B, with b held in `work` and x written to `result`.

        With `keep`, also save the intermediate vector from before the solve with U, which `update`
        needs. Without `keep`, this may run in parallel with other solves, provided that `share` was
        called first.

        Return the work spent on applying the Forrest-Tomlin row etas, measured in entries read.
        """
        slots = self.size + self.updates
        work.dense = result.density > DENSE_RESULT
        work.forward_unit(self.lower_columns, self.size)
        if result.density < CHAINED_RESULT:
            eta_entries = self.etas.apply_by_columns(work)
        else:
            eta_entries = self.etas.apply_by_rows(work)
        if keep:
            work.list_nonzeros(self.pivots.inverse, slots, self.spike)
        work.backward(self.upper_columns, self.pivots.inverse, self.pivots.column, slots, result)
        return eta_entries

    def find_spike(self) -> None:
        """Do an FTRAN that stops before the solve with U, and save the result for `update`.

        The right-hand side is the entering column, set beforehand by `load_column`. The result,
        called the spike, is the column that the update puts into U.
        """
        slots = self.size + self.updates
        self.work.dense = False
        self.work.forward_unit(self.lower_columns, self.size)
        eta_entries = self.etas.apply_by_columns(self.work)
        self.work.list_nonzeros(self.pivots.inverse, slots, self.spike)
        self.work.clear(slots)
        self.meter.count(self.work.entries_read + eta_entries)
        self.work.entries_read = 0.0
        self.update_cost += eta_entries

    def share(self, result: SparseVector) -> None:
        """Prepare the factors so that an FTRAN into `result` can run on another thread.

        That thread must only read the factors. But if `result` is expected to be very sparse, the
        FTRAN needs the column-wise index of the Forrest-Tomlin row etas to be up to date. So this
        method updates that index in advance.
        """
        if result.density < CHAINED_RESULT:
            self.etas.extend_chains()

    def _ftran_stably(self, result: SparseVector, keep: bool) -> None:
        self.work.dense = True
        self.work.forward_unit(self.lower_columns, self.size)
        self.work.clear_marks(self.size)
        self.stable.apply_steps(self.work.value)
        if keep:
            self.work.list_nonzeros(self.ones, self.size, self.spike)
        self.stable.solve(self.work.value, self.pivots.column, result)
        self._account_for_stable_solve(result)

    def _btran_stably(self, partial: SparseVector, result: SparseVector) -> None:
        self.work.dense = True
        self.stable.solve_transposed(self.work.value, partial)
        self.stable.apply_steps_transposed(self.work.value)
        self.work.backward(self.lower_rows, self.ones, self.pivots.row, self.size, result)
        self._account_for_stable_solve(result)

    def _account_for_stable_solve(self, result: SparseVector) -> None:
        """Count the work of an FTRAN or BTRAN under Bartels-Golub updates.

        Such a solve reads all of U. The updates make it dearer, through their row operations and
        the entries that they add to U. That extra cost is also added to `self.update_cost`, the
        running total that decides when to refactorise.

        `result` is the solution, whose running average of density is updated.
        """
        result.record_density()
        added = self.upper_rows.used - self.pivots.upper.count - ROW_SPARE * self.size
        self.update_cost += self.stable.steps.count + 0.5 * added
        self.meter.count(self.work.entries_read + self.stable.steps.count + self.upper_rows.used)
        self.work.entries_read = 0.0

    def account_for_solve(self, work: Substitution, result: SparseVector, eta_entries: int) -> None:
        """Record the cost of an FTRAN or BTRAN that has just finished.

        `work` is the solve's work vector, which has counted the entries of L and U that were read.
        `eta_entries` is the further cost of applying the Forrest-Tomlin row etas. Both are added to
        the solver's count of work.

        The part of the cost that LU updates caused is also added to `self.update_cost`, the running
        total that decides when to refactorise.
        """
        result.record_density()
        self.meter.count(work.entries_read + eta_entries)
        work.entries_read = 0.0
        self.update_cost += eta_entries
        if self.updates > 0:
            # The spike entries that it read are estimated from the density of its result.
            entries = self.upper_columns.used - self.upper_columns.start[self.size]
            self.update_cost += entries * min(1.0, SPIKE_HITS * result.count / self.size)

    def btran(self, vector: SparseVector, result: SparseVector) -> None:
        """BTRAN: solve B' y = `vector` for the basis B, and write y to `result`, indexed by row.

        `vector` and `result` may be the same object.
        """
        self.work.load(vector, self.pivots.column_slot)
        self._btran(0, self.discarded, result)

    def btran_unit(self, position: int, result: SparseVector) -> None:
        """BTRAN of a unit vector: compute row `position` of the basis inverse, into `result`.

        The intermediate vector after the solve with U' is saved, since `update` needs it to replace
        the basis column at `position`.
        """
        slot = self.pivots.column_slot[position]
        self.work.value[slot] = 1.0
        self.work.marks[slot >> 6] = bit(slot)
        self._btran(slot, self.row_combination, result)

    def _btran(self, first: int, partial: SparseVector, result: SparseVector) -> None:
        """BTRAN the right-hand side held in `self.work`, into `result`.

        The right-hand side is in pivot order, and must be zero before index `first`. `partial`
        receives the intermediate result, after the solve with U'.
        """
        if self.is_stable:
            self._btran_stably(partial, result)
            return
        slots = self.size + self.updates
        self.work.dense = result.density > DENSE_RESULT
        self.work.forward(self.upper_rows, self.pivots.inverse, first, slots, partial)
        eta_entries = self.etas.apply_transposed(self.work)
        self.work.backward(self.lower_rows, self.ones, self.pivots.row, self.size, result)
        self.account_for_solve(self.work, result, eta_entries)

    def pivot_from_row(self) -> float:
        """Compute the pivot element of the next basis change in a second way, to check accuracy.

        The BTRAN for the pivot row and the FTRAN of the entering column each save an intermediate
        vector. This returns the dot product of those two vectors. In exact arithmetic it equals the
        pivot element that the FTRAN gives, so any difference shows the error in the factors.
        """
        self.spike.scatter(self.work.value)
        total = 0.0
        for entry in range(self.row_combination.count):
            slot = self.row_combination.index[entry]
            total += self.row_combination.value[entry] * self.work.value[slot]
        self.spike.unscatter(self.work.value)
        return total

    def update(self, position: int, pivot: float) -> None:
        """Update the factors after a new column has replaced the one at `position` in the basis.

        `pivot` is the entry at `position` of the new column's FTRAN. The update is Forrest-Tomlin,
        unless `use_stable_updates` has selected Bartels-Golub. If there is no room for the update,
        `self.usable` turns false and the basis must be refactorised.
        """
        # Let e be the unit vector of the replaced column of U, and z the solution of U'z = e, which
        # `btran_unit` saved. The combination z'U of U's rows is zero except in that column. So z
        # times that column's diagonal entry is the Forrest-Tomlin row transformation.
        old = self.pivots.column_slot[position]
        if self.is_stable:
            self.updates += 1
            self.usable = self.stable.update(old, self.spike) and self.updates < MOST_STABLE_UPDATES
            return
        new = self.size + self.updates
        self.usable = (
            self.etas.has_room(self.row_combination.count)
            and self.spike.count <= self.upper_columns.capacity - self.upper_columns.used
            and self.upper_rows.capacity - self.upper_rows.used >= ROW_SPARE
        )
        if not self.usable:
            return
        self.upper_rows.open_vector(new, ROW_SPARE)
        self.upper_columns.open_vector(new, self.spike.count)
        first = self.upper_columns.start[new]
        for entry in range(self.spike.count):
            self.upper_columns.index[first + entry] = self.spike.index[entry]
            self.upper_columns.value[first + entry] = self.spike.value[entry]
        self.upper_columns.end[new] = first + self.spike.count
        self.usable = self.upper_rows.append_across(
            self.spike.count, self.spike.index, new, self.spike.value
        )
        self.etas.append(self.row_combination, 1.0 / self.pivots.inverse[old])
        self.pivots.inverse[new] = self.pivots.inverse[old] / pivot
        self.pivots.inverse[old] = 0.0
        self.pivots.column[new] = position
        self.pivots.column_slot[position] = new
        self.updates += 1
