"""The values of the variables at the current basis, and the bounds currently in force.

These "working" bounds start as the program's own. The primal simplex may widen them, to end a run
of degenerate pivots or to absorb round-off. Phase 1 of the dual simplex replaces them altogether.
The method `Values.restore_bounds` brings back the program's own bounds.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, mirrored
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage
from simplexd.simplex.state.basis import FactoredBasis


class Values(Storage):
    """The value and the working bounds of every variable.

    Working bounds are the bounds currently in force, which a simplex run may change from the
    program's. Values are in two arrays: `nonbasic` is indexed by variable, and reads 0 for a basic
    one; `basic` is indexed by basis position. direction[j] is +1 if nonbasic variable j can rise,
    -1 if it can only fall, and 0 if it is fixed or basic.
    """

    @cython.annotation_typing(True)
    def __init__(self, basis: FactoredBasis) -> None:
        scaled = basis.scaled
        self.scaled = scaled
        self.basis = basis
        self.lower = self.unset_doubles(scaled.most_variables)
        self.upper = self.unset_doubles(scaled.most_variables)
        self.nonbasic = self.doubles(scaled.most_variables)
        self.direction = self.doubles(scaled.most_variables)
        self.basic = self.doubles(scaled.rows)
        self.basic_lower = self.unset_doubles(scaled.rows)
        self.basic_upper = self.unset_doubles(scaled.rows)
        self.by_row = self.doubles(scaled.rows)
        self.solved = SparseVector(scaled.rows)
        self.shifted = False

    def restore_bounds(self) -> None:
        """Undo all temporary changes to the bounds, going back to the program's own.

        Each nonbasic variable moves to its restored bound. The caller must then recompute the basic
        values.
        """
        for variable in range(self.scaled.variables):
            self.lower[variable] = self.scaled.lower[variable]
            self.upper[variable] = self.scaled.upper[variable]
        self.shifted = False
        self.place_all()

    def place_all(self) -> None:
        """Set each nonbasic variable to its lower or upper bound, according to its basis state.

        The bounds used are those currently in force, which a simplex run may have changed. This
        also records the direction in which each variable can move: up, down or not at all.
        """
        for variable in range(self.scaled.variables):
            self.place(variable, self.basis.state[variable])

    def place(self, variable: int, wanted: int) -> None:
        """Give `variable` the basis state `wanted`, such as BASIC, AT_LOWER or AT_UPPER.

        A nonbasic variable is set to the value of the requested bound. If that bound is infinite,
        the other bound is used. If both are infinite, the value is zero.

        This also records the direction in which the variable can now move: up, down or not at all.
        """
        lower = self.lower[variable]
        upper = self.upper[variable]
        if wanted == BASIC:
            self._set(variable, BASIC, 0.0, 0.0)
        elif lower == upper:
            self._set(variable, AT_LOWER, lower, 0.0)
        elif upper < inf and (wanted == AT_UPPER or lower == -inf):
            self._set(variable, AT_UPPER, upper, -1.0)
        elif lower > -inf:
            self._set(variable, AT_LOWER, lower, 1.0)
        else:
            self._set(variable, AT_ZERO, 0.0, 1.0)

    def _set(self, variable: int, state: int, value: float, direction: float) -> None:
        self.basis.state[variable] = state
        self.nonbasic[variable] = value
        self.direction[variable] = direction

    def flip(self, variable: int) -> float:
        """Move a nonbasic variable to its other bound, and return the change of its value."""
        before = self.nonbasic[variable]
        self.place(variable, mirrored(self.basis.state[variable]))
        return self.nonbasic[variable] - before

    def make_basic(self, variable: int, position: int, value: float) -> None:
        """Mark a variable as basic, and store its value and bounds at `position`."""
        self._set(variable, BASIC, 0.0, 0.0)
        self.basic[position] = value
        self.basic_lower[position] = self.lower[variable]
        self.basic_upper[position] = self.upper[variable]

    def set_basic_bounds(self, position: int, lower: float, upper: float) -> None:
        """Temporarily give the basic variable at `position` the bounds `lower` and `upper`.

        The program's own bounds are not changed, and can be restored later.
        """
        variable = self.basis.basic[position]
        self.lower[variable] = self.basic_lower[position] = lower
        self.upper[variable] = self.basic_upper[position] = upper
        self.shifted = True

    def violation(self, position: int) -> float:
        """Return how far the basic variable at `position` lies outside its bounds.

        The result is positive above the upper bound, negative below the lower bound, and otherwise
        0.
        """
        value = self.basic[position]
        return value - min(max(value, self.basic_lower[position]), self.basic_upper[position])

    def count_violations(self, tolerance: float) -> int:
        """Count the basic variables that lie outside their bounds by more than `tolerance`."""
        count = 0
        for position in range(self.scaled.rows):
            count += one_if(abs(self.violation(position)) > tolerance)
        return count

    def has_free_nonbasic(self) -> bool:
        count = 0
        for variable in range(self.scaled.variables):
            count += one_if(self.basis.state[variable] == AT_ZERO)
        return count > 0

    def recompute(self) -> None:
        """Compute the basic values afresh, solving B x_B = -N x_N by FTRAN."""
        for position in range(self.scaled.rows):
            variable = self.basis.basic[position]
            self.basic[position] = 0.0
            self.basic_lower[position] = self.lower[variable]
            self.basic_upper[position] = self.upper[variable]
        self.refine()

    def refine(self) -> None:
        """Improve the basic values by one step of iterative refinement.

        The constraints are M x = 0, where M includes the slack and artificial columns. The FTRAN of
        the residual -M x is added to the basic values.
        """
        start = self.scaled.matrix.start
        index = self.scaled.matrix.index
        entries = self.scaled.matrix.value
        by_row = self.by_row
        for variable in range(self.scaled.variables):
            value = self.nonbasic[variable]
            if value != 0.0:
                for entry in range(start[variable], start[variable + 1]):
                    by_row[index[entry]] -= value * entries[entry]
        for position in range(self.scaled.rows):
            value = self.basic[position]
            if value != 0.0:
                variable = self.basis.basic[position]
                for entry in range(start[variable], start[variable + 1]):
                    by_row[index[entry]] -= value * entries[entry]
        self.solved.gather(by_row)
        self.basis.factor.load(self.solved)
        self.basis.factor.ftran(self.solved, False)
        self.solved.add_to(self.basic, 1.0)
