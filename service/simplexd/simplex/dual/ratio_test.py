"""The dual ratio test, with bound flipping and Harris's tolerance.

As the duals move, the dual objective rises with a slope equal to the leaving variable's bound
violation. Each candidate to enter has a ratio: the dual step at which its reduced cost reaches
zero. The step can go beyond the ratio of a candidate with two bounds, if that candidate flips to
its other bound. The flip lowers the slope by the size of the candidate's entry in the pivot row
times the distance between its bounds. A candidate that cannot flip must enter the basis.

The best step ends at the critical ratio, where the slope has fallen to zero (Fourer 1994). That
ratio is a weighted median, found here by selection rather than by sorting.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import AT_ZERO
from simplexd.native.arithmetic import one_if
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


class DualRatioTest(Storage):
    """Chooses the entering variable of a dual iteration, and the variables to flip.

    The candidates to enter are held in parallel arrays: `variable` is the candidate's index,
    `speed` the size of its entry in the pivot row, `ratio` the dual step at which its reduced cost
    reaches zero, and `drop` the fall in the dual objective's slope if it flips to its other bound.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.size = size = vertex.scaled.variables + 1
        self.vertex = vertex
        self.values = vertex.values
        self.variable = self.unset_integers(size)
        self.speed = self.unset_doubles(size)
        self.ratio = self.unset_doubles(size)
        self.key = self.unset_doubles(size)
        self.drop = self.unset_doubles(size)
        self.flips = self.unset_integers(size)

    def restart(self) -> None:
        """Reset the ratio test at the start of a run of the dual simplex.

        This also sets the tolerance of Harris's test to a fraction of the current optimality
        tolerance. In textbook mode, which imitates a hand calculation, the tolerance allows only
        for round-off.
        """
        harris = HARRIS_SHARE * self.vertex.optimality_tolerance
        self.relaxation = SAME_SMALL_RATIO if self.vertex.textbook else harris
        self.has_free = False
        self.count = self.flip_count = 0
        self.pivot = 0.0

    def run(self, violation: float, by_index: bool) -> int:
        """Do the dual ratio test, and return the entering variable.

        `violation` is the leaving variable's signed bound violation. Return -1 if no entering
        variable can remove that violation.

        The pivot element is stored in `self.pivot`. The variables that must flip to their other
        bound are listed in `self.flips`. With `by_index`, no variable flips, and ties go to the
        lowest variable index.
        """
        sign = 1.0 if violation > 0.0 else -1.0
        slope = 0.0 if by_index or self.vertex.traced else abs(violation)
        if self.has_free:
            self._turn_free_variables(sign)
        self._collect(sign, slope)
        if self.count == 0:
            return -1
        critical = self._critical_ratio(slope)
        if critical == inf:
            return -1
        chosen = self._choose(critical, by_index)
        entering = self.variable[chosen]
        self.pivot = self.speed[chosen] * sign * self.values.direction[entering]
        self._list_flips(self.ratio[chosen] if slope > 0.0 else -inf)
        return entering

    def _turn_free_variables(self, sign: float) -> None:
        """Decide whether each nonbasic free variable in the pivot row would rise or fall to enter.

        Each is given the direction that reduces the leaving variable's bound violation, whose sign
        is `sign`.
        """
        for entry in range(self.vertex.row.count):
            variable = self.vertex.row.index[entry]
            if self.vertex.basis.state[variable] == AT_ZERO:
                helpful = sign if self.vertex.row.value[entry] > 0.0 else -sign
                self.values.direction[variable] = helpful

    def _collect(self, sign: float, slope: float) -> None:
        """List the variables in the pivot row that could enter the basis, with their dual ratios.

        `sign` is +1 if the leaving variable is above its upper bound, and -1 if it is below its
        lower bound. `slope` is the rate at which the dual objective rises as the dual step grows.

        Stepping past a candidate's ratio flips that candidate to its other bound, which lowers the
        slope. If one flip alone would use up the whole slope, the step cannot pass that ratio.
        Candidates with larger ratios, beyond Harris's tolerance, are then left off the list.
        """
        index = self.vertex.row.index
        entries = self.vertex.row.value
        direction = self.values.direction
        reduced = self.vertex.costs.reduced
        tolerance = self.vertex.pivot_tolerance
        limit = FAR
        count = 0
        for entry in range(self.vertex.row.count):
            variable = index[entry]
            speed = sign * entries[entry] * direction[variable]
            room = reduced[variable] * direction[variable]
            if room <= limit * speed and speed > tolerance:
                drop = speed * (self.values.upper[variable] - self.values.lower[variable])
                ratio = room / speed
                self.variable[count] = variable
                self.speed[count] = speed
                self.ratio[count] = ratio
                self.drop[count] = drop
                count += 1
                if drop >= slope:
                    limit = min(limit, self._reach(ratio, speed))
        kept = 0
        for place in range(count):
            self.variable[kept] = self.variable[place]
            self.speed[kept] = self.speed[place]
            self.drop[kept] = self.drop[place]
            self.key[kept] = self.ratio[kept] = self.ratio[place]
            kept += one_if(self.key[kept] <= limit)
        self.count = kept

    def _reach(self, ratio: float, speed: float) -> float:
        """Return a candidate's `ratio`, relaxed by the tolerance of Harris's ratio test.

        The result is the dual step at which the candidate's reduced cost has gone past zero by that
        tolerance. `speed` is the magnitude of the candidate's entry in the pivot row.
        """
        return max(ratio * (1.0 + SAME_RATIO) + self.relaxation / speed, 0.0)

    def _critical_ratio(self, slope: float) -> float:
        """Return the dual step length at which the dual objective stops rising.

        The objective starts to rise at the rate `slope`. Each time the step passes the ratio of a
        candidate to enter, that candidate flips to its other bound and the rate drops. Return
        infinity if the rate is still positive after every candidate has flipped.
        """
        key = self.key
        drop = self.drop
        count = self.count
        slope -= self.vertex.feasibility_tolerance
        slope = max(slope, 1e-300)
        for place in range(count):
            drop[place] = min(drop[place], FAR)
        while count > 0:
            middle = key[count // 2]
            below = 0.0
            through = 0.0
            for place in range(count):
                below += drop[place] * one_if(key[place] < middle)
                through += drop[place] * one_if(key[place] <= middle)
            if below < slope <= through:
                return middle
            side = -1.0 if below >= slope else 1.0
            if below < slope:
                slope -= through
            kept = 0
            for place in range(count):
                drop[kept] = drop[place]
                key[kept] = key[place]
                kept += one_if(side * key[kept] > side * middle)
            count = kept
        return inf

    def _choose(self, critical: float, by_index: bool) -> int:
        """Choose the entering variable, and return its place in the list of candidates to enter.

        `critical` is the dual step length at which the dual objective stops rising. The choice is a
        candidate with a numerically stable pivot, whose ratio is near `critical` or below it. If
        `by_index` is true, the lowest-indexed such candidate is chosen, as Bland's rule requires.
        """
        # Without `by_index`, take the largest pivot among the candidates whose ratio equals
        # `critical` to within Harris's tolerance. If that pivot is too small to be stable, take
        # instead a candidate with a smaller ratio and a stable pivot.
        limit = inf
        for place in range(self.count):
            self.key[place] = self._reach(self.ratio[place], self.speed[place])
            if self.key[place] >= critical:
                limit = min(limit, self.key[place])
        chosen = -1
        fastest = 0.0
        for place in range(self.count):
            if self.ratio[place] <= limit:
                fastest = max(fastest, self.speed[place])
                if self.key[place] >= critical and (
                    chosen < 0 or self.speed[place] > self.speed[chosen]
                ):
                    chosen = place
        if by_index:
            return self._lowest_index(limit, fastest)
        stable = min(STABLE_SHARE * fastest, 1.0)
        if self.speed[chosen] < stable:
            chosen = -1
            for place in range(self.count):
                if (
                    self.speed[place] >= stable
                    and self.ratio[place] <= limit
                    and (chosen < 0 or self.ratio[place] > self.ratio[chosen])
                ):
                    chosen = place
        return chosen

    def _lowest_index(self, limit: float, fastest: float) -> int:
        """Choose the entering variable by lowest index, and return its place in the candidate list.

        Candidates whose ratio exceeds `limit` are ignored. `fastest` is the largest pivot magnitude
        among the remaining candidates. A candidate is also ignored if its pivot magnitude is less
        than a fixed fraction of `fastest`.
        """
        usable = fastest * (USABLE_SHARE_TEXTBOOK if self.vertex.textbook else USABLE_SHARE_HARRIS)
        chosen = -1
        for place in range(self.count):
            if (
                self.ratio[place] <= limit
                and self.speed[place] >= usable
                and (chosen < 0 or self.variable[place] < self.variable[chosen])
            ):
                chosen = place
        return chosen

    def _list_flips(self, step: float) -> None:
        """List in `self.flips` the variables that a dual `step` sends to their other bound.

        They are the candidates whose reduced cost would have the wrong sign after that step, by
        more than Harris's tolerance.
        """
        count = 0
        for place in range(self.count):
            self.flips[count] = self.variable[place]
            count += one_if(self.key[place] < step)
        self.flip_count = count
