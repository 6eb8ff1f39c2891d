"""The base class of the presolve rules, and the conventions that every rule follows.

A rule never declares the model infeasible or unbounded. If it meets an infeasible row or an
unbounded column, it leaves that row or column in the model for the simplex method to deal with.

In postsolve, a rule's `undo` method is given an optimal basic solution of the reduced model, with
duals and reduced costs. It turns this into an optimal basic solution of the model before the
reduction. Every removed row starts out basic with a dual of zero, so nothing needs to be undone for
a row that was dropped as redundant.

If a nonbasic variable or row has equal bounds, `undo` chooses between the states AT_LOWER and
AT_UPPER by the sign of the reduced cost or dual. The choice matters because undoing an earlier
reduction may make the two bounds differ again.

`undo` may also be given an optimal point with no basis, as from an interior-point method. It must
therefore not move any value to a bound, nor read the basis states directly. To find an active bound
it calls `Solution.side_of_column` or `Solution.side_of_row`, which use the sign of the reduced cost
or dual when there is no basis.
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
        self.work = 0.0  # that it has done, which the presolver holds to a budget
        self.pending = self.words(word_count(self.vectors.count))

    def is_for_rows(self) -> bool:
        """Whether the rule examines rows, rather than columns."""
        return True

    def prepare(self) -> None:
        """Do any set-up that this presolve rule needs before each of its passes over the model.

        A subclass may use this to add to `self.pending`, the set of rows or columns that the pass
        will examine.
        """

    def examine(self, major: int) -> bool:
        """Try this presolve rule on the row or column `major`. Return whether it reduced the model.

        One call makes at most one reduction. If postsolve will have to undo it, a record is pushed
        on the postsolve stack.
        """
        return False

    def undo(self, solution: Solution) -> None:
        """Undo this presolve rule's latest remaining reduction, by updating `solution` in place.

        The reduction's record is popped from the postsolve stack.
        """


def state_for(multiplier: float) -> int:
    """Return the bound at which a variable or row with this reduced cost or dual is optimal.

    That is AT_LOWER if `multiplier` is zero or positive, and AT_UPPER if it is negative.
    """
    return AT_LOWER if multiplier >= 0.0 else AT_UPPER


def state_through(state: int, coefficient: float) -> int:
    """Given the basis state of x, return that of `coefficient` * x.

    The lower and upper bounds swap if the coefficient is negative.
    """
    return state if coefficient > 0.0 else mirrored(state)
