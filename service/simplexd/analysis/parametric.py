"""The parametric simplex method: following an optimal basis as costs or bounds move with t.

A basis stays optimal until a reduced cost reaches zero, or a basic variable reaches a bound. One
primal or dual pivot there gives the basis for larger t. Many such pivots do not change the slope of
the optimal value in t, so pivoting continues until one does: that t is a breakpoint.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.linalg.vector import SparseVector
from simplexd.model.problem import Floats
from simplexd.native.memory import Storage
from simplexd.simplex.dual.ratio_test import DualRatioTest
from simplexd.simplex.engine import Engine
from simplexd.simplex.primal.ratio_test import PrimalRatioTest

NO_ROOM = 1e-10  # a scaled value nearer than this to its limit counts as at it
SLOWEST_SHARE = 1e-10  # of the fastest rate; a slower approach to a limit is round-off
SAME_SLOPE = 1e-12  # as a share of the slope's terms
# The walk gives up after this many pivots in a row at one t, plus one for each row: it may cycle.
MOST_IDLE_PIVOTS = 100


class Walk(Storage):
    """Base of the parametric simplex methods, which pivot from an optimal basis as t rises.

    A subclass computes the rates of change and makes the pivots. The ratio test sets two
    attributes: `step` is how far t can rise before the basis stops being optimal, and `blocker`
    identifies the reduced cost that then reaches zero, or the basic variable that reaches a bound.
    """

    @cython.annotation_typing(True)
    def __init__(self, engine: Engine, optimum: Solution) -> None:
        engine.set_basis(optimum)
        self.vertex = engine.vertex
        self.scaled = self.vertex.scaled
        self.values = self.vertex.values
        self.costs = self.vertex.costs
        self.values.recompute()
        self.vertex.refresh_costs()
        self.vertex.rowwise.match(self.values.direction)
        self.solved = SparseVector(self.scaled.rows)
        self.slope = self.slope_terms = self.fastest = 0.0
        self.step = self.blocker_speed = 0.0
        self.blocker = -1

    def distance_to_kink(self, most: float) -> float:
        """Raise the parameter t to the next breakpoint of the optimal value, and return the rise.

        A breakpoint is a t at which the optimal value changes slope. Simplex pivots keep the basis
        optimal on the way. If a pivot fails, the rise achieved so far is returned.

        `most` is the largest rise to consider. It is returned if there is no breakpoint within that
        distance, and also if t could not be raised at all.
        """
        moved = first_slope = 0.0
        idle = 0
        while idle < MOST_IDLE_PIVOTS + self.scaled.rows and not self.vertex.refresh_factors():
            self.slope = self.slope_terms = self.blocker_speed = 0.0
            self.step = inf
            self.find_step()
            self.vertex.monitor.spend(self.scaled.variables)
            idle += 1
            if self.step > 0.0:
                if moved == 0.0:
                    first_slope = self.slope
                elif abs(self.slope - first_slope) > SAME_SLOPE * self.slope_terms:
                    return moved
                if moved + self.step >= most:
                    return most
                moved += self.step
                idle = 0
                self.move()
            if not self.pivot():
                break
        return moved if moved > 0.0 else most

    def find_step(self) -> None:
        """Do the ratio test of the parametric simplex method, in which the data depend on t.

        This sets `self.step` to how far t can rise before the basis stops being optimal, and
        `self.slope` to the objective's change per unit of t. A subclass implements it by passing
        each term of that slope to `add_slope`, and each reduced cost or basic variable that could
        limit the step to `add_candidate`.
        """

    def move(self) -> None:
        """Raise the parameter t by the step that the last ratio test found.

        If the costs depend on t, this updates the reduced costs. If the bounds depend on t, it
        updates the bounds and the variables' values.
        """

    def pivot(self) -> bool:
        """Make the next pivot of the parametric simplex method, and return whether it succeeded.

        The pivot is on the variable that the last ratio test chose. Return False if the pivot is
        numerically unreliable. Also return False if no pivot exists, which means that raising the
        parameter any further makes the problem infeasible or unbounded.
        """
        return False

    def add_slope(self, term: float) -> None:
        self.slope += term
        self.slope_terms += abs(term)

    def add_candidate(self, who: int, room: float, speed: float) -> None:
        """Offer a candidate to the ratio test, which keeps the first to reach its limit as t rises.

        `who` identifies the candidate, `room` is its distance from its limit, and `speed` is how
        fast that distance shrinks per unit of t. A tie goes to the candidate with the greater
        speed.
        """
        if speed > SLOWEST_SHARE * self.fastest:
            step = room / speed if room > NO_ROOM else 0.0
            if step < self.step or (step == self.step < inf and speed > abs(self.blocker_speed)):
                self.step = step
                self.blocker = who
                self.blocker_speed = speed


class CostWalk(Walk):
    """The parametric primal simplex method, for costs that vary linearly with a parameter t.

    The constructor's array `rates` gives the change in each column's cost per unit of t.
    """

    @cython.annotation_typing(True)
    def __init__(self, engine: Engine, optimum: Solution, rates: Floats) -> None:
        super().__init__(engine, optimum)
        given = self.borrow_doubles(rates)
        self.rate = self.doubles(self.scaled.variables)
        self.reduced_rate = self.doubles(self.scaled.variables)
        for column in range(self.scaled.structurals):
            self.rate[column] = given[column] * self.scaled.scale[column] * self.scaled.cost_scale
        self.ratio_test = PrimalRatioTest(self.vertex)
        self.ratio_test.begin_run(False)

    def find_step(self) -> None:
        self.solved.count = 0
        for position in range(self.scaled.rows):
            rate = self.rate[self.vertex.basis.basic[position]]
            if rate != 0.0:
                self.solved.append(position, rate)
                self.add_slope(rate * self.values.basic[position])
        self.vertex.factor.btran(self.solved, self.solved)
        self.vertex.rowwise.price(self.solved, self.vertex.row)
        self.fastest = self.vertex.row.largest_magnitude()
        for variable in range(self.scaled.variables):
            is_basic = self.vertex.basis.state[variable] == BASIC
            self.reduced_rate[variable] = 0.0 if is_basic else self.rate[variable]
            self.fastest = max(self.fastest, abs(self.rate[variable]))
            self.add_slope(self.rate[variable] * self.values.nonbasic[variable])
        self.vertex.row.add_to(self.reduced_rate, -1.0)
        for variable in range(self.scaled.variables):
            direction = self.values.direction[variable]
            speed = -direction * self.reduced_rate[variable]
            if self.vertex.basis.state[variable] == AT_ZERO:
                speed = abs(speed)
            self.add_candidate(variable, direction * self.costs.reduced[variable], speed)

    def move(self) -> None:
        reduced = self.costs.reduced
        for variable in range(self.scaled.variables):
            reduced[variable] += self.step * self.reduced_rate[variable]

    def pivot(self) -> bool:
        entering = self.blocker
        self.costs.reduced[entering] = 1e-300 if self.reduced_rate[entering] > 0.0 else -1e-300
        self.vertex.basis.ftran_column(entering, self.vertex.column, True)
        if self.ratio_test.run(self.vertex.column, entering) == inf:
            return False
        if self.ratio_test.count == 0:
            self.vertex.flip(entering)
            return True
        tie = self.ratio_test.largest_pivot()
        position = self.ratio_test.position[tie]
        rate = self.ratio_test.rate[tie]
        self.vertex.btran_row(position)
        if not self.vertex.trusts(
            self.vertex.column.find(position), self.vertex.factor.pivot_from_row()
        ):
            return False
        self.vertex.row.count = 0  # the entering reduced cost is zero, so no other changes
        change = max(self.ratio_test.distance[tie], 0.0) / abs(rate)
        if rate * self.vertex.pivot > 0.0:
            change = -change
        self.vertex.exchange(position, entering, change, AT_UPPER if rate > 0.0 else AT_LOWER)
        return True


class BoundWalk(Walk):
    """The parametric dual simplex method, for bounds that vary linearly with a parameter t.

    The constructor's arrays `lower` and `upper` give the change in each lower and upper bound per
    unit of t. Each array lists the columns and then the rows.
    """

    @cython.annotation_typing(True)
    def __init__(self, engine: Engine, optimum: Solution, lower: Floats, upper: Floats) -> None:
        super().__init__(engine, optimum)
        of_lower = self.borrow_doubles(lower)
        of_upper = self.borrow_doubles(upper)
        self.lower_rate = self.doubles(self.scaled.variables)
        self.upper_rate = self.doubles(self.scaled.variables)
        self.basic_rate = self.doubles(self.scaled.rows)
        for variable in range(self.scaled.first_artificial):
            unit = self.scaled.scale[variable]
            if variable < self.scaled.structurals:
                self.lower_rate[variable] = of_lower[variable] / unit
                self.upper_rate[variable] = of_upper[variable] / unit
            else:  # a slack is minus its row's activity
                self.lower_rate[variable] = -of_upper[variable] / unit
                self.upper_rate[variable] = -of_lower[variable] / unit
        self.ratio_test = DualRatioTest(self.vertex)
        self.ratio_test.has_free = True

    def _resting_rate(self, variable: int) -> float:
        state = self.vertex.basis.state[variable]
        if state == AT_LOWER:
            return self.lower_rate[variable]
        return self.upper_rate[variable] if state == AT_UPPER else 0.0

    def find_step(self) -> None:
        self.solved.unscatter(self.basic_rate)
        self.fastest = 0.0
        for variable in range(self.scaled.variables):
            rate = self._resting_rate(variable)
            if rate != 0.0:
                self.vertex.factor.load_column(variable, -rate)
                self.add_slope(rate * self.costs.reduced[variable])
                self.fastest = max(self.fastest, abs(rate))
        self.vertex.factor.ftran(self.solved, False)
        self.solved.scatter(self.basic_rate)
        self.fastest = max(self.fastest, self.solved.largest_magnitude())
        for position in range(self.scaled.rows):
            variable = self.vertex.basis.basic[position]
            value = self.values.basic[position]
            rate = self.basic_rate[position]
            below = value - self.values.lower[variable]
            above = self.values.upper[variable] - value
            self.add_candidate(2 * position, below, self.lower_rate[variable] - rate)
            self.add_candidate(2 * position + 1, above, rate - self.upper_rate[variable])

    def move(self) -> None:
        self.solved.add_to(self.values.basic, self.step)
        lower = self.values.lower
        upper = self.values.upper
        nonbasic = self.values.nonbasic
        for variable in range(self.scaled.variables):
            lower[variable] += self.step * self.lower_rate[variable]
            upper[variable] += self.step * self.upper_rate[variable]
            nonbasic[variable] += self.step * self._resting_rate(variable)

    def pivot(self) -> bool:
        position = self.blocker // 2
        is_at_upper = self.blocker % 2 == 1
        self.vertex.btran_row(position)
        self.vertex.price_row()
        entering = self.ratio_test.run(1e-300 if is_at_upper else -1e-300, False)
        if entering < 0:
            return False
        self.vertex.basis.ftran_column(entering, self.vertex.column, True)
        if not self.vertex.trusts(self.vertex.column.find(position), self.ratio_test.pivot):
            return False
        self.vertex.exchange(position, entering, 0.0, AT_UPPER if is_at_upper else AT_LOWER)
        return True
