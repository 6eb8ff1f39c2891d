"""Rounding an interior-point iterate to the values and reduced costs that crossover starts from.

The result is treated as an optimal point, but it need not be a vertex.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.interior.iterate import Iterate
from simplexd.interior.standard_form import StandardForm
from simplexd.native.memory import Storage
from simplexd.simplex.state.scaled_program import ScaledProgram


class FacePoint(Storage):
    """An interior-point iterate rounded to exact complementarity, from which crossover starts.

    To round a variable, its distance from a bound is compared with that bound's dual, and the
    smaller of the two is set to zero. The arrays `value` and `reduced` hold the resulting value and
    reduced cost of each column and slack.

    The array `weight` holds each variable's distance divided by the dual, from before the rounding.
    A variable with a larger weight is more likely to belong in the basis.
    """

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm, point: Iterate) -> None:
        self.scaled: ScaledProgram = form.scaled
        self.count = form.scaled.first_artificial
        self.value = self.unset_doubles(self.count)
        self.reduced = self.unset_doubles(self.count)
        self.weight = self.doubles(self.count)
        self.dual = self.unset_doubles(form.rows)
        with cython.nogil:
            self._take_fixed(point)
            for column in range(form.columns):
                self._take(form, point, column)

    def _take_fixed(self, point: Iterate) -> None:
        for row in range(self.scaled.rows):
            self.dual[row] = point.unknown[point.columns + row]
        for variable in range(self.count):
            if self.scaled.lower[variable] == self.scaled.upper[variable]:
                self.value[variable] = self.scaled.lower[variable]
                self.reduced[variable] = self.scaled.cost[variable] - self.scaled.matrix.dot(
                    variable, self.dual
                )

    def _take(self, form: StandardForm, point: Iterate, column: int) -> None:
        variable = form.variable[column]
        sign = form.sign[column]
        value = form.shift[column] + sign * point.unknown[column]
        reduced = point.dual[column]
        weight = point.distance[column] / reduced if column >= form.first_bounded else inf
        if column >= form.first_boxed:
            pair = column + form.columns - form.first_boxed
            reduced -= point.dual[pair]
            if reduced < 0.0:
                sign = -sign
                reduced = -reduced
            weight = min(weight, point.distance[pair] / point.dual[pair])
        lower = self.scaled.lower[variable]
        upper = self.scaled.upper[variable]
        self.weight[variable] = weight
        if weight >= 1.0:
            self.value[variable] = min(max(value, lower), upper)
            self.reduced[variable] = 0.0
        else:
            self.value[variable] = lower if sign > 0.0 else upper
            self.reduced[variable] = sign * reduced

    def is_inside(self, variable: int) -> bool:
        """Whether a variable's value is strictly between its bounds.

        As an exception, return False for a free variable whose value is zero.
        """
        value = self.value[variable]
        lower = self.scaled.lower[variable]
        upper = self.scaled.upper[variable]
        return lower < value < upper and not (value == 0.0 and lower == -inf and upper == inf)
