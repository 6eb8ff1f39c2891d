"""Merging two bounded variables u and v that appear in the model only as z = u + factor * v."""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.presolve.packed_matrix import PackedMatrix
from simplexd.presolve.records import PostsolveStack, Record
from simplexd.presolve.round_off import difference
from simplexd.presolve.rule import state_through


class MergeRecord(Record):
    """What postsolve needs to split a merged variable z = u + factor * v into u and v again.

    It holds the factor, and the bounds of u (`first_lower`, `first_upper`) and of v
    (`second_lower`, `second_upper`).
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        super().__init__(stack)
        self.first_lower = self.first_upper = self.second_lower = self.second_upper = 0.0
        self.factor = 0.0

    def transfer(self) -> None:
        self.first_lower = self.stack.number(self.first_lower)
        self.first_upper = self.stack.number(self.first_upper)
        self.second_lower = self.stack.number(self.second_lower)
        self.second_upper = self.stack.number(self.second_upper)
        self.factor = self.stack.number(self.factor)


class Merging:
    """Merges two variables into z = u + factor * v in presolve, and splits z again in postsolve.

    The methods leave their results in attributes. `lower` and `upper` are the bounds of z after a
    merge. After a split, `first_value` and `first_state` are the value and basis state of u, and
    `second_value` and `second_state` are those of v.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        self.record = MergeRecord(stack)
        self.lower = 0.0
        self.upper = 0.0
        self.factor = 0.0
        self.first_value = 0.0
        self.second_value = 0.0
        self.first_state = BASIC
        self.second_state = BASIC

    def can_merge(self, vectors: PackedMatrix, first: int, second: int, factor: float) -> bool:
        """Whether postsolve could always recover u and v from a merged variable z = u + factor * v.

        `first` and `second` are the indices of u and v in `vectors`, the row-wise or column-wise
        matrix that holds their bounds. The answer is True if z has a finite bound.

        A free z may end up nonbasic at zero, and u and v must then both be nonbasic too. So for a
        free z, each of u and v is put at its bound nearer zero, or at zero if it has no bounds. The
        answer is True if these values make z zero.
        """
        one_end = factor * vectors.lower[second]
        other_end = factor * vectors.upper[second]
        lower = vectors.lower[first] + min(one_end, other_end)
        upper = vectors.upper[first] + max(one_end, other_end)
        if lower > -inf or upper < inf:
            return True
        return (
            difference(_resting_value(vectors, first), -factor * _resting_value(vectors, second))
            == 0
        )

    def merge(
        self, firsts: PackedMatrix, first: int, seconds: PackedMatrix, second: int, factor: float
    ) -> None:
        """Compute the bounds of the merged variable z = u + factor * v, and record the merge.

        u and v each stand for a column's variable or a row's activity. `firsts` is the row-wise or
        column-wise matrix that holds the bounds of u, and `first` is the index of u in that matrix.
        `seconds` and `second` locate v in the same way.

        The bounds of z are stored in `self.lower` and `self.upper`. The record is pushed on the
        postsolve stack.
        """
        one_end = -factor * seconds.lower[second]
        other_end = -factor * seconds.upper[second]
        self.lower = difference(firsts.lower[first], max(one_end, other_end))
        self.upper = difference(firsts.upper[first], min(one_end, other_end))
        self.record.first_lower = firsts.lower[first]
        self.record.first_upper = firsts.upper[first]
        self.record.second_lower = seconds.lower[second]
        self.record.second_upper = seconds.upper[second]
        self.record.factor = factor
        self.record.push()

    def split(self, total: float, state: int) -> None:
        """Undo the last merge z = u + factor * v, given the value `total` and basis state of z.

        The merge's record is popped from the postsolve stack. The value and state of u are stored
        in `first_value` and `first_state`, and those of v in `second_value` and `second_state`. If
        z is at a bound, so are u and v. If z is basic, one of u and v is basic and the other
        nonbasic.
        """
        self.record.pop()
        self.factor = factor = self.record.factor
        first_lower = self.record.first_lower
        first_upper = self.record.first_upper
        second_lower = self.record.second_lower
        second_upper = self.record.second_upper
        if state in (AT_LOWER, AT_UPPER):
            self.first_state = state
            self.first_value = first_lower if state == AT_LOWER else first_upper
            self.second_state = state_through(state, factor)
            self.second_value = second_lower if self.second_state == AT_LOWER else second_upper
            return
        self.second_state = _nearest_state(second_lower, second_upper)
        self.second_value = _value_at(self.second_state, second_lower, second_upper)
        self.first_value = total - factor * self.second_value
        self.first_state = state
        if state == AT_ZERO:
            self.first_state = _nearest_state(first_lower, first_upper)
            self.first_value = _value_at(self.first_state, first_lower, first_upper)
        elif not first_lower <= self.first_value <= first_upper:
            self.first_state = AT_LOWER if self.first_value < first_lower else AT_UPPER
            self.first_value = _value_at(self.first_state, first_lower, first_upper)
            self.second_state = BASIC
            self.second_value = (total - self.first_value) / factor


def _nearest_state(lower: float, upper: float) -> int:
    """The nonbasic state at the bound nearer zero, or AT_ZERO if both are infinite."""
    if lower == -inf and upper == inf:
        return AT_ZERO
    return AT_LOWER if abs(lower) <= abs(upper) else AT_UPPER


def _resting_value(vectors: PackedMatrix, major: int) -> float:
    """Return the bound of a row or column that is nearer zero, or zero if it is free."""
    lower = vectors.lower[major]
    upper = vectors.upper[major]
    return _value_at(_nearest_state(lower, upper), lower, upper)


def _value_at(state: int, lower: float, upper: float) -> float:
    return lower if state == AT_LOWER else upper if state == AT_UPPER else 0.0
