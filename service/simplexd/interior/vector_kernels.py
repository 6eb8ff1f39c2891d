"""Loops over the interior-point method's vectors, split into halves for two threads.

The split is always the same, so a thread keeps one half of the columns and their complementary
pairs in its own cache throughout.
"""

from __future__ import annotations

import cython

from simplexd.interior.standard_form import StandardForm
from simplexd.native.helper_task import Halved, HelperTask, cut

TALLIES = 16  # accumulators for each half: enough that the two threads share no cache block


class VectorKernels(Halved):
    """Base class for loops over an iterate's vectors that two threads can share, half each.

    A pass, named by `stage`, runs over each half's columns, complementary pairs and rows, in that
    order, and a subclass supplies the work. Pairs come in two ranges: the lower bounds', then the
    upper bounds'. Each half accumulates its own numbers in `tally`, which are zero at the start of
    a pass.
    """

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm, partner: HelperTask) -> None:
        super().__init__(partner)
        self.form = form
        self.columns = form.columns
        self.boxed = form.columns - form.first_boxed  # from a column to its upper bound's pair
        self.tally = self.doubles(2 * TALLIES)

    def over_columns(self, tallies: int, begin: int, end: int) -> None:
        """Run the current pass on a range of columns, accumulating from `tally[tallies]` on."""

    def over_pairs(self, tallies: int, begin: int, end: int) -> None:
        """Run the current pass on a range of complementary pairs.

        Those from index `columns` on belong to upper bounds.
        """

    def over_rows(self, tallies: int, begin: int, end: int) -> None:
        """Run the current pass on a range of rows, which are numbered after the columns."""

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
