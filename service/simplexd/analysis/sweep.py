"""Tracing the optimal value, a piecewise-linear function, as costs or bounds move with t.

The parametric simplex method proposes each breakpoint, and a verified solve at that t gives the
optimal value and a tangent. The function is convex or concave, so it is linear between two points
if the tangent at one passes through the other. If neither tangent does, a breakpoint was missed,
and the next solve is at the t where the two tangents meet (Eisner and Severance 1976). The result
therefore does not depend on the parametric pivots being right.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from simplexd.analysis.motion import Line, Motion
from simplexd.analysis.numbers import tidied
from simplexd.analysis.parametric import BoundWalk, CostWalk
from simplexd.analysis.resolver import Resolver
from simplexd.core.monitor import OutOfTimeError
from simplexd.core.solution import Solution
from simplexd.model.options import SweepRates
from simplexd.model.result import Result, Stretch, Sweep, SweepPoint
from simplexd.simplex.engine import suits_doubles

_AXIS = Line(0.0, 0.0, 0.0, 0.0)
# If round-off keeps a certificate valid at the t where it should fail, t moves on in small steps.
# They start at this share of t, and grow by this factor.
FIRST_NUDGE = 2e-16
NUDGE_GROWTH = 4.0


class _Point(NamedTuple):
    t: float
    objective: float
    tangent: Line
    optimum: Solution

    def reaches(self, other: _Point) -> bool:
        """Whether `other` lies on the tangent to the optimal-value curve at this point."""
        return self.tangent.meets(other.tangent, other.t)


def find_sweep(solver: Resolver, motion: Motion, rates: SweepRates) -> Sweep:
    """Run a parametric analysis: find the optimal value as a function of a parameter t.

    `motion` says how the costs or bounds depend on t, and `rates` gives the range of t. The
    analysis starts from the solver's last basis. If time runs out, the part found so far is
    returned, marked as incomplete.
    """
    sweeper = _Sweeper(solver, motion)
    try:
        sweeper.cover(*sorted((rates.from_, rates.to)))
    except OutOfTimeError:
        is_complete = False
    else:
        is_complete = True
    points = [SweepPoint(point.t + 0.0, point.objective) for point in sweeper.points]
    order = -1 if rates.to < rates.from_ else 1
    return Sweep(points[::order], sweeper.stretches[::order], is_complete)


class _Sweeper:
    """Traces the optimal value as a function of the parameter t.

    It collects the breakpoints, and the intervals with no optimum, in order of increasing t.
    """

    def __init__(self, solver: Resolver, motion: Motion) -> None:
        self._solver = solver
        self._motion = motion
        self.points: list[_Point] = []
        self.stretches: list[Stretch] = []

    def cover(self, low: float, high: float) -> None:
        lapse = self._motion.lapse
        found = self._end_of_lapse(low, high)
        if found is None:
            self.stretches.append(Stretch(lapse, low, high))
            return
        start, result = found
        first = self._point(start, result)
        end, result = self._end_of_lapse(high, start) or found
        last = self._point(end, result)
        if start > low:
            self.stretches.append(Stretch(lapse, low, start))
        if first is None:  # a ray that no bound stops, or a conflict that no cost cures
            self.stretches.append(
                Stretch("infeasible" if lapse == "unbounded" else "unbounded", start, end)
            )
        if end < high:
            self.stretches.append(Stretch(lapse, end, high))
        if first is not None:
            self.points.append(first)
            while last is not None and self.points[-1].t < last.t:
                self._extend_to(self._next_point(last))

    def _solve(self, t: float, start: Solution | None = None) -> Result:
        self._solver.monitor.check_in()
        self._solver.load(self._motion.at(t))
        self._solver.basis = start or self._solver.basis
        result = self._solver.resolve()
        if result.proof in (None, "doubtful"):
            raise OutOfTimeError
        return result

    def _point(self, t: float, result: Result) -> _Point | None:
        """Build a point of the graph of the optimal value against the parameter t.

        `result` must be the solver's latest result, for the problem at `t`. The point includes the
        graph's tangent there. Return None if the result is not optimal.
        """
        if result.objective is None or self._solver.verdict is None:
            return None
        return _Point(
            t, result.objective, self._motion.tangent(result), self._solver.verdict.solution
        )

    def _end_of_lapse(self, t: float, goal: float) -> tuple[float, Result] | None:
        """Move the parameter t toward `goal`, skipping the values at which there is no optimum.

        If the bounds depend on t, the values at which the problem is infeasible are skipped. If the
        costs do, those at which it is unbounded are skipped. Return the first t with any other
        status, and the result of solving there. Return None if there is no such t up to `goal`.
        """
        # Each solve's certificate stays valid up to some t, which is where the next solve is made.
        way, nudge = math.copysign(1.0, goal - t), FIRST_NUDGE
        while (result := self._solve(t)).status == self._motion.lapse:
            margin = self._motion.margin(self._solver.problem, result)
            if t == goal or margin.slope * way >= 0:
                return None
            further, least = margin.crossing(_AXIS), nudge * (abs(t) or min(abs(goal), 1.0))
            if (further - t) * way < least:
                further, nudge = t + way * least, NUDGE_GROWTH * nudge
            t = further if (goal - further) * way > 0 else goal
        return t, result

    def _next_point(self, last: _Point) -> _Point:
        """Return the next breakpoint of the optimal value as a function of the parameter t.

        The parametric simplex method searches onward from the point most recently recorded. `last`
        is the point at which the search ends, and is returned if no breakpoint is found before it.
        """
        latest, motion, solver = self.points[-1], self._motion, self._solver
        if latest.reaches(last) or not suits_doubles(solver.program):
            return last
        if solver.verdict is None or solver.verdict.solution is not latest.optimum:
            solver.load(motion.at(latest.t))
        walk = (
            CostWalk(solver.engine(), latest.optimum, motion.sign * motion.of_cost)
            if motion.moves_costs
            else BoundWalk(solver.engine(), latest.optimum, motion.of_lower, motion.of_upper)
        )
        distance = walk.distance_to_kink(last.t - latest.t)
        t = tidied(latest.t + distance, abs(latest.t) + distance)
        if not latest.t < t < last.t:
            return last
        return self._point(t, self._solve(t, solver.engine().present_basis())) or last

    def _extend_to(self, goal: _Point) -> None:
        """Extend the piecewise-linear graph of the optimal value from its last point to `goal`.

        Any breakpoints between the two points are found and added first.
        """
        waiting = [goal]
        while waiting:
            between = self._point_between(self.points[-1], waiting[-1])
            if between is None:
                self._add(waiting.pop())
            else:
                waiting.append(between)

    def _point_between(self, left: _Point, right: _Point) -> _Point | None:
        """Look for a breakpoint between two points on the graph of the optimal value against t.

        Here t is the parameter on which the costs or bounds depend. The problem is solved at the t
        where the tangents at `left` and `right` cross, and the graph's point there is returned.
        Return None if the graph is straight between the two, or if that solve finds no optimum.
        """
        if left.reaches(right) or right.reaches(left) or left.tangent.is_parallel_to(right.tangent):
            return None
        t = left.tangent.crossing(right.tangent)
        return self._point(t, self._solve(t)) if left.t < t < right.t else None

    def _add(self, point: _Point) -> None:
        """Append a point to the piecewise-linear graph of the optimal value.

        The previous point is removed if it lies on a straight line between its two neighbours,
        since it is then not a breakpoint.
        """
        if len(self.points) > 1:
            before, latest = self.points[-2:]
            if any(
                each.reaches(before) and each.reaches(point) for each in (before, latest, point)
            ):
                self.points.pop()
        self.points.append(point)
