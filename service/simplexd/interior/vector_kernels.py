"""Passes over the interior-point method's vectors, each in the same two halves.

A thread so keeps one half of the columns and their pairs in its own cache throughout.
"""

from __future__ import annotations

import cython

from simplexd.interior.standard_form import StandardForm
from simplexd.native.helper_task import Halved, HelperTask, cut

TALLIES = 16  # for each half, which so has cache lines of its own


class VectorKernels(Halved):
    """Runs a stage over each half's columns, pairs and rows, in that order.

    A subclass supplies the work. Pairs come in two ranges: the lower bounds', then the upper's.
    Each half adds up its own numbers in `tally`, which are zero at the start of a pass.
    """

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm, partner: HelperTask) -> None:
        super().__init__(partner)
        self.form = form
        self.columns = form.columns
        self.boxed = form.columns - form.first_boxed  # from a column to its upper bound's pair
        self.tally = self.doubles(2 * TALLIES)

    def over_columns(self, tallies: int, begin: int, end: int) -> None:
        """Do the stage for these columns. The half's tallies start at the place `tallies`."""

    def over_pairs(self, tallies: int, begin: int, end: int) -> None:
        """Do the stage for these pairs. Those from `columns` on are of upper bounds."""

    def over_rows(self, tallies: int, begin: int, end: int) -> None:
        """Do the stage for these rows, which are numbered as nodes."""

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
