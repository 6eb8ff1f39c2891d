"""Tightening the bounds of a row or column to an interval that a presolve rule has derived."""

from __future__ import annotations

from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO
from simplexd.model.problem import INFINITE
from simplexd.presolve.packed_matrix import PackedMatrix
from simplexd.presolve.round_off import at_most

# As a C number. A derived bound past this would be no bound in a problem.
LARGEST_BOUND = INFINITE


class Tightening:
    """Intersects the bounds of a row or column with a given interval, and holds the result.

    After a call to `intersect`, the attributes `lower` and `upper` are the new bounds. The bit mask
    `sides` has the bit AT_LOWER set if the lower bound was tightened, and AT_UPPER if the upper
    was.
    """

    def __init__(self) -> None:
        self.lower = 0.0
        self.upper = 0.0
        self.sides = 0

    def intersect(
        self, vectors: PackedMatrix, major: int, one_end: float, other_end: float
    ) -> bool:
        """Intersect the bounds of a row or column with an interval, without changing the model.

        `major` is the index of the row or column in the matrix `vectors`. `one_end` and `other_end`
        are the interval's ends, in either order. The new bounds are stored in `self.lower` and
        `self.upper`, and the bit mask `self.sides` says which were tightened.

        Return True if the new bounds are usable. They are not usable if they cross by more than
        round-off, or if the lower is at least LARGEST_BOUND, or the upper at most -LARGEST_BOUND.
        """
        low = min(one_end, other_end)
        high = max(one_end, other_end)
        self.lower = vectors.lower[major]
        self.upper = vectors.upper[major]
        if not (at_most(low, self.upper, 0.0) and at_most(self.lower, high, 0.0)):
            return False
        self.sides = 0
        if not at_most(low, self.lower, 0.0):
            self.lower = self.upper if at_most(self.upper, low, 0.0) else low
            self.sides |= AT_LOWER
        if not at_most(self.upper, high, 0.0):
            self.upper = self.lower if at_most(high, self.lower, 0.0) else high
            self.sides |= AT_UPPER
        return self.lower < LARGEST_BOUND and self.upper > -LARGEST_BOUND


def rests_on(state: int, sides: int) -> bool:
    """Whether a variable or row with this basis state is nonbasic at a bound tightened by presolve.

    The bit mask `sides` has the bit AT_LOWER set if the lower bound was tightened, and AT_UPPER if
    the upper was.
    """
    return state != AT_ZERO and (state & sides) != 0
