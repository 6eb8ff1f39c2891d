"""Loops over the interior-point method's vectors, split into halves for two threads.

Each thread always handles the same half of the columns, together with the bounds of those columns.
The data for that half can therefore stay in the thread's processor cache between loops.
"""

from __future__ import annotations

import cython

from simplexd.interior.standard_form import StandardForm
from simplexd.native.helper_task import Halved, HelperTask, cut

TALLIES = 16  # accumulators for each half: enough that the two threads share no cache block


class VectorKernels(Halved):
    """Base class for loops over an interior-point iterate that two threads can share.

    Each thread takes half of the columns, the finite bounds of those columns, and half of the rows.
    It calls `over_columns`, then `over_pairs` for the lower bounds and again for the upper bounds,
    and then `over_rows`. A subclass overrides these three methods, and reads the attribute `stage`
    to learn which computation is wanted.

    Each thread collects sums and maxima in its own part of the array `tally`. That array is zeroed
    before each computation.
    """

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm, partner: HelperTask) -> None:
        super().__init__(partner)
        self.form = form
        self.columns = form.columns
        self.boxed = form.columns - form.first_boxed  # from a column to its upper bound's pair
        self.tally = self.doubles(2 * TALLIES)

    def over_columns(self, tallies: int, begin: int, end: int) -> None:
        """Do a subclass's per-column arithmetic, such as summing the objective, on a range.

        The range is the columns from `begin` up to `end`. This base version does nothing.

        An override reads `self.stage` to learn which of its computations is wanted. It stores any
        sums and maxima in the array `self.tally`, from index `tallies` on.
        """

    def over_pairs(self, tallies: int, begin: int, end: int) -> None:
        """Do a subclass's per-bound arithmetic, such as summing complementarity, on a range.

        The range is the finite bounds numbered from `begin` up to `end`. With n columns, lower
        bounds have numbers below n, and upper bounds have numbers from n on. Each bound has a pair
        of values: the variable's distance from the bound, and the bound's dual.

        This base version does nothing. An override reads `self.stage` to learn which of its
        computations is wanted. It stores any sums and maxima in the array `self.tally`, from index
        `tallies` on.
        """

    def over_rows(self, tallies: int, begin: int, end: int) -> None:
        """Do a subclass's per-row arithmetic, such as updating the row duals, on a range.

        The range is the rows numbered from `begin` up to `end`. Rows are numbered after the
        columns: with n columns, row i has the number n + i.

        This base version does nothing. An override reads `self.stage` to learn which of its
        computations is wanted. It stores any sums and maxima in the array `self.tally`, from index
        `tallies` on.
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
