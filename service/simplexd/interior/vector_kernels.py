"""Loops over the interior-point method's vectors, split into halves for two threads.

The split is always the same, so each thread keeps the data of its half of the columns, and of those
columns' bounds, in its own cache throughout.
"""

from __future__ import annotations

import cython

from simplexd.interior.standard_form import StandardForm
from simplexd.native.helper_task import Halved, HelperTask, cut

TALLIES = 16  # accumulators for each half: enough that the two threads share no cache block


class VectorKernels(Halved):
    """Base class for loops over an iterate's vectors that two threads can share, half each.

    The attribute `stage` selects which computation is run. For each half, the computation covers
    the columns, then the complementary pairs (a finite bound's distance and its dual), and then the
    rows, by calling methods that a subclass supplies. The pairs are covered in two calls: for the
    lower bounds, and then for the upper bounds. Each half has its own accumulators for sums and
    maxima in the array `tally`, and they are zeroed before each computation.
    """

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm, partner: HelperTask) -> None:
        super().__init__(partner)
        self.form = form
        self.columns = form.columns
        self.boxed = form.columns - form.first_boxed  # from a column to its upper bound's pair
        self.tally = self.doubles(2 * TALLIES)

    def over_columns(self, tallies: int, begin: int, end: int) -> None:
        """Run the computation that `self.stage` selects on the columns from `begin` up to `end`.

        This thread's accumulators for sums and maxima start at `self.tally[tallies]`.
        """

    def over_pairs(self, tallies: int, begin: int, end: int) -> None:
        """Run the computation that `self.stage` selects on the bounds from `begin` up to `end`.

        Each finite bound has a complementary pair: its distance and its dual. Indices from
        `self.columns` on are upper bounds. This thread's accumulators start at
        `self.tally[tallies]`.
        """

    def over_rows(self, tallies: int, begin: int, end: int) -> None:
        """Run the computation that `self.stage` selects on the rows from `begin` up to `end`.

        Rows are numbered after the columns. This thread's accumulators for sums and maxima start at
        `self.tally[tallies]`.
        """

    def do_half(self, half: int) -> None:
        tallies = half * TALLIES
        for place in range(tallies, tallies + TALLIES):
            self.tally[place] = 0.0
        begin = cut(self.columns, half)
        end = cut(self.columns, half + 1)
        self.over_columns(tallies, begin, end)
        self.over_pairs(tallies, max(begin, self.form.first_bounded), end)
        self.over_pairs(tallies, max(begin, self.form.first_boxed) + self.boxed, end + self.boxed)
        rows = self.form.rows
        self.over_rows(tallies, self.columns + cut(rows, half), self.columns + cut(rows, half + 1))

    def summed(self, place: int) -> float:
        return self.tally[place] + self.tally[TALLIES + place]

    def largest(self, place: int) -> float:
        return max(self.tally[place], self.tally[TALLIES + place])
