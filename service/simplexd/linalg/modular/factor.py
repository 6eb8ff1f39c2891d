"""LU factors of a basis modulo a prime, with updates in product form.

Modular arithmetic has no round-off, so any nonzero pivot is as good as another for accuracy. The
pivot order is therefore copied from a floating-point factorisation of the same basis, where it was
chosen to keep the factors sparse. Rows and columns are both numbered by their position in that
order, and such a position is called a slot.

The factorisation is left-looking: each column is computed from the earlier columns of L (Gilbert
and Peierls 1988).
"""

from __future__ import annotations

import cython

from simplexd.linalg.lu.pivots import Pivots
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.linalg.modular.field import PrimeField
from simplexd.native.bits import bit, lowest_bit, word_count
from simplexd.native.marks import Marks
from simplexd.native.memory import Integers, Storage, Words
from simplexd.native.montgomery import modular_difference, montgomery_product
from simplexd.native.work import WorkMeter

MOST_ETAS = 60


class ModularFactor(Storage):
    """The LU factors of a basis modulo a prime, for FTRAN and BTRAN without round-off.

    The basis consists of columns of [A -I], where A is the constraint matrix and -I holds the
    slacks' columns. Vectors are indexed in pivot order, and basic[k] is the variable whose column
    is k-th in that order.

    The array `residues` holds the entries of A modulo the prime. The caller must fill it in for
    each column that is used. The factors may be used only while the attribute `usable` is true.
    """

    @cython.annotation_typing(True)
    def __init__(self, field: PrimeField, matrix: ColumnMatrix, meter: WorkMeter) -> None:
        self.field = field
        self.matrix = matrix
        self.meter = meter
        self.size = size = matrix.rows
        self.residues = self.resize_words(self.words(0), matrix.entries)
        self.basic = self.unset_integers(size)
        self.row_slot = self.unset_integers(size)
        # Slot k has its column of U from start[k], and then of L from middle[k]. The slots from
        # `size` on are the updates: each has its column of the tableau, and replaced slot
        # middle[k].
        self.start = self.integers(size + MOST_ETAS + 1)
        self.middle = self.unset_integers(size + MOST_ETAS)
        self.pivot = self.words(size + MOST_ETAS)  # inverted, in the slots before `inverted`
        self.index = self.unset_integers(0)
        self.value = self.words(0)
        self.capacity = self.count = self.inverted = 0
        self.lower_slots = self.unset_integers(size)  # those whose column of L has entries
        self.lower_count = 0
        self.work = self.words(size)
        self.products = self.words(size)
        self.touched = Marks(size)
        self.pending = self.words(word_count(size))
        self.usable = self.is_singular = False

    def factorise(self, basic: Integers, pivots: Pivots) -> bool:
        """Factorise the basis whose variables are listed in `basic`, modulo the prime.

        The pivot order is copied from `pivots`, the record of a floating-point factorisation of the
        same basis. Return True on success, or False if a pivot is zero modulo the prime.
        """
        self.usable = self.is_singular = False
        self.count = self.inverted = self.lower_count = 0
        for slot in range(self.size):
            self.basic[slot] = basic[pivots.column[slot]]
            self.row_slot[pivots.row[slot]] = slot
        while self.count < self.size and not self.is_singular:
            self._make_room(pivots.lower.count + pivots.upper.count)
            with cython.nogil:
                self._eliminate_while_there_is_room()
        self.usable = not self.is_singular
        if self.usable:
            self._invert_pivots()
        return self.usable

    def _make_room(self, expected: int) -> None:
        needed = self.start[self.count] + self.size
        if needed > self.capacity:
            self.capacity = needed + needed // 2 + expected
            self.index = self.resize_integers(self.index, self.capacity)
            self.value = self.resize_words(self.value, self.capacity)

    def _eliminate_while_there_is_room(self) -> int:
        while self.count < self.size and self.start[self.count] + self.size <= self.capacity:
            work = 4.0
            if not self._copies_column(self.count):
                work = self._eliminate(self.count)
                self._store_column(self.count)
            if self.pivot[self.count] == 0:
                self.is_singular = True
                break
            self.count += 1
            self.meter.spend(work)
        return 0

    def _copies_column(self, slot: int) -> bool:
        """Try to copy a basis column straight into U, with no elimination. Return True on success.

        `slot` is the column's position in pivot order. Copying works for most columns. The column
        must have no entry below its pivot. Unless the column is a slack's, L must also have no
        off-diagonal entries so far.
        """
        variable = self.basic[slot]
        place = self.start[slot]
        self.pivot[slot] = 0
        if variable >= self.matrix.columns:
            if self.row_slot[variable - self.matrix.columns] != slot:
                return False
            self.pivot[slot] = self.field.prime - self.field.one
        elif self.lower_count > 0:
            return False
        else:
            for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
                reached = self.row_slot[self.matrix.index[entry]]
                if reached > slot:
                    return False
                self.index[place] = reached
                self.value[place] = self.residues[entry]
                self.pivot[slot] = self.residues[entry] if reached == slot else self.pivot[slot]
                place += reached < slot
        self.middle[slot] = self.start[slot + 1] = place
        return True

    def _eliminate(self, slot: int) -> float:
        """Apply the elimination steps of the earlier pivots to one column of the basis.

        `slot` is the column's position in pivot order. The resulting column is left in the dense
        array `self.work`. Return an estimate of the number of operations done.
        """
        variable = self.basic[slot]
        first = slot
        if variable >= self.matrix.columns:
            reached = self.row_slot[variable - self.matrix.columns]
            self.work[reached] = self.field.prime - self.field.one
            first = self._touch(reached, slot)
        else:
            for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
                reached = self.row_slot[self.matrix.index[entry]]
                self.work[reached] = self.residues[entry]
                first = min(first, self._touch(reached, slot))
        work = 4.0 * self.touched.count
        for word in range(first >> 6, word_count(slot)):
            while self.pending[word]:
                earlier = (word << 6) + lowest_bit(self.pending[word])
                self.pending[word] &= self.pending[word] - 1
                if self.work[earlier] == 0:
                    continue
                if earlier >= self.inverted:
                    self._invert_pivots()
                multiple = self.field.multiply(self.work[earlier], self.pivot[earlier])
                self._subtract(multiple, self.middle[earlier], self.start[earlier + 1], self.work)
                for entry in range(self.middle[earlier], self.start[earlier + 1]):
                    self._touch(self.index[entry], slot)
                work += 2.0 * (self.start[earlier + 1] - self.middle[earlier])
        return work

    def _touch(self, reached: int, slot: int) -> int:
        """Record that column `slot`, which is being eliminated, has an entry in row `reached`.

        Rows and columns are numbered in pivot order. A new entry above the diagonal means that a
        multiple of column `reached` of L must be subtracted later. That subtraction is queued,
        unless that column of L has no off-diagonal entries.

        Return `reached` if this call queued a subtraction, and otherwise `slot`.
        """
        if self.touched.is_marked[reached]:
            return slot
        self.touched.add(reached)
        if reached >= slot or self.middle[reached] == self.start[reached + 1]:
            return slot
        self.pending[reached >> 6] |= bit(reached)
        return reached

    def _store_column(self, slot: int) -> None:
        """Store the eliminated column held in `self.work` as column number `slot` of the factors.

        The entries above the diagonal go to U, the diagonal entry becomes the pivot, and the
        entries below it go to L. `self.work` is left all zeros.
        """
        self.pivot[slot] = self.work[slot]
        self.work[slot] = 0
        self.middle[slot] = self._store_entries(self.start[slot], slot)
        self.start[slot + 1] = self._store_entries(self.middle[slot], self.size)
        self.lower_slots[self.lower_count] = slot
        self.lower_count += self.start[slot + 1] > self.middle[slot]
        self.touched.clear()

    def _store_entries(self, place: int, end: int) -> int:
        for entry in range(self.touched.count):
            slot = self.touched.member[entry]
            if slot < end and self.work[slot] != 0:
                self.index[place] = slot
                self.value[place] = self.work[slot]
                self.work[slot] = 0
                place += 1
        return place

    def _invert_pivots(self) -> None:
        """Replace each pivot by its reciprocal modulo the prime, skipping those already replaced.

        A modular reciprocal is slow to compute, so only the product of the pivots is inverted. Each
        pivot's reciprocal is then recovered by multiplications.
        """
        product = self.field.one
        for slot in range(self.inverted, self.count):
            self.products[slot] = product
            product = self.field.multiply(product, self.pivot[slot])
        product = self.field.inverse(product)
        for slot in range(self.count - 1, self.inverted - 1, -1):
            pivot = self.pivot[slot]
            self.pivot[slot] = self.field.multiply(product, self.products[slot])
            product = self.field.multiply(product, pivot)
        self.inverted = self.count

    def add_column(self, variable: int, multiple: int, vector: Words) -> None:
        """Add `multiple` times a variable's column to `vector`, modulo the prime.

        The column is taken from [A -I], the constraint matrix followed by the slacks' columns.
        `vector` has an entry for each row, in pivot order.
        """
        if variable >= self.matrix.columns:
            slot = self.row_slot[variable - self.matrix.columns]
            vector[slot] = self.field.subtract(vector[slot], multiple)
            return
        negated = self.field.subtract(0, multiple)
        for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            slot = self.row_slot[self.matrix.index[entry]]
            term = self.field.multiply(negated, self.residues[entry])
            vector[slot] = self.field.subtract(vector[slot], term)

    def price(self, variable: int, cost: int, duals: Words) -> int:
        """Return a variable's reduced cost modulo the prime: `cost` minus its column dot `duals`.

        The column is taken from [A -I], the constraint matrix followed by the slacks' columns.
        `duals` has an entry for each row, in pivot order.
        """
        if variable >= self.matrix.columns:
            dual = duals[self.row_slot[variable - self.matrix.columns]]
            return self.field.subtract(cost, self.field.subtract(0, dual))
        for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            dual = duals[self.row_slot[self.matrix.index[entry]]]
            cost = self.field.subtract(cost, self.field.multiply(dual, self.residues[entry]))
        return cost

    def _subtract(self, multiple: int, begin: int, end: int, vector: Words) -> None:
        """Subtract `multiple` times a sparse column from the dense `vector`, modulo the prime.

        The column belongs to L, U or a basis update. It is stored at the positions from `begin` up
        to `end` of the arrays `self.index` and `self.value`.
        """
        prime, reciprocal = self.field.prime, self.field.reciprocal
        for entry in range(begin, end):
            term = montgomery_product(multiple, self.value[entry], prime, reciprocal)
            vector[self.index[entry]] = modular_difference(vector[self.index[entry]], term, prime)

    def _less_dot(self, total: int, begin: int, end: int, vector: Words) -> int:
        """Return `total` minus the dot product of a sparse column and `vector`, modulo the prime.

        The column belongs to L, U or a basis update. It is stored at the positions from `begin` up
        to `end` of the arrays `self.index` and `self.value`.
        """
        prime, reciprocal = self.field.prime, self.field.reciprocal
        for entry in range(begin, end):
            term = montgomery_product(
                vector[self.index[entry]], self.value[entry], prime, reciprocal
            )
            total = modular_difference(total, term, prime)
        return total

    def ftran(self, vector: Words) -> None:
        """FTRAN: solve B x = `vector` modulo the prime, where B is the basis matrix.

        The solution overwrites `vector`. Both are indexed in pivot order.
        """
        for place in range(self.lower_count):
            slot = self.lower_slots[place]
            if vector[slot] != 0:
                multiple = self.field.multiply(vector[slot], self.pivot[slot])
                self._subtract(multiple, self.middle[slot], self.start[slot + 1], vector)
        for slot in range(self.size - 1, -1, -1):
            if vector[slot] != 0:
                vector[slot] = self.field.multiply(vector[slot], self.pivot[slot])
                self._subtract(vector[slot], self.start[slot], self.middle[slot], vector)
        for eta in range(self.size, self.count):
            slot = self.middle[eta]
            if vector[slot] != 0:
                vector[slot] = self.field.multiply(vector[slot], self.pivot[eta])
                self._subtract(vector[slot], self.start[eta], self.start[eta + 1], vector)
        self.meter.count(self.size + self.start[self.count])

    def btran(self, vector: Words) -> None:
        """BTRAN: solve B' y = `vector` modulo the prime, where B is the basis matrix.

        The solution overwrites `vector`. Both are indexed in pivot order.
        """
        for eta in range(self.count - 1, self.size - 1, -1):
            slot = self.middle[eta]
            rest = self._less_dot(vector[slot], self.start[eta], self.start[eta + 1], vector)
            vector[slot] = self.field.multiply(rest, self.pivot[eta])
        for slot in range(self.size):
            rest = self._less_dot(vector[slot], self.start[slot], self.middle[slot], vector)
            vector[slot] = self.field.multiply(rest, self.pivot[slot])
        for place in range(self.lower_count - 1, -1, -1):
            slot = self.lower_slots[place]
            rest = self._less_dot(0, self.middle[slot], self.start[slot + 1], vector)
            share = self.field.multiply(self.field.subtract(0, rest), self.pivot[slot])
            vector[slot] = self.field.subtract(vector[slot], share)
        self.meter.count(self.size + self.start[self.count])

    def can_update(self, times: int) -> bool:
        """Return whether to handle the next `times` basis changes by updating the factors.

        Return False if the basis should be refactorised instead. That is so if the factors are
        unusable, or if the number of updates would exceed MOST_ETAS. It is also so if earlier
        updates have added so many entries that refactorising is likely to be cheaper.
        """
        is_thin = self.start[self.count] <= 2 * self.start[self.size] + 4 * self.size
        return self.usable and is_thin and self.count + times <= self.size + MOST_ETAS

    def update(self, slot: int, variable: int, column: Words) -> None:
        """Update the factors for a basis change in which `variable` enters the basis.

        It replaces the basic variable at position `slot` in pivot order. `column` must hold the
        FTRAN of the entering variable's column. That array is all zeros on return.
        """
        self._make_room(0)
        eta = self.count
        self.pivot[eta] = self.field.inverse(column[slot])
        self.middle[eta] = slot
        column[slot] = 0
        place = self.start[eta]
        for other in range(self.size):
            if column[other] != 0:
                self.index[place] = other
                self.value[place] = column[other]
                column[other] = 0
                place += 1
        self.start[eta + 1] = place
        self.basic[slot] = variable
        self.count += 1
