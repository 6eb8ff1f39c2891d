"""Checking an unverified solution against the program as the caller gave it.

Only its basis is trusted. The values, duals, ray or Farkas vector are worked out again in twice the
precision, from the decimals that the caller wrote, and then graded. A number counts as zero if it
is within its error estimate (`noise`), about 1e-23 of the terms that it sums. No other allowance is
made for the solver's round-off, and the answer is rounded to doubles last.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import BASIC
from simplexd.native.memory import Doubles, Storage
from simplexd.native.random_stream import RandomStream
from simplexd.proof.acceptance import (
    LAST_PLACES,
    allowed_error,
    grade_of_residual,
    grade_of_value,
    has_right_sign,
    may_snap,
)
from simplexd.proof.basis_system import BasisSystem
from simplexd.proof.decimals import is_computed, tail_of
from simplexd.proof.grades import DOUBTFUL, PROVED, REFUTED, TOLERABLE
from simplexd.proof.refined_duals import RefinedDuals
from simplexd.proof.refined_point import RefinedPoint
from simplexd.proof.refinement import DATA_ROUND_OFF, NOISE_FLOOR
from simplexd.proof.sums import Sums
from simplexd.simplex.plan import Plan

# A basis that amplifies errors more than this has nearly dependent columns, like the powers of a
# timestamp. Its edges can be so long that a wrong sign gains much, so none is put down to the data.
TAME_AMPLIFICATION = 1e5
# An entry of a certificate that points the wrong way by this share of the largest refutes it.
REFUTING_SHARE = 1e-6
DOUBLE_SPACING = 2.3e-16  # at most, as a share of the number

ILL_CONDITIONED = "its basis is too ill-conditioned for its numbers to be known"


class Verifier(Storage):
    """Rates a solution as REFUTED, DOUBTFUL, TOLERABLE or PROVED, in the attribute `grade`.

    `answer` is the refined solution. Unless that is proved, `doubt` describes the worst flaw, with
    `{}` in place of the name of the variable at fault. `doubted` is that variable's index.
    """

    @cython.annotation_typing(True)
    def __init__(self, system: BasisSystem, plan: Plan, random: RandomStream) -> None:
        self.system = system
        self.program = system.program
        self.random = random
        self.feasibility_tolerance = plan.feasibility_tolerance
        self.optimality_tolerance = plan.optimality_tolerance
        system.zeros.seed = plan.seed
        self.grade = PROVED
        self.doubt = ""
        self.doubted = -1
        self.doubt_size = 0.0
        self.has_violations = self.has_wrong_signs = self.has_point = self.is_settled = False
        self.has_undecided_values = False  # some value is off its bound, on an unknown side
        self.contradiction = inf  # as in a Verdict
        self.objective = self.primal = self.dual = self.gap = 0.0
        self.amplification = 1.0

    def verify(self, status: str) -> None:
        """Grade how well the basis proves `status`: "optimal", "infeasible" or "unbounded"."""
        self.answer = self.system.claim.copy_basis(status)
        self.is_settled = self.system.is_factorised
        if not self.system.is_factorised:
            self._doubt(REFUTED, "its basis is singular", -1, 0.0)
        elif status == "infeasible":
            self._check_farkas_vector()
        elif self.check_point() and status == "optimal":
            self._check_duals()
        elif self.is_settled:
            self._check_ray()

    def _doubt(self, grade: int, text: str, variable: int, size: float) -> None:
        """Record a flaw in the solution, and lower the proof's quality rating to at most `grade`.

        The message `text` and the `variable` at fault are kept only for the worst flaw: the one
        with the lowest grade and, among those, the largest `size`.
        """
        if grade < self.grade or (grade == self.grade and size > self.doubt_size):
            self.grade = grade
            self.doubt = text
            self.doubted = variable
            self.doubt_size = size

    def _accept_as_settled(self, is_settled: bool) -> bool:
        if not is_settled:
            self.is_settled = False
            self._doubt(REFUTED, ILL_CONDITIONED, -1, inf)
        return is_settled

    def check_point(self) -> bool:
        """Refine the basic values and check their bounds. False if the basis is ill-conditioned."""
        program = self.program
        self.point = RefinedPoint(self.system, self.random)
        self.is_violated = self.integers(program.columns + program.rows)
        self.has_point = True
        with cython.nogil:
            self.point.find_vertex()
        if not self._decides_values(self.point, self.system.lower, self.system.upper):
            return False
        self.amplification = self.point.amplification
        noise = self._sum_objective()
        if not noise <= allowed_error(self.objective, self.optimality_tolerance):
            self._doubt(DOUBTFUL, "its objective is known only to within {size:.3g}", -1, noise)
        for column in range(program.columns):
            self.answer.value[column] = self.point.high[column]
        for row in range(program.rows):
            self.answer.activity[row] = self.point.high[program.columns + row]
        for position in range(program.rows):
            variable = self.system.basic[position]
            self._hold_to_bound(variable, self.system.lower[variable], 1.0)
            self._hold_to_bound(variable, self.system.upper[variable], -1.0)
        return True

    def _decides_values(self, point: RefinedPoint, lower: Doubles, upper: Doubles) -> bool:
        """Find the basic values exactly on a bound, and further refine those very near one.

        Return False if the basis is too ill-conditioned for that.
        """
        if point.is_settled and point.pin_exact_values(lower, upper) > 0:
            point.refine_small_numbers()
            point.pin_exact_values(lower, upper)
        return self._accept_as_settled(point.is_settled)

    def _decides_multipliers(self) -> bool:
        """Find the reduced costs and duals that are exactly zero, and further refine tiny ones.

        Return False if the basis is too ill-conditioned for that.
        """
        if self.duals.is_settled and self.duals.pin_exact_zeros() > 0:
            self.duals.refine_small_numbers()
            self.duals.price_all()
            self.duals.pin_exact_zeros()
        return self._accept_as_settled(self.duals.is_settled)

    def _sum_objective(self) -> float:
        """Compute `objective`, and return a bound on its error."""
        program = self.program
        point = self.point
        total = Sums(1)
        total.add(0, program.offset, tail_of(program.offset))
        noise = 0.0
        for column in range(program.columns):
            cost = program.cost[column]
            if cost != 0.0 and point.high[column] != 0.0:
                total.add_product(
                    0, cost, self.system.cost_tail(column), point.high[column], point.low[column]
                )
                noise += abs(cost) * point.noise[column]
        self.objective = total.value(0) if abs(total.value(0)) > noise else 0.0
        return noise + NOISE_FLOOR * total.terms[0]

    def _hold_to_bound(self, variable: int, bound: float, inward: float) -> None:
        """Check a basic value against one bound. `inward` is 1 for a lower, -1 for an upper."""
        if abs(bound) == inf:
            return
        room = inward * self.point.height_over(variable, bound)
        noise = self.point.noise[variable]
        if room == noise == 0.0 or (room > 0.0 and not self.point.may_be_round_off(room, noise)):
            return
        is_round_off = self._is_round_off(variable, bound, abs(room))
        cost = self.program.cost_of(variable)
        if (is_round_off or abs(room) <= noise) and may_snap(room, bound, cost, self.objective):
            self.answer.set_value(variable, bound)
        grade = grade_of_value(room, noise, bound, self.feasibility_tolerance)
        if grade == PROVED:
            return
        if is_round_off and may_snap(room, bound, cost, self.objective):
            grade = TOLERABLE
        if room < -noise:
            self.primal = max(self.primal, -room / (1.0 + abs(bound)))
            self.has_violations = True
            self.is_violated[variable] = 1
            self._doubt(grade, "{} misses its bound by {size:.3g}", variable, -room)
        else:
            # Where terms of ordinary size cancel beyond our digits, the caller gets a warning.
            # An error that is smaller still comes from a chain of tiny numbers, and those matter.
            is_cancellation = noise >= NOISE_FLOOR * self.feasibility_tolerance
            if is_cancellation and self.amplification <= TAME_AMPLIFICATION:
                grade = TOLERABLE if may_snap(noise, bound, cost, self.objective) else grade
            self.has_undecided_values = True
            self._doubt(grade, "{} may miss its bound by {size:.3g}", variable, noise)

    def _is_round_off(self, variable: int, bound: float, distance: float) -> bool:
        """Whether round-off in the caller's data could explain this `distance` from a bound."""
        if not self.point.may_be_round_off(distance, self.point.noise[variable]):
            return False
        self.point.measure_uncertainty()
        own = DATA_ROUND_OFF * abs(bound) if is_computed(bound) else 0.0
        return distance + self.point.noise[variable] <= self.point.uncertainty[variable] + own

    def _check_duals(self) -> None:
        """Check that each reduced cost and dual has the sign that its basis status allows.

        A wrong sign could improve the objective by its size times the distance that its variable
        can move. So if no bound limits that move, even a tiny one leaves optimality unproved.
        """
        program = self.program
        self.duals = RefinedDuals(self.system, self.random)
        with cython.nogil:
            self.duals.find_duals()
        if not self._decides_multipliers():
            return
        self.amplification = max(self.amplification, self.duals.amplification)
        for variable in range(program.columns + program.rows):
            state = self.system.state[variable]
            if state != BASIC and self.system.lower[variable] < self.system.upper[variable]:
                self._hold_to_sign(variable, state)
        self.gap /= 1.0 + abs(self.objective)
        if self.gap > self.optimality_tolerance:
            gain = self.gap * (1.0 + abs(self.objective))
            self._doubt(DOUBTFUL, "its objective might be bettered by {size:.3g}", -1, gain)
        for column in range(program.columns):
            self.answer.reduced[column] = self.duals.high[column]
        for row in range(program.rows):
            self.answer.dual[row] = self.duals.high[program.columns + row]

    def _hold_to_sign(self, variable: int, state: int) -> None:
        """Check that a reduced cost or dual has the optimal sign for the basis status `state`.

        If not, record the flaw. If the variable has two finite bounds, also add to `self.gap` the
        most that moving the variable could improve the objective.
        """
        duals = self.duals
        multiplier = duals.high[variable]
        size = abs(multiplier) if multiplier != 0.0 else duals.noise[variable]
        if size == 0.0:
            return
        is_right = multiplier != 0.0 and has_right_sign(state, multiplier)
        if (
            (is_right or self.amplification <= TAME_AMPLIFICATION)
            and duals.may_be_round_off(size, duals.noise[variable])
            and size <= self.optimality_tolerance
            and size <= duals.uncertainty_of(variable)
        ):
            duals.set_zero(variable)
            return
        if is_right:
            return
        residual = size / (1.0 + abs(self.program.cost_of(variable)))
        grade = grade_of_residual(residual, self.optimality_tolerance)
        reach = self.system.upper[variable] - self.system.lower[variable]
        if reach < inf:
            self.gap += size * reach
        else:
            grade = min(grade, DOUBTFUL)
        if multiplier == 0.0:
            self._doubt(grade, "moving {} might gain {size:.3g} a unit", variable, size)
            return
        self.has_wrong_signs = True
        self.dual = max(self.dual, residual)
        self._doubt(grade, "moving {} would gain {size:.3g} a unit", variable, size)

    def _check_ray(self) -> None:
        """Check that the solution's unbounded ray lowers the objective and runs into no bound."""
        program = self.program
        edge = RefinedPoint(self.system, self.random)
        entering = self.system.claim.entering
        if entering < 0 or self.system.state[entering] == BASIC:
            self._doubt(REFUTED, "it names no edge", -1, 0.0)
            return
        edge.find_edge(entering, self.system.claim.ray_sign)
        self.system.zeros.ask_about_edge(entering)
        unmoved = self.doubles(program.columns + program.rows)
        if not self._decides_values(edge, unmoved, unmoved):
            return
        slope = Sums(1)
        largest = noise = 0.0
        for column in range(program.columns):
            cost = program.cost[column]
            if abs(edge.high[column]) > edge.noise[column]:
                self.answer.ray[column] = edge.high[column]
                largest = max(largest, abs(edge.high[column]))
                slope.add_product(0, cost, tail_of(cost), edge.high[column], edge.low[column])
            noise += abs(cost) * edge.noise[column]
        if not slope.value(0) < -(noise + NOISE_FLOOR * slope.terms[0]):
            self._doubt(REFUTED, "its ray does not improve the objective", -1, 0.0)
            return
        for column in range(program.columns):
            self.answer.ray[column] /= largest
        for variable in range(program.columns + program.rows):
            move = edge.high[variable]
            may_rise = move + edge.noise[variable] > 0.0 and self.system.upper[variable] < inf
            if may_rise or (
                move - edge.noise[variable] < 0.0 and self.system.lower[variable] > -inf
            ):
                grade = REFUTED if abs(move) > REFUTING_SHARE * largest else DOUBTFUL
                text = "its ray nears the bound of {} by {size:.3g} a unit"
                self._doubt(grade, text, variable, max(abs(move), edge.noise[variable]) / largest)

    def _check_farkas_vector(self) -> None:
        """Check that the Farkas vector's sum of rows cannot be satisfied within the bounds."""
        program = self.program
        duals = self.duals = RefinedDuals(self.system, self.random)
        with cython.nogil:
            duals.find_farkas_vector()
        self.system.zeros.ask_about_farkas_vector(duals.wanted)
        if not self._decides_multipliers():
            return
        largest = 0.0
        for row in range(program.rows):
            largest = max(largest, abs(duals.high[program.columns + row]))
        least = Sums(1)  # the least that the sum can be within the bounds
        noise = weight = 0.0
        for variable in range(program.columns + program.rows):
            multiplier = duals.high[variable]
            if multiplier == 0.0 and duals.noise[variable] == 0.0:
                continue
            bound = self.system.lower[variable] if multiplier > 0.0 else self.system.upper[variable]
            if multiplier == 0.0:  # its sign is unknown
                bound = max(abs(self.system.lower[variable]), abs(self.system.upper[variable]))
            if abs(bound) < inf:
                least.add_product(0, bound, tail_of(bound), multiplier, duals.low[variable])
                noise += abs(bound) * duals.noise[variable]
                weight += abs(multiplier)
                continue
            self.has_wrong_signs |= multiplier != 0.0
            grade = REFUTED if abs(multiplier) > REFUTING_SHARE * largest else DOUBTFUL
            text = "its Farkas vector gives {}, which has no bound that way, a weight of {size:.3g}"
            self._doubt(grade, text, variable, abs(multiplier) / largest if largest else inf)
        if not least.value(0) > noise + NOISE_FLOOR * least.terms[0]:
            self.has_wrong_signs = False
            self._doubt(REFUTED, "its Farkas vector shows no contradiction", -1, inf)
            return
        last_places = LAST_PLACES * DOUBLE_SPACING * least.terms[0]
        if least.value(0) < self.feasibility_tolerance * weight + last_places:
            self.contradiction = least.value(0) / largest
        duals.drop_specks(largest)
        for row in range(program.rows):
            self.answer.dual[row] = duals.high[program.columns + row] / largest

    def basic_weights(self) -> dict[int, float]:
        """Map each basic variable to its weight in the proof of infeasibility, omitting zeros."""
        wanted = self.duals.wanted
        return {self.system.basic[k]: wanted[k] for k in range(self.program.rows) if wanted[k]}
