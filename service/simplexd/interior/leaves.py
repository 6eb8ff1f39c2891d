"""Eliminating unknowns from the Newton system before the Cholesky factorisation.

The Newton system has an unknown for each column of the constraint matrix, and then one for each
row. Some of them, called leaves, do not appear in each other's equations, so each can be eliminated
by dividing by its diagonal entry. The unknowns that remain are called the core. partition.py
chooses which are which.

Let d be the leaves' diagonal entries. Let B be the block of the Newton matrix with a row for each
core unknown and a column for each leaf. Eliminating the leaves adds -B diag(1/d) B' to the core's
matrix. A vector of core unknowns is always stored in the order of the Cholesky factor's columns.
"""

from __future__ import annotations

from math import sqrt

import cython

from simplexd.interior.partition import DENSE_LEAF, LEAF, Partition
from simplexd.linalg.blas import gemv, syrk
from simplexd.linalg.cholesky.panels import MULTIPLICATION_WORK
from simplexd.native.memory import Doubles, Integers, Storage
from simplexd.native.work import WorkMeter

DENSE_SLICE = 256  # dense leaves are scaled and multiplied this many at a time, within the cache


class SparseLeaves(Storage):
    """Eliminates unknowns from the Newton system before the Cholesky factorisation, sparsely.

    Each of these unknowns (a "leaf" in the code) is eliminated by using its diagonal entry as the
    pivot. This class stores, in sparse form, the matrix entries that join them to the remaining
    unknowns. It also recovers their values by back substitution.

    A method with an argument `half` handles only the first half of the eliminated unknowns if
    `half` is 0, and only the second half if it is 1. Two threads can thus share the loop.
    """

    # Leaf k is unknown node[k] of the Newton system. Its matrix entries are start[k] to
    # start[k + 1] of `index` and `value`, sorted by `index`, which is a column of the factor. The
    # entries for column i of the factor are listed from meeting_start[i] on: `meeting` gives the
    # position of each, and `meeting_leaf` gives its leaf.

    @cython.annotation_typing(True)
    def __init__(self, partition: Partition) -> None:
        self.partition = partition
        self.count = 0
        self.node = self.unset_integers(partition.nodes)
        self.start = self.integers(partition.nodes + 1)
        self.number = self.unset_integers(partition.nodes)
        for node in range(partition.nodes):
            if partition.role[node] == LEAF:
                self.number[node] = self.count
                self.node[self.count] = node
                self.start[self.count + 1] = self.start[self.count] + partition.length(node)
                self.count += 1
        entries = self.start[self.count]
        self.middle = 0
        while self.start[self.middle] + self.middle < 0.5 * entries + 0.5 * self.count:
            self.middle += 1
        self.index = self.unset_integers(entries)
        self.value = self.unset_doubles(entries)
        self.meeting_start = self.integers(partition.size + 1)
        self.meeting = self.unset_integers(entries)
        self.meeting_leaf = self.unset_integers(entries)
        self.end = self.unset_integers(self.count)
        self.inverse = self.unset_doubles(self.count)

    def fill(self, core_node: Integers) -> None:
        """Load the Newton matrix's entries that join the eliminated unknowns to the remaining ones.

        The remaining unknowns are the columns of the Cholesky factor: column k is unknown number
        core_node[k] of the Newton system. Each eliminated unknown's entries are stored in order of
        k.
        """
        for leaf in range(self.count):
            self.end[leaf] = self.start[leaf]
        used = 0
        for column in range(self.partition.size):
            node = core_node[column]
            for entry in range(
                self.partition.adjacency.start[node], self.partition.adjacency.start[node + 1]
            ):
                other = self.partition.adjacency.index[entry]
                if self.partition.role[other] == LEAF:
                    leaf = self.number[other]
                    self.index[self.end[leaf]] = column
                    self.value[self.end[leaf]] = self.partition.adjacency.value[entry]
                    self.meeting[used] = self.end[leaf]
                    self.meeting_leaf[used] = leaf
                    self.end[leaf] += 1
                    used += 1
            self.meeting_start[column + 1] = used

    def take_diagonal(self, half: int, diagonal: Doubles) -> None:
        for leaf in range(self._first_of(half), self._first_of(half + 1)):
            self.inverse[leaf] = 1.0 / diagonal[self.node[leaf]]

    def add_to_column(self, column: int, dense: Doubles) -> float:
        """Add to `dense` one column of the change that block elimination makes to the matrix.

        The change is -B diag(1/d) B'. Here d holds the Newton matrix's diagonal entries for the
        eliminated unknowns, and B holds the entries that join those unknowns to the remaining ones.
        Only the entries of column number `column` on or below the diagonal are added.

        Return the approximate number of multiplications, as a measure of the work.
        """
        index = self.index
        value = self.value
        terms = 0
        for place in range(self.meeting_start[column], self.meeting_start[column + 1]):
            leaf = self.meeting_leaf[place]
            first = self.meeting[place]
            factor = value[first] * self.inverse[leaf]
            for entry in range(first, self.end[leaf]):
                dense[index[entry]] -= factor * value[entry]
            terms += self.end[leaf] - first + 2
        return terms

    def _first_of(self, half: int) -> int:
        return 0 if half == 0 else self.middle if half == 1 else self.count

    def eliminate(self, half: int, vector: Doubles, core: Doubles) -> None:
        """Apply block elimination to the right-hand side of the Newton system.

        Some unknowns are eliminated before the Cholesky factorisation. Let v be their part of the
        full right-hand side `vector`, and d their diagonal entries. Let B hold the matrix entries
        that join them to the remaining unknowns. This subtracts B diag(1/d) v from `core`, the
        right-hand side for the remaining unknowns.

        Only the first half of the eliminated unknowns is handled if `half` is 0, and only the
        second half if it is 1.
        """
        index = self.index
        value = self.value
        for leaf in range(self._first_of(half), self._first_of(half + 1)):
            factor = vector[self.node[leaf]] * self.inverse[leaf]
            for entry in range(self.start[leaf], self.start[leaf + 1]):
                core[index[entry]] -= factor * value[entry]

    def substitute(self, half: int, core: Doubles, side: Doubles, solution: Doubles) -> None:
        """Compute, by back substitution, the unknowns that were eliminated from the Newton system.

        `core` holds the values already found for the remaining unknowns, and `side` is the whole
        system's right-hand side. The results are written to `solution`.

        Only the first half of the eliminated unknowns is computed if `half` is 0, and only the
        second half if it is 1.
        """
        index = self.index
        value = self.value
        for leaf in range(self._first_of(half), self._first_of(half + 1)):
            total = side[self.node[leaf]]
            for entry in range(self.start[leaf], self.start[leaf + 1]):
                total -= value[entry] * core[index[entry]]
            solution[self.node[leaf]] = total * self.inverse[leaf]

    def subtract_product(
        self, half: int, vector: Doubles, core: Doubles, result: Doubles, core_result: Doubles
    ) -> None:
        """Do the part of a Newton matrix-vector product that involves the eliminated unknowns.

        Split `vector` into u, for the unknowns eliminated before the Cholesky factorisation, and w,
        for the remaining ones. The caller also passes w as `core`. Let B be the off-diagonal block
        of the Newton matrix with a row for each entry of w and a column for each entry of u.

        Subtract B u from `core_result`, and subtract B' w from the eliminated unknowns' entries of
        `result`. Only the first half of B's columns is used if `half` is 0, and only the second
        half if it is 1.
        """
        index = self.index
        value = self.value
        for leaf in range(self._first_of(half), self._first_of(half + 1)):
            factor = vector[self.node[leaf]]
            total = 0.0
            for entry in range(self.start[leaf], self.start[leaf + 1]):
                total += value[entry] * core[index[entry]]
                core_result[index[entry]] -= factor * value[entry]
            result[self.node[leaf]] -= total


class DenseLeaves(Storage):
    """The dense part of the Newton system that is eliminated before the Cholesky factorisation.

    The eliminated unknowns that have many matrix entries are stored as one dense block, so that
    BLAS can be used. The block has a column for each such unknown. It has a row for each remaining
    unknown that is joined to one of them, and `target` gives each row's index in the Cholesky
    factor.

    The methods match those of `SparseLeaves`, except that their work is not split between two
    threads.
    """

    @cython.annotation_typing(True)
    def __init__(self, partition: Partition) -> None:
        self.partition = partition
        self.count = partition.dense_leaves
        self.height = partition.dense_targets
        self.node = self.unset_integers(self.count)
        self.target = self.unset_integers(self.height)
        self.row_of = self.unset_integers(partition.size)  # by column of the core; -1 if none
        self.value = self.doubles(self.count * self.height)
        self.scaled = self.unset_doubles(min(self.count, DENSE_SLICE) * self.height)
        self.product = self.unset_doubles(self.height * self.height)
        self.inverse = self.unset_doubles(self.count)
        self.by_leaf = self.unset_doubles(self.count)
        self.by_target = self.unset_doubles(self.height)

    def fill(self, core_node: Integers, place: Integers) -> None:
        """Copy the Newton matrix's entries into this object's dense block.

        The block has a column for each unknown that this object eliminates before the Cholesky
        factorisation. The block's rows belong to unknowns that remain to be factorised.

        Both arguments describe the factor's ordering. core_node[k] is the index, in the whole
        Newton system, of the unknown for column k of the factor. place[i] is the factor's column
        for the i-th remaining unknown, counting in the Newton system's order.
        """
        row = 0
        for column in range(self.partition.size):
            self.row_of[column] = -1
            if self.partition.is_dense_target[core_node[column]]:
                self.row_of[column] = row
                self.target[row] = column
                row += 1
        leaf = 0
        for node in range(self.partition.nodes):
            if self.partition.role[node] == DENSE_LEAF:
                for entry in range(
                    self.partition.adjacency.start[node], self.partition.adjacency.start[node + 1]
                ):
                    row = self.row_of[
                        place[self.partition.role[self.partition.adjacency.index[entry]]]
                    ]
                    self.value[leaf * self.height + row] = self.partition.adjacency.value[entry]
                self.node[leaf] = node
                leaf += 1

    def take_diagonal(self, diagonal: Doubles, meter: WorkMeter) -> int:
        """Compute the term that eliminating this block's unknowns adds to the rest of the matrix.

        The term is -B diag(1/d) B', and is stored in `self.product`. B is the dense block, with a
        column for each eliminated unknown. d holds those unknowns' entries of `diagonal`, the
        Newton matrix's diagonal. The work is counted on `meter`.
        """
        # The unknowns are all columns or all rows of the constraint matrix, so d has one sign.
        height = self.height
        for entry in range(height * height):
            self.product[entry] = 0.0
        sign = -1.0 if self.partition.by_rows else 1.0
        first = 0
        while first < self.count:
            depth = min(DENSE_SLICE, self.count - first)
            for offset in range(depth):
                leaf = first + offset
                self.inverse[leaf] = 1.0 / diagonal[self.node[leaf]]
                root = sqrt(abs(self.inverse[leaf]))
                for row in range(height):
                    self.scaled[offset * height + row] = root * self.value[leaf * height + row]
            syrk(height, depth, sign, self.scaled, self.product)
            meter.spend(depth * (height * (0.5 + 0.5 * MULTIPLICATION_WORK * height)))
            first += depth
        return 0

    def add_to_column(self, column: int, dense: Doubles) -> None:
        own = self.row_of[column]
        if own >= 0:
            for row in range(own, self.height):
                dense[self.target[row]] += self.product[own * self.height + row]

    def eliminate(self, vector: Doubles, core: Doubles) -> None:
        for leaf in range(self.count):
            self.by_leaf[leaf] = vector[self.node[leaf]] * self.inverse[leaf]
        self._subtract_from_core(core)

    def substitute(self, core: Doubles, side: Doubles, solution: Doubles) -> None:
        self._subtract_from_leaves(core, side)
        for leaf in range(self.count):
            solution[self.node[leaf]] = self.by_leaf[leaf] * self.inverse[leaf]

    def subtract_product(
        self, vector: Doubles, core: Doubles, result: Doubles, core_result: Doubles
    ) -> None:
        for leaf in range(self.count):
            self.by_leaf[leaf] = vector[self.node[leaf]]
        self._subtract_from_core(core_result)
        self._subtract_from_leaves(core, result)
        for leaf in range(self.count):
            result[self.node[leaf]] = self.by_leaf[leaf]

    def _subtract_from_core(self, core: Doubles) -> None:
        """Subtract B u from the vector `core`, where u is the vector `self.by_leaf`.

        B is the dense block of the Newton matrix that this object stores. Its columns, like the
        entries of u, belong to unknowns that are eliminated before the Cholesky factorisation.
        `core` has an entry for each unknown that remains.
        """
        if self.count > 0:
            for row in range(self.height):
                self.by_target[row] = core[self.target[row]]
            gemv(
                False,
                self.height,
                self.count,
                -1.0,
                self.value,
                0,
                self.height,
                self.by_leaf,
                0,
                self.by_target,
                0,
            )
            for row in range(self.height):
                core[self.target[row]] = self.by_target[row]

    def _subtract_from_leaves(self, core: Doubles, vector: Doubles) -> None:
        """Compute v - B' `core`, and store the result in the array `self.by_leaf`.

        B is the dense block of the Newton matrix that this object stores. Its columns belong to
        unknowns that are eliminated before the Cholesky factorisation, and v holds the entries of
        `vector` for those unknowns. `core` has an entry for each unknown that remains.
        """
        if self.count > 0:
            for leaf in range(self.count):
                self.by_leaf[leaf] = vector[self.node[leaf]]
            for row in range(self.height):
                self.by_target[row] = core[self.target[row]]
            gemv(
                True,
                self.height,
                self.count,
                -1.0,
                self.value,
                0,
                self.height,
                self.by_target,
                0,
                self.by_leaf,
                0,
            )
