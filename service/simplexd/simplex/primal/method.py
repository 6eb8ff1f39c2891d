"""The two-phase revised primal simplex method, for variables with bounds.

`Primal.step` is the textbook iteration. The phase is decided whenever the values are recomputed
from the basis. If a basic variable violates a bound, a composite phase 1 minimises the sum of the
violations. Otherwise, if an artificial variable is positive, phase 1 minimises the sum of the
artificials. Otherwise the method is in phase 2.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.model.options import DEFAULT_TOLERANCE
from simplexd.simplex.events import (
    NO_CANDIDATE,
    NO_PIVOT,
    REBUILD,
    SPENT,
)
from simplexd.simplex.loop import SimplexLoop
from simplexd.simplex.primal.artificials import Artificials
from simplexd.simplex.primal.composite import Composite
from simplexd.simplex.primal.guards import GUARDS
from simplexd.simplex.primal.pricing import COLUMN_RULES
from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.primal.ratio_test import PrimalRatioTest
from simplexd.simplex.state.reasons import (
    CERTIFICATE,
)
from simplexd.simplex.state.vertex import Vertex
from simplexd.simplex.thresholds import (
    DEGENERATE,
)

# A pivot this small beside its column is used only when no other variable can enter.
SMALL_PIVOT_SHARE = 1e-7
# Round-off that carries a basic variable up to this many tolerances out of bounds shifts the bound.
LARGEST_DRIFT = 100.0
# The most times that a run restores shifted bounds. Each time may call for more pivots, which may
# shift bounds again, so without a limit it might never end.
MOST_CLEAN_UPS = 20
NOISE_DISTANCE = 1e-12  # a variable less far than this past its bound is on it
# A Farkas vector holds only if the reduced costs of phase 1 are far below the usual tolerance.
FARKAS_TOLERANCE = 1e-11
# Under a tolerance below the reduced costs' round-off the method would pivot for ever. So it is
# raised to this many times the round-off that shows, but not past the default.
NOISE_MARGIN = 10.0
LARGEST_NOISE = DEFAULT_TOLERANCE


class Primal(SimplexLoop):
    """One run of the primal simplex. `rule_name` is the pricing rule in use."""

    @cython.annotation_typing(True)
    def __init__(
        self,
        vertex: Vertex,
        pivot_rule: str,
        phase1: str,
        anti_cycling: str,
        earlier: Primal | None,
    ) -> None:
        """Set up a primal simplex run that starts at `vertex`.

        The vertex's basis must be factorised, and its basic values computed. `earlier` is a
        previous run on the same vertex, or None. That run's pricing weights are reused if they
        still suit the basis and `pivot_rule`.
        """
        super().__init__(vertex)
        self.values = vertex.values
        self.costs = vertex.costs
        is_slack_basis = vertex.basis.is_all_slacks()
        self.artificials = Artificials(vertex)
        if phase1 == "artificial":
            self.artificials.add_one_per_row()
        elif phase1 == "single_artificial":
            self.artificials.add_single()
        if earlier is not None and earlier.has_weights_for(pivot_rule):
            self.rule_name: str = earlier.rule_name
            self.rule: ColumnRule = earlier.rule
            self.generation = vertex.basis.generation
        else:
            self.rule_name = pivot_rule
            if pivot_rule == "auto":  # exact weights are free only for the slack basis
                self.rule_name = "steepest_edge" if is_slack_basis else "devex"
            self.rule = COLUMN_RULES[self.rule_name](vertex, PrimalRatioTest(vertex))
            self.generation = -1
        self.exchanges = vertex.exchanges
        self.ratio_test = self.rule.ratio_test
        self.ratio_test.begin_run(not vertex.textbook and self.rule_name != "bland")
        self.guard = GUARDS[anti_cycling](vertex, self.rule)
        self.composite = Composite(vertex, self.rule)
        self.costs.on_demand = self.rule.prices_on_demand
        self.usual_tolerance = 0.0  # the optimality tolerance, while FARKAS_TOLERANCE stands in
        self.is_new_basis = True
        self.phase_is_over = False
        self.set_aside = 0
        self.takes_any_pivot = False
        self.next_to_drive_out = vertex.scaled.rows
        vertex.in_dual_method = False

    def has_weights_for(self, pivot_rule: str) -> bool:
        """Whether a later run that prices by `pivot_rule` can reuse this run's pricing weights.

        Both runs must use the same rule, steepest edge or Devex, and the basis must not have
        changed in between.
        """
        is_weighted = self.rule_name in ("steepest_edge", "devex")
        wanted = self.rule_name if pivot_rule == "auto" else pivot_rule
        is_current = self.generation == self.vertex.basis.generation
        is_current &= self.exchanges == self.vertex.exchanges
        return is_weighted and is_current and wanted == self.rule_name

    def step(self) -> int:
        """Try one primal simplex iteration, and return its outcome, a code from `simplex.events`.

        The iteration chooses the entering variable, computes its tableau column by FTRAN, and does
        the ratio test. It then makes either a pivot or a bound flip.
        """
        if self.next_to_drive_out < self.vertex.scaled.rows:
            return self._drive_out_artificial()
        entering = self.ask_caller()
        if entering >= 0:
            self.costs.current_gain(entering)
        else:
            entering = self.guard.choose_entering()
        if entering < 0:
            return NO_CANDIDATE
        self.vertex.basis.ftran_column(entering, self.vertex.column, True)
        if self.ratio_test.run(self.vertex.column, entering) == inf:
            self.vertex.entering = entering
            return NO_PIVOT if self.vertex.phase == 2 else self._set_aside(entering)
        if self.monitor.is_spent():
            return SPENT
        if self.ratio_test.count == 0:
            self.vertex.flip(entering)
            self.vertex.degenerate = False
            self.rule.reconsider(entering)
            return self._after_step(-1)
        for tie in range(self.ratio_test.count if self.wanted_position >= 0 else 0):
            if self.ratio_test.position[tie] == self.wanted_position:
                return self._pivot_on_tie(entering, tie)
        return self._pivot_on_tie(entering, self.guard.choose_tie())

    def run(self) -> int:
        """Run the primal simplex through both phases, and return a code for how it ended.

        NO_CANDIDATE means optimal in phase 2, and infeasible in phase 1. NO_PIVOT means unbounded.
        SPENT means that the iteration or work limit was reached. BREAKDOWN means a numerical
        failure.
        """
        # Before a result is accepted, the iterations continue in three cases. Variables that were
        # barred from entering for lack of a safe pivot get another try. Bounds that were shifted
        # during the run are restored. A phase 1 that has ended infeasible continues under a much
        # tighter optimality tolerance, so that the final duals prove the infeasibility.
        vertex = self.vertex
        clean_ups = 0
        while True:
            event = self.iterate()
            if event == NO_CANDIDATE and self.set_aside > 0 and not self.takes_any_pivot:
                self.takes_any_pivot = True
            elif event in (NO_CANDIDATE, NO_PIVOT) and self.values.shifted:
                if clean_ups == MOST_CLEAN_UPS:
                    break
                clean_ups += 1
                self.values.restore_bounds()
                self.guard.stand_down()
                self.ratio_test.tighten()
                vertex.phase = 1  # so that the rebuild does not excuse violations as drift
            elif event == NO_CANDIDATE and vertex.phase == 1 and self.usual_tolerance == 0.0:
                self.usual_tolerance = vertex.optimality_tolerance
                vertex.optimality_tolerance = min(FARKAS_TOLERANCE, self.usual_tolerance)
                vertex.basis.distrust_factors(CERTIFICATE)
            else:
                break
        return event

    def rebuild(self) -> None:
        """Recompute the basic values and the reduced costs from the basis.

        The basis is refactorised first if that is due. The new values decide whether the method is
        in phase 1 or phase 2, and so which costs the reduced costs are computed from.
        """
        vertex = self.vertex
        while True:
            if self.set_aside > 0:
                self.values.place_all()
                self.set_aside = 0
            if vertex.refresh_factors():
                self.is_new_basis = True
                self.guard.stand_down()
            with cython.nogil:
                self.values.recompute()
                self._choose_phase()
                vertex.rowwise.match(self.values.direction)
            if vertex.refresh_costs():
                break
        if vertex.phase == 2:
            noise = min(NOISE_MARGIN * self.costs.noise, LARGEST_NOISE)
            vertex.optimality_tolerance = max(vertex.optimality_tolerance, noise)
        self.prepare_to_resume()

    def prepare_to_resume(self) -> None:
        if self.generation != self.vertex.basis.generation:
            self.rule.restart()
            self.generation = self.vertex.basis.generation
        self.is_new_basis = False
        self.phase_is_over = False
        self.rule.reconsider_all()

    def needs_rebuild(self) -> bool:
        return self.phase_is_over or self.vertex.factor.is_due()

    def _choose_phase(self) -> None:
        """Decide the phase from the current values, and set the costs that go with it."""
        if self.artificials.active and not self.artificials.any_positive():
            self.artificials.fix_all()
            self.values.recompute()
            self.next_to_drive_out = 0
        if self.vertex.phase == 2 and not self.is_new_basis:
            self._excuse_drift()
        violated = self.values.count_violations(self.vertex.feasibility_tolerance)
        self.ratio_test.with_violations = violated > 0
        self.vertex.phase = 1
        if violated > 0:
            self.composite.set_costs()
        elif self.artificials.active:
            self.artificials.set_costs()
        else:
            self.costs.restore()
            if self.usual_tolerance > 0.0:
                self.vertex.optimality_tolerance = self.usual_tolerance
                self.usual_tolerance = 0.0
            if self.next_to_drive_out >= self.vertex.scaled.rows:
                self.vertex.phase = 2

    def _excuse_drift(self) -> None:
        """Shift bounds to absorb the small violations that round-off has caused.

        If a basic variable is slightly outside a bound, that bound is moved to the variable's
        value. This avoids a return to phase 1. It applies to violations between the feasibility
        tolerance and LARGEST_DRIFT times that tolerance.
        """
        tolerance = self.vertex.feasibility_tolerance
        for position in range(self.vertex.scaled.rows):
            if tolerance < abs(self.values.violation(position)) < LARGEST_DRIFT * tolerance:
                self._shift_bound_to_value(position)

    def _shift_bound_to_value(self, position: int) -> None:
        """Make the basic variable at `position` feasible, by moving the bound that it violates.

        That bound is set to the variable's current value. If the variable is fixed, both bounds
        move, so that it stays fixed.
        """
        value = self.values.basic[position]
        lower = self.values.basic_lower[position]
        upper = self.values.basic_upper[position]
        if lower == upper:
            self.values.set_basic_bounds(position, value, value)
        else:
            self.values.set_basic_bounds(position, min(lower, value), max(upper, value))

    def _pivot_on_tie(self, entering: int, tie: int) -> int:
        """Pivot `entering` into the basis, in place of one of the variables tied in the ratio test.

        `tie` is an index into the ratio test's list of tied variables. If the pivot element is too
        small or inaccurate to be safe, no pivot is made. Instead, either `entering` is temporarily
        barred from entering, or a refactorisation is requested.

        Return REBUILD if the values and reduced costs must now be recomputed from the basis, and
        otherwise CONTINUE.
        """
        position = self.ratio_test.position[tie]
        rate = self.ratio_test.rate[tie]
        distance = self.ratio_test.distance[tie]
        pivot = self.vertex.column.find(position)
        if (
            abs(pivot) < SMALL_PIVOT_SHARE * self.vertex.column.largest_magnitude()
            and not self.takes_any_pivot
            and not (self.vertex.textbook and abs(pivot) > SMALL_PIVOT_SHARE)
        ):
            return self._set_aside(entering)
        self.vertex.btran_row(position)
        if not self.vertex.trusts(pivot, self.vertex.factor.pivot_from_row()):
            return self._set_aside(entering) if self.vertex.factor.usable else REBUILD
        if not self.costs.on_demand:
            self.vertex.price_row()
        if distance < -NOISE_DISTANCE:
            # Already past its bound, within the tolerance: stepping back would undo progress.
            self._shift_bound_to_value(position)
        change = max(distance, 0.0) / abs(rate)
        reached = self.values.basic[position] + rate * change
        below = reached - self.values.basic_lower[position]
        state = AT_LOWER if below <= self.values.basic_upper[position] - reached else AT_UPPER
        self.vertex.degenerate = distance <= DEGENERATE
        return self._exchange(position, entering, change if rate * pivot < 0.0 else -change, state)

    def _exchange(self, position: int, entering: int, change: float, leaving_state: int) -> int:
        """Pivot `entering` into the basis at `position`, and update the pricing rule to match.

        `change` is added to the entering variable's value. The leaving variable is given the
        nonbasic state `leaving_state`, such as AT_LOWER.

        Return REBUILD if the values and reduced costs must now be recomputed from the basis, and
        otherwise CONTINUE.
        """
        leaving = self.vertex.basis.basic[position]
        if leaving >= self.vertex.scaled.first_artificial:
            self.artificials.fix(leaving)
        self.rule.before_exchange(position, entering, self.vertex.pivot)
        self.vertex.exchange(position, entering, change, leaving_state)
        self.exchanges = self.vertex.exchanges
        self.rule.reconsider_each(self.vertex.row)
        self.rule.reconsider(leaving)
        return self._after_step(position)

    def _after_step(self, position: int) -> int:
        """Update the phase 1 state and the anti-cycling rule after a step, and count the iteration.

        `position` is the basis position of the pivot, or -1 if the step was a bound flip. In phase
        1, this checks whether the step has reached feasibility.

        Return REBUILD if the values and reduced costs must now be recomputed from the basis, and
        otherwise CONTINUE.
        """
        self.takes_any_pivot = False
        if self.ratio_test.with_violations:
            self.composite.follow_step()
            self.phase_is_over = self.composite.violated == 0
        elif self.artificials.active and self.vertex.leaving >= self.vertex.scaled.first_artificial:
            self.phase_is_over = not self.artificials.any_positive()
        self.guard.observe(position)
        return self.finish_step()

    def _set_aside(self, variable: int) -> int:
        """Temporarily bar a variable from entering, because it has no numerically safe pivot.

        The bar lasts until the values and reduced costs are next recomputed from the basis. Return
        CONTINUE, the code that tells the main loop to try another iteration.
        """
        self.values.direction[variable] = 0.0
        self.set_aside += 1
        self.rule.reconsider(variable)
        return self.try_again()

    def _drive_out_artificial(self) -> int:
        """Examine one basis position, and try to pivot out any artificial variable found there.

        Phase 1 may end with artificial variables that are basic at zero. To remove them, this
        method is called repeatedly, and the calls go through the basis positions in order.

        Return REBUILD if the values and reduced costs must now be recomputed from the basis, and
        otherwise CONTINUE.
        """
        position = self.next_to_drive_out
        self.next_to_drive_out += 1
        self.phase_is_over = self.next_to_drive_out == self.vertex.scaled.rows
        if self.vertex.basis.basic[position] >= self.vertex.scaled.first_artificial:
            entering = self.artificials.replacement(position)
            if entering >= 0 and not self.monitor.is_spent():
                self.vertex.basis.ftran_column(entering, self.vertex.column, True)
                pivot = self.vertex.column.find(position)
                if self.vertex.trusts(pivot, self.vertex.row.find(entering)):
                    self.costs.current_gain(entering)
                    self.vertex.degenerate = True
                    return self._exchange(position, entering, 0.0, AT_LOWER)
        return REBUILD if self.needs_rebuild() else self.try_again()
