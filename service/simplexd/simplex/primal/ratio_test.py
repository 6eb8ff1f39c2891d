"""The primal ratio test: how far the entering variable can move, and what stops it.

The test has two passes (Harris 1973). The first finds the longest step that keeps every basic
variable within a tolerance of its bounds. The second treats all variables that reach their true
bound within that step as tied to leave; the tie with the largest pivot is the stable choice. In
textbook mode, which imitates a hand calculation, the tolerance allows only for round-off.

In a composite phase 1, which minimises the sum of bound violations, a variable outside its bounds
stops the step at the point where it becomes feasible. With the `long_steps` setting, the step may
go past that point, as long as the sum of violations still falls.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.linalg.vector import SparseVector
from simplexd.native.heap import Heap
from simplexd.native.memory import Storage
from simplexd.simplex.state.vertex import Vertex
from simplexd.simplex.thresholds import (
    FAR,
    HARRIS_SHARE,
    SAME_RATIO,
    SAME_SMALL_RATIO,
    STABLE_SHARE,
    USABLE_SHARE_HARRIS,
    USABLE_SHARE_TEXTBOOK,
)


class PrimalRatioTest(Storage):
    """Finds the step length of a primal iteration, and the basic variables tied to leave.

    The method `run` stores the tied variables in the first `count` entries of three parallel
    arrays. `position` holds a variable's basis position, `rate` its change per unit step, and
    `distance` how far it is from the bound that it is moving towards.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        rows = vertex.scaled.rows
        self.vertex = vertex
        self.values = vertex.values
        self.relaxation = 0.0
        self.with_violations = False
        self.long_steps = False
        self.count = 0
        self.limit = inf
        self.position = self.unset_integers(rows + 1)
        self.rate = self.unset_doubles(rows + 1)  # signed change per unit step
        self.distance = self.unset_doubles(rows + 1)
        self.turning = Heap(rows)  # entries of the column that turn feasible, by step

    def begin_run(self, long_steps: bool) -> None:
        """Prepare the ratio test for a run of the primal simplex.

        Harris's test will let a basic variable overshoot a bound by half the feasibility tolerance.
        No overshoot is allowed in textbook mode, which imitates a hand calculation.

        If `long_steps` is true, a phase 1 step need not stop when an infeasible variable becomes
        feasible.
        """
        self.relaxation = (
            0.0 if self.vertex.textbook else HARRIS_SHARE * self.vertex.feasibility_tolerance
        )
        self.long_steps = long_steps

    def tighten(self) -> None:
        """Halve the amount by which Harris's ratio test lets a basic variable overshoot a bound.

        The primal simplex calls this when it has undone its temporary shifts of the bounds. Later
        pivots are then less likely to violate the restored bounds.
        """
        self.relaxation *= 0.5

    def run(self, column: SparseVector, entering: int) -> float:
        """Do the ratio test, and return the step length, or infinity if nothing limits the step.

        `column` is the tableau column of the variable `entering`. The basic variables that are tied
        to leave are stored in a list on this object. If that list is empty and the step is finite,
        the entering variable just flips to its other bound.
        """
        sign = 1.0 if self.vertex.costs.reduced[entering] < 0.0 else -1.0
        own_range = self.values.upper[entering] - self.values.lower[entering]
        self.count = 0
        self.limit = min(own_range, FAR)
        if self.with_violations:
            self._collect_with_violations(column, sign)
            if self._stops_at_turn(column, sign, abs(self.vertex.costs.reduced[entering])):
                return self.limit
        else:
            self._collect(column, sign)
        if own_range <= self.limit:
            self.count = 0
        return min(self._keep_ties(), own_range)

    def _collect(self, column: SparseVector, sign: float) -> None:
        """Do the first pass of Harris's ratio test, on a feasible basis.

        The pass lists the basic variables that may block the step, and stores the longest step
        allowed in `self.limit`. `column` is the entering variable's tableau column. `sign` is +1 if
        the entering variable rises, and -1 if it falls.
        """
        value = self.values.basic
        lower = self.values.basic_lower
        upper = self.values.basic_upper
        for entry in range(column.count):
            position = column.index[entry]
            rate = -sign * column.value[entry]
            # One of the two is far below zero unless the variable is heading for that bound.
            distance = max(
                (upper[position] - value[position]) * rate,
                (lower[position] - value[position]) * rate,
            )
            if distance <= self.limit * rate * rate:
                self._consider(position, rate, distance / abs(rate))

    def _consider(self, position: int, rate: float, distance: float) -> None:
        """List the basic variable at `position` as a candidate to leave, if it may block the step.

        The variable changes by `rate` per unit step, and is `distance` from its bound. It is listed
        if it reaches that bound within `self.limit`, the longest step allowed so far. That limit is
        then cut, if need be, so that the variable overshoots by no more than Harris's tolerance.
        """
        speed = abs(rate)
        if speed > self.vertex.pivot_tolerance and distance <= self.limit * speed:
            self.position[self.count] = position
            self.rate[self.count] = rate
            self.distance[self.count] = distance
            self.count += 1
            reach = max(distance + self.relaxation, 0.0) * (1.0 + SAME_RATIO) + SAME_SMALL_RATIO
            self.limit = min(self.limit, reach / speed)

    def _collect_with_violations(self, column: SparseVector, sign: float) -> None:
        """Do the first pass of Harris's ratio test, when some basic variables violate a bound.

        This happens in the composite phase 1, which minimises the sum of the violations. `column`
        is the entering variable's tableau column, and `sign` is +1 if that variable rises, else -1.

        An infeasible variable normally blocks the step at the point where it becomes feasible. With
        the `long_steps` setting, the step may pass that point, which is then only recorded as a
        breakpoint (in the heap `self.turning`).
        """
        self.turning.count = 0
        for entry in range(column.count):
            position = column.index[entry]
            rate = -sign * column.value[entry]
            value = self.values.basic[position]
            # The phase 1 cost is +1 above the upper bound and -1 below the lower.
            trend = rate * self.vertex.costs.cost[self.vertex.basis.basic[position]]
            if trend > 0.0:
                continue
            if trend < 0.0:
                distance = abs(self.values.violation(position))
                if not self.long_steps:
                    self._consider(position, rate, distance)
                    continue
                if abs(rate) > self.vertex.pivot_tolerance:
                    self.turning.append(entry, distance / abs(rate))
            if rate > 0.0:
                self._consider(position, rate, self.values.basic_upper[position] - value)
            else:
                self._consider(position, rate, value - self.values.basic_lower[position])

    def _stops_at_turn(self, column: SparseVector, sign: float, slope: float) -> bool:
        """Do the long-step ratio test of phase 1, and return whether it has chosen the leaving row.

        `column` is the entering variable's tableau column. `sign` is +1 if that variable rises, and
        -1 if it falls. `slope` is the rate at which the sum of infeasibilities falls at first.

        A breakpoint is a step length at which an infeasible basic variable becomes feasible. The
        step goes past breakpoints for as long as the sum of infeasibilities keeps falling. If the
        step ends at a breakpoint, that breakpoint's variable is stored as the only candidate to
        leave, and the result is True.
        """
        self.turning.arrange(self.limit)
        chosen = -1
        step = 0.0
        largest = 0.0
        while self.turning.count > 0 and slope > self.vertex.optimality_tolerance:
            speed = abs(column.value[self.turning.item[0]])
            slope -= speed
            largest = max(largest, speed)
            if speed >= STABLE_SHARE * largest:
                chosen = self.turning.item[0]
                step = self.turning.key[0]
            self.turning.pop()
        if chosen < 0 or (slope > self.vertex.optimality_tolerance and self.limit < FAR):
            return False
        self.count = 1
        self.limit = step
        self.position[0] = column.index[chosen]
        self.rate[0] = -sign * column.value[chosen]
        self.distance[0] = step * abs(column.value[chosen])
        return True

    def _keep_ties(self) -> float:
        """Do the second pass of Harris's ratio test, which shortens the list of leaving candidates.

        The first pass found the longest step allowed. A candidate stays on the list only if it
        reaches its bound within that step. Return the smallest ratio among the remaining
        candidates, or infinity if none remain.
        """
        count = 0
        step = inf
        for tie in range(self.count):
            speed = abs(self.rate[tie])
            if self.distance[tie] <= self.limit * speed:
                self.position[count] = self.position[tie]
                self.rate[count] = self.rate[tie]
                self.distance[count] = self.distance[tie]
                step = min(step, max(self.distance[tie], 0.0) / speed)
                count += 1
        self.count = count
        return step

    def largest_pivot(self) -> int:
        """Break a tie in the ratio test in favour of the largest pivot, the most stable choice.

        Return the chosen variable's place in the list of tied variables.
        """
        best = 0
        for tie in range(1, self.count):
            if abs(self.rate[tie]) > abs(self.rate[best]):
                best = tie
        return best

    def smallest_usable_speed(self) -> float:
        """Return the smallest pivot magnitude that a rule may accept when it breaks a tie.

        This is a set fraction of the largest pivot magnitude among the rows tied in the ratio test.
        """
        share = USABLE_SHARE_TEXTBOOK if self.vertex.textbook else USABLE_SHARE_HARRIS
        return share * abs(self.rate[self.largest_pivot()])

    def lowest_index(self) -> int:
        """Break a tie in the ratio test in favour of the basic variable with the lowest index.

        Return that variable's place in the list of tied variables. A variable is passed over if its
        pivot is much smaller than the largest tied pivot.
        """
        basic = self.vertex.basis.basic
        usable = self.smallest_usable_speed()
        best = -1
        for tie in range(self.count):
            if abs(self.rate[tie]) >= usable and (
                best < 0 or basic[self.position[tie]] < basic[self.position[best]]
            ):
                best = tie
        return best
