"""Sifting: restricting the dual simplex to the columns that are likeliest to enter the basis.

This saves time when there are many more columns than rows. Only a working set of columns with small
reduced costs is priced. The set is chosen anew whenever the reduced costs are recomputed from the
basis.

A column that was left out may by then have a reduced cost of the wrong sign. Dual feasibility is
restored by flipping that column to its other bound; if that bound is infinite, a temporary finite
one is used. Such a column is never left out again, so these corrections cannot go on for ever.
"""

from __future__ import annotations

from math import inf, sqrt

import cython

from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.native.arithmetic import one_if, scrambled
from simplexd.native.heap import Heap
from simplexd.native.memory import Storage
from simplexd.simplex.state.vertex import Vertex

# The working set has at least this many columns for each row, and this many in all.
COLUMNS_PER_ROW = 2.0
SMALLEST_SET = 300.0
# It starts as this share of the columns, and is used while it is at most the other.
FIRST_SET_SHARE = 0.2
LARGEST_SET_SHARE = 0.5
# It grows when the missed columns number more than this share of the pivots. With fewer it shrinks,
# and with none it shrinks fast.
MISSED_SHARE = 0.05
SET_GROWTH = 1.5
SET_SHRINKAGE = 0.8
FAST_SHRINKAGE = 0.5
# Sifting starts once PRICE, between two rebuilds, takes this share of the work and reads the matrix
# this many times. Less would not repay the choosing.
PRICE_SHARE = 0.2
PRICE_PASSES = 2.0
SAMPLE_SIZE = 512  # columns sampled to estimate the set's cut-off score, to a few percent
# An artificial bound starts near, so that its flip disturbs the basis little. It moves out by this
# factor at each rebuild at which it holds its column back, as far as round-off allows.
ARTIFICIAL_RANGE = 2.0
BOX_GROWTH = 10.0
WIDEST_BOX = 1e6


class Sifting(Storage):
    """Restricts the dual simplex to a working set of columns with small reduced costs.

    A column is left out by marking it as unable to move, as if it were fixed: its entry in
    `Values.direction` is set to zero.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.values = vertex.values
        self.columns = vertex.scaled.structurals
        self.least_size = _least_set(vertex)
        self.size = max(FIRST_SET_SHARE * self.columns, self.least_size)
        self.is_on = False
        self.left_out = self.unset_integers(self.columns)
        self.left_out_count = 0
        self.boxed = self.unset_integers(self.columns)  # those at an artificial bound
        self.boxed_count = 0
        self.inverse_length = self.unset_doubles(self.columns)  # zero for one that is kept for good
        self.by_row = self.doubles(vertex.scaled.rows)
        self.sample = Heap(SAMPLE_SIZE)
        self.work_mark = vertex.monitor.work
        self.price_mark = vertex.rowwise.work
        self.pivot_mark = vertex.exchanges

    def take_back(self) -> None:
        """Let the dual simplex consider all columns again, after working on a subset (sifting).

        The reduced costs must be freshly computed. If an excluded column has become dual
        infeasible, it is marked so that it is never excluded again. The number of such columns sets
        the size of the next subset: larger if there are many, and otherwise smaller.
        """
        # A dual infeasible column with only one finite bound gets a temporary second bound, so that
        # a bound flip can make it dual feasible.
        self._unbox(False)
        missed = 0
        for place in range(self.left_out_count):
            column = self.left_out[place]
            self.values.place(column, self.vertex.basis.state[column])
            if self.vertex.costs.gain(column) > self.vertex.optimality_tolerance:
                missed += 1
                self.inverse_length[column] = 0.0
                self._box(column, ARTIFICIAL_RANGE)
        if self.left_out_count > 0:
            is_too_small = missed > MISSED_SHARE * (self.vertex.exchanges - self.pivot_mark)
            change = SET_GROWTH if is_too_small else SET_SHRINKAGE if missed else FAST_SHRINKAGE
            self.size = max(self.size * change, self.least_size)
        self.left_out_count = 0

    def _box(self, column: int, width: float) -> None:
        """Give a column that has only one finite bound an artificial second one, `width` away."""
        lower = self.vertex.scaled.lower[column]
        upper = self.vertex.scaled.upper[column]
        if upper - lower == inf:
            self.values.lower[column] = lower if lower > -inf else upper - min(width, WIDEST_BOX)
            self.values.upper[column] = upper if upper < inf else lower + min(width, WIDEST_BOX)
            self.values.place(column, self.vertex.basis.state[column])
            self.boxed[self.boxed_count] = column
            self.boxed_count += 1

    def _unbox(self, is_final: bool) -> None:
        """Remove or loosen the temporary second bounds of columns that have only one true bound.

        Such a bound was added so that the column could become dual feasible by a bound flip. It is
        removed if the column is now dual feasible without it, and is otherwise moved further out.
        If `is_final` is true, every temporary bound is removed.
        """
        count = self.boxed_count
        self.boxed_count = 0
        for place in range(count):
            column = self.boxed[place]
            lower = self.vertex.scaled.lower[column]
            pull = self.vertex.costs.reduced[column] * (1.0 if lower == -inf else -1.0)
            if is_final or pull <= self.vertex.optimality_tolerance:
                self.values.lower[column] = lower
                self.values.upper[column] = self.vertex.scaled.upper[column]
                self.values.place(column, self.vertex.basis.state[column])
            else:
                width = self.values.upper[column] - self.values.lower[column]
                self._box(column, BOX_GROWTH * width)

    def sift(self, needs_all_columns: bool) -> None:
        """Choose the working set: the columns that the dual simplex will consider for entering.

        Columns with large reduced costs are left out, if that is likely to save time.

        `needs_all_columns` means that the last ratio test found no entering variable in the working
        set. Every column with a nonzero in that test's pivot row is then kept in the new set.
        """
        if not self.is_on:
            self._consider_starting()
        self.pivot_mark = self.vertex.exchanges
        if not self.is_on:
            return
        if needs_all_columns:
            self.size *= SET_GROWTH / FAST_SHRINKAGE
        if self.size > LARGEST_SET_SHARE * self.columns:
            self.size *= SET_SHRINKAGE
            return
        self.sample.count = 0
        for place in range(SAMPLE_SIZE):
            self.sample.append(0, self._score(scrambled(place) % self.columns))
        self.sample.arrange(inf)
        while self.sample.count > SAMPLE_SIZE * (1.0 - self.size / self.columns):
            self.sample.pop()
        bar = max(self.sample.key[0], self.vertex.optimality_tolerance)
        if needs_all_columns:
            self.vertex.inverse_row.scatter(self.by_row)
        for column in range(self.columns):
            if self._score(column) > bar and not (
                needs_all_columns and self.vertex.scaled.matrix.dot(column, self.by_row) != 0.0
            ):
                self.values.direction[column] = 0.0
                self.left_out[self.left_out_count] = column
                self.left_out_count += 1
        self.vertex.inverse_row.unscatter(self.by_row)
        self.vertex.monitor.count(6.0 * self.columns)

    def _consider_starting(self) -> None:
        work = self.vertex.monitor.work - self.work_mark
        pricing = self.vertex.rowwise.work - self.price_mark
        self.is_on = pricing > max(
            PRICE_SHARE * work, PRICE_PASSES * self.vertex.scaled.matrix.entries
        )
        self.work_mark = self.vertex.monitor.work
        self.price_mark = self.vertex.rowwise.work
        start = self.vertex.scaled.matrix.start
        for column in range(self.columns if self.is_on else 0):
            self.inverse_length[column] = 1.0 / sqrt(1.0 + start[column + 1] - start[column])

    def _score(self, column: int) -> float:
        """Estimate how far the duals must move before `column` can enter the basis.

        Sifting keeps the columns with low scores, and temporarily ignores the rest. The score is 0
        for a column that must never be ignored.
        """
        state = self.vertex.basis.state[column]
        room = self.vertex.costs.reduced[column] * self.values.direction[column]
        return room * self.inverse_length[column] * one_if(state in (AT_LOWER, AT_UPPER))

    def stop(self) -> bool:
        """End sifting, in which the dual simplex considers only a subset of the columns.

        All columns can enter the basis again, and any temporary bounds that sifting gave them are
        removed. Return True if any column was excluded or had a temporary bound. In that case the
        dual simplex's result may not hold for the whole program.
        """
        differs = self.left_out_count + self.boxed_count > 0
        for place in range(self.left_out_count):
            self.values.place(self.left_out[place], self.vertex.basis.state[self.left_out[place]])
        self.left_out_count = 0
        self._unbox(True)
        return differs


def is_wide(vertex: Vertex) -> bool:
    """Whether the program has enough columns, relative to its rows, for sifting to pay."""
    return _least_set(vertex) < LARGEST_SET_SHARE * SET_SHRINKAGE * vertex.scaled.structurals


def _least_set(vertex: Vertex) -> float:
    return max(COLUMNS_PER_ROW * vertex.scaled.rows, SMALLEST_SET)
