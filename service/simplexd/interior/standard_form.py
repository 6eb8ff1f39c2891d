"""The program as the interior-point method sees it: minimise cost.x with Ax = b.

Each variable of the scaled program that is not fixed, slacks included, is shifted so that one of
its bounds is at zero, and is negated if that is its upper bound. The free variables come first,
then those with x >= 0, and last those with 0 <= x <= range, so that each kind is contiguous in an
array.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage
from simplexd.simplex.state.scaled_program import ScaledProgram


class StandardForm(Storage):
    """The scaled program in the interior-point method's form: Ax = b, with lower bounds at zero.

    To reach this form, the variables are reordered, shifted and sometimes negated. The arrays
    `variable`, `shift` and `sign` map a point x of this form back to the scaled program. There, the
    variable numbered variable[j] has the value shift[j] + sign[j] * x[j].
    """

    @cython.annotation_typing(True)
    def __init__(self, scaled: ScaledProgram) -> None:
        self.scaled = scaled
        self.rows = scaled.rows
        self.columns = 0
        self.offset = 0.0
        most = scaled.first_artificial
        self.matrix = ColumnMatrix(scaled.rows)
        self.matrix.reserve(most, scaled.matrix.entries)
        self.side = self.doubles(scaled.rows)
        self.cost = self.unset_doubles(most)
        self.range = self.unset_doubles(most)
        self.shift = self.unset_doubles(most)
        self.sign = self.unset_doubles(most)
        self.variable = self.unset_integers(most)
        with cython.nogil:
            self._take_variables(0)
            self.first_bounded = self.columns + 0
            self._take_variables(1)
            self.first_boxed = self.columns + 0
            self._take_variables(2)

    def _take_variables(self, bounds: int) -> None:
        """Add a column for each variable that has exactly `bounds` finite bounds (0, 1 or 2).

        A fixed variable gets no column, and only changes the right-hand side and objective offset.
        """
        start = self.scaled.matrix.start
        for variable in range(self.scaled.first_artificial):
            lower = self.scaled.lower[variable]
            upper = self.scaled.upper[variable]
            if one_if(lower > -inf) + one_if(upper < inf) != bounds:
                continue
            sign = -1.0 if abs(upper) < abs(lower) else 1.0
            shift = 0.0 if bounds == 0 else lower if sign > 0.0 else upper
            if shift != 0.0:
                self.scaled.matrix.add_column_to(variable, self.side, -shift)
                self.offset += shift * self.scaled.cost[variable]
            if lower == upper:
                continue
            for entry in range(start[variable], start[variable + 1]):
                value = sign * self.scaled.matrix.value[entry]
                self.matrix.append(self.scaled.matrix.index[entry], value)
            self.matrix.end_column()
            self.cost[self.columns] = sign * self.scaled.cost[variable]
            self.range[self.columns] = upper - lower
            self.shift[self.columns] = shift
            self.sign[self.columns] = sign
            self.variable[self.columns] = variable
            self.columns += 1
