"""The base class of the presolve rules, and the contract that they keep.

A rule never declares the model infeasible or unbounded. If it meets an infeasible row or an
unbounded column, it leaves that row or column in the model for the simplex method to deal with.

A rule's `undo` method gets an optimal basic solution, with duals and reduced costs, of the model
after the reduction, and turns it into an optimal basic solution of the model before. In postsolve
every removed row starts out basic with a dual of zero, so dropping a redundant row needs no
postsolve record. A nonbasic variable or row whose two bounds are equal is marked as at its lower or
its upper bound according to the sign of its reduced cost or dual, since undoing an earlier
reduction may make those bounds differ again.

The solution may also be an optimal point with no basis, whose basis states mean nothing. `undo`
therefore finds the active bound with `Solution.side_of_column` or `Solution.side_of_row`, which
then go by the sign of the reduced cost or dual, and it does not move any value to a bound.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, mirrored
from simplexd.native.bits import word_count
from simplexd.native.memory import Storage
from simplexd.presolve.records import PostsolveStack
from simplexd.presolve.working import WorkingModel


class PresolveRule(Storage):
    """Base of the presolve rules: one kind of reduction, and its undoing in postsolve.

    A rule examines each row, or each column, that has changed.
    """

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        self.model = model
        self.rows = model.rows
        self.columns = model.columns
        self.stack = stack
        self.vectors = model.rows if self.is_for_rows() else model.columns
        self.pending = self.words(word_count(self.vectors.count))

    def is_for_rows(self) -> bool:
        """Whether the rule examines rows, rather than columns."""
        return True

    def prepare(self) -> None:
        """Get ready for a sweep over the pending rows or columns. It may add more to `pending`."""

    def examine(self, major: int) -> bool:
        """Try the reduction on one row or column, and return whether it was made.

        It makes at most one reduction, and pushes a postsolve record if that needs one.
        """
        return False

    def undo(self, solution: Solution) -> None:
        """Pop one record and undo its reduction."""


def state_for(multiplier: float) -> int:
    """The nonbasic state at which a dual or reduced cost of this sign is optimal."""
    return AT_LOWER if multiplier >= 0.0 else AT_UPPER


def state_through(state: int, coefficient: float) -> int:
    """Given the basis state of x, return that of `coefficient` * x.

    The lower and upper bounds swap if the coefficient is negative.
    """
    return state if coefficient > 0.0 else mirrored(state)
