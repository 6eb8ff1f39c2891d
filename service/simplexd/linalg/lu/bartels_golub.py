"""The Bartels-Golub update of U: slower than Forrest and Tomlin's, but with bounded multipliers.

Both updates replace a column of U by the partly solved entering column (the spike), move that
column's pivot to the end, and eliminate the entries of the pivot's row using the rows below it.
Forrest and Tomlin divide by whatever diagonal entry they meet, so a multiplier can have any size.
Bartels and Golub (1969) first exchange the two rows if the entry being eliminated is larger than
the diagonal entry, so that no multiplier exceeds 1 in magnitude.

An exchange rewrites a row of U, so U is kept by rows alone, and every solve reads all of it.
"""

from __future__ import annotations

import cython

from simplexd.linalg.lu.triangle import Triangle
from simplexd.linalg.thresholds import NEGLIGIBLE
from simplexd.linalg.triplets import Triplets
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Doubles, Integers, Storage


class BartelsGolub(Storage):
    """Maintains the factor U under Bartels-Golub updates, and solves with it.

    Row k always has its diagonal in column k, and `order` lists the rows in pivot order. `steps`
    records the updates' row operations. An entry (p, k, multiplier) means that multiplier times row
    k is subtracted from row p. An entry (p, -1 - k, multiplier) means the same, but with rows p and
    k exchanged first.
    """

    @cython.annotation_typing(True)
    def __init__(self, rows: Triangle, size: int) -> None:
        self.rows = rows
        self.size = size
        self.order = self.unset_integers(size)
        self.diagonal = self.unset_doubles(size)
        self.steps = Triplets()
        self.moving = self.doubles(size)  # the row that is being cleared, densely
        self.held = SparseVector(size)

    def reset(self, inverse: Doubles, room: int) -> None:
        """Forget all updates, and start from a freshly factorised U.

        `inverse` holds the reciprocals of its diagonal. Space is reserved for `room` row
        operations.
        """
        self.steps.count = 0
        self.steps.reserve(room + self.size)
        for slot in range(self.size):
            self.order[slot] = slot
            self.diagonal[slot] = 1.0 / inverse[slot]

    def apply_steps(self, work: Doubles) -> None:
        """Apply the updates' row exchanges and eliminations to the dense vector `work`."""
        for step in range(self.steps.count):
            moving = self.steps.row[step]
            other = self.steps.column[step]
            if other < 0:
                other = -1 - other
                work[moving], work[other] = work[other], work[moving]
            work[moving] -= self.steps.value[step] * work[other]

    def apply_steps_transposed(self, work: Doubles) -> None:
        for step in range(self.steps.count - 1, -1, -1):
            moving = self.steps.row[step]
            other = self.steps.column[step]
            work[max(other, -1 - other)] -= self.steps.value[step] * work[moving]
            if other < 0:
                other = -1 - other
                work[moving], work[other] = work[other], work[moving]

    def solve(self, work: Doubles, label: Integers, result: SparseVector) -> None:
        """Solve U x = `work`, and write the nonzeros of x to `result`. `work` is left all zeros.

        `label` renumbers the solution: x[k] is stored in `result` under the index label[k].
        """
        result.count = 0
        for place in range(self.size - 1, -1, -1):
            slot = self.order[place]
            total = work[slot]
            for entry in range(self.rows.start[slot], self.rows.end[slot]):
                total -= self.rows.value[entry] * work[self.rows.index[entry]]
            total /= self.diagonal[slot]
            work[slot] = total if abs(total) > NEGLIGIBLE else 0.0
            if work[slot] != 0.0:
                result.append(label[slot], total)
        for slot in range(self.size):
            work[slot] = 0.0

    def solve_transposed(self, work: Doubles, copy: SparseVector) -> None:
        """Solve U' x = `work`, overwriting `work` with x. Also write x's nonzeros to `copy`."""
        copy.count = 0
        for place in range(self.size):
            slot = self.order[place]
            value = work[slot] / self.diagonal[slot]
            work[slot] = value if abs(value) > NEGLIGIBLE else 0.0
            if work[slot] != 0.0:
                copy.append(slot, value)
                for entry in range(self.rows.start[slot], self.rows.end[slot]):
                    work[self.rows.index[entry]] -= value * self.rows.value[entry]

    def update(self, slot: int, spike: SparseVector) -> bool:
        """Replace column number `slot` of U by `spike`, and make U triangular again.

        `spike` is the entering column after the part of FTRAN that precedes the solve with U.
        Return False if the storage ran out or the new U is singular.
        """
        first = self._remove_column(slot)
        self.held.count = 0
        for entry in range(spike.count):
            if spike.index[entry] != slot:
                self.held.append(spike.index[entry], spike.value[entry])
        fits = self.steps.capacity - self.steps.count >= self.size and self.rows.append_across(
            self.held.count, self.held.index, slot, self.held.value
        )
        if not fits:
            return False
        self._add_row_to_moving(slot, 1.0)
        self.rows.end[slot] = self.rows.start[slot]
        self.moving[slot] = spike.find(slot)
        for place in range(first, self.size - 1):
            self.order[place] = self.order[place + 1]
        self.order[self.size - 1] = slot
        for place in range(first, self.size - 1):
            fits = self._clear_entry(slot, place) and fits
        self.diagonal[slot] = self.moving[slot]
        self.moving[slot] = 0.0
        return fits and abs(self.diagonal[slot]) > NEGLIGIBLE

    def _remove_column(self, slot: int) -> int:
        """Delete the off-diagonal entries of column number `slot` from U.

        Return that column's position in the current pivot order.
        """
        place = 0
        while self.order[place] != slot:
            row = self.order[place]
            kept = self.rows.start[row]
            for entry in range(self.rows.start[row], self.rows.end[row]):
                self.rows.index[kept] = self.rows.index[entry]
                self.rows.value[kept] = self.rows.value[entry]
                kept += one_if(self.rows.index[entry] != slot)
            self.rows.end[row] = kept
            place += 1
        return place

    def _add_row_to_moving(self, row: int, multiplier: float) -> None:
        for entry in range(self.rows.start[row], self.rows.end[row]):
            self.moving[self.rows.index[entry]] += multiplier * self.rows.value[entry]

    def _clear_entry(self, slot: int, place: int) -> bool:
        """Eliminate one entry from row number `slot` of U, as a step of a Bartels-Golub update.

        Take the pivot at position `place` in the current pivot order. The entry to eliminate lies
        in that pivot's column. If the entry is larger in magnitude than the pivot, the two rows are
        exchanged first. Return False if the storage ran out.
        """
        # Row `slot` is held densely in `self.moving`.
        other = self.order[place]
        entry = self.moving[other]
        self.moving[other] = 0.0
        if abs(entry) <= NEGLIGIBLE:
            return True
        if abs(entry) <= abs(self.diagonal[other]):
            self.steps.append(slot, other, entry / self.diagonal[other])
            self._add_row_to_moving(other, -entry / self.diagonal[other])
            return True
        multiplier = self.diagonal[other] / entry
        self.steps.append(slot, -1 - other, multiplier)
        self.held.count = 0
        for later in range(place + 1, self.size):
            column = self.order[later]
            if abs(self.moving[column]) > NEGLIGIBLE:
                self.held.append(column, self.moving[column])
            self.moving[column] *= -multiplier
        self._add_row_to_moving(other, 1.0)
        self.diagonal[other] = entry
        return self.rows.replace_vector(other, self.held.count, self.held.index, self.held.value)
