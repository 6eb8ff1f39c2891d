"""The revised dual simplex method, for variables with bounds.

The method keeps the basis dual feasible, and pivots out basic variables that violate a bound. It
ends with a primal feasible basis, or with a tableau row that proves the program infeasible.

The method may shift some costs along the way. The final basis is therefore known to be optimal only
after it has been checked against the true costs, and reoptimised by the primal simplex if need be.
"""

from __future__ import annotations

import cython

from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.linalg.vector import SparseVector
from simplexd.simplex.dual.feasibility import DualFeasibility
from simplexd.simplex.dual.pricing import ROW_RULES
from simplexd.simplex.dual.pricing.rule import RowRule
from simplexd.simplex.dual.ratio_test import DualRatioTest
from simplexd.simplex.dual.sifting import Sifting, is_wide
from simplexd.simplex.events import (
    BREAKDOWN,
    NO_CANDIDATE,
    NO_PIVOT,
    REBUILD,
    SPENT,
)
from simplexd.simplex.loop import SimplexLoop
from simplexd.simplex.state.reasons import (
    TINY_PIVOT,
)
from simplexd.simplex.state.vertex import Vertex
from simplexd.simplex.thresholds import (
    DEGENERATE,
)

# Degenerate pivots in a row that count as a stall, and set off perturbation or Bland's rule.
DUAL_STALL = 30
# A smaller pivot may be round-off from the updates, so it is taken only from fresh factors.
TINY_DUAL_PIVOT = 1e-6


class Dual(SimplexLoop):
    """One run of the dual simplex. `rule_name` is the pricing rule in use."""

    @cython.annotation_typing(True)
    def __init__(
        self, vertex: Vertex, pivot_rule: str, anti_cycling: str, earlier: Dual | None
    ) -> None:
        """Set up a dual simplex run on `vertex`, whose factors and reduced costs must be current.

        `earlier` is a previous run on the same vertex, or None. Its work arrays are reused, and so
        are its pricing weights if they still suit the basis and `pivot_rule`.
        """
        super().__init__(vertex)
        self.values = vertex.values
        self.costs = vertex.costs
        self.may_switch_rule = pivot_rule == "auto"
        self.generation = vertex.basis.generation
        if earlier is not None and earlier.has_weights_for(pivot_rule):
            self.rule_name: str = earlier.rule_name
            self.rule: RowRule = earlier.rule
        else:
            self._use_rule("steepest_edge" if self.may_switch_rule else pivot_rule)
        if earlier is not None and earlier.ratio_test.size > vertex.scaled.variables:
            self.ratio_test: DualRatioTest = earlier.ratio_test
            self.feasibility: DualFeasibility = earlier.feasibility
            self.flipped: SparseVector = earlier.flipped
        else:
            self.ratio_test = DualRatioTest(vertex)
            self.feasibility = DualFeasibility(vertex)
            self.flipped = SparseVector(vertex.scaled.rows)
        self.ratio_test.restart()
        self.sifting: Sifting | None = None
        self.needs_all_columns = False  # a row had no pivot in the working set
        self.perturbs = anti_cycling == "perturbation"
        self.turns_to_bland = anti_cycling == "bland"
        self.degenerate_run = 0
        self.violation = 0.0
        self.is_current = False
        vertex.in_dual_method = True

    def has_weights_for(self, pivot_rule: str) -> bool:
        """Whether a later run that prices by `pivot_rule` can reuse this run's pricing weights.

        The weights can be reused even if the primal simplex has pivoted in between. That makes some
        of them inexact, but the dual pricing rules tolerate inexact weights.
        """
        is_weighted = self.rule_name in ("steepest_edge", "devex")
        wanted = self.rule_name if pivot_rule == "auto" else pivot_rule
        is_current = self.generation == self.vertex.basis.generation
        return is_weighted and is_current and wanted == self.rule_name

    def _use_rule(self, name: str) -> None:
        self.rule_name = name
        self.rule = ROW_RULES[name](self.vertex)
        self.rule.restart()

    def step(self) -> int:
        """Try one dual simplex iteration, and return its outcome, a code from `simplex.events`.

        The iteration chooses the leaving row, and computes that row of the tableau by BTRAN and
        PRICE. The ratio test then chooses the entering variable. Its column is computed by FTRAN,
        and the pivot is made.
        """
        by_bland = self.turns_to_bland and self.degenerate_run >= DUAL_STALL
        wanted = self.ask_caller()
        position = self.wanted_position
        if position < 0:
            position = self.rule.lowest_violated(0.0) if by_bland else self.rule.choose()
        if position < 0:
            return NO_CANDIDATE
        self.vertex.btran_row(position)
        if not self.rule.confirms(position):
            return self.try_again()
        self.vertex.price_row()
        self.violation = self.values.violation(position)
        entering = self.ratio_test.run(self.violation, by_bland or self.rule.breaks_ties_by_index)
        if wanted >= 0:  # the caller's choice ties with `entering`, and a trace has no flips
            entering = wanted
            self.ratio_test.pivot = self.vertex.row.find(wanted)
        if entering < 0 or self.monitor.is_spent():
            self.rule.abandon_row()
            return self._meet_dead_end() if entering < 0 else SPENT
        self.vertex.basis.ftran_column(entering, self.vertex.column, True)
        if not self._is_sound(position):
            self.rule.abandon_row()
            return BREAKDOWN if self.vertex.factor.usable else REBUILD
        self.needs_all_columns = False
        self._flip_bounds()
        self._exchange(position, entering)
        return self.finish_step()

    def _meet_dead_end(self) -> int:
        """Decide what to do when the dual ratio test has found no entering variable.

        Normally the leaving row then proves the program infeasible, and NO_PIVOT is returned.

        The proof may fail if the ratio test saw only a subset of the columns (sifting). In that
        case return REBUILD, which makes the main loop recompute the reduced costs and try again
        with the missing columns. Only one such retry is made.
        """
        if self.needs_all_columns or self.sifting is None or self.sifting.left_out_count == 0:
            return NO_PIVOT
        self.needs_all_columns = True
        return REBUILD

    def run(self, with_phase_one: bool) -> int:
        """Run dual phase 1 if `with_phase_one` and the basis is dual infeasible, then phase 2.

        Return NO_CANDIDATE if a primal feasible basis is reached, NO_PIVOT if a row proves
        infeasibility, SPENT at the iteration or work limit, or BREAKDOWN on a numerical failure.
        """
        vertex = self.vertex
        self.is_current = True
        if with_phase_one and self.feasibility.needs_phase_one():
            vertex.phase = 1
            self.feasibility.use_phase_one_bounds()
            event = self.iterate()
            self.values.restore_bounds()
            if event not in (NO_CANDIDATE, NO_PIVOT):
                return event
        vertex.phase = 2
        if self.may_switch_rule and not vertex.traced and is_wide(vertex):
            sifting = self.sifting = Sifting(vertex)
            event = self.iterate()
            self.sifting = None
            if not sifting.stop() or event not in (NO_CANDIDATE, NO_PIVOT):
                return event
        return self.iterate()

    def rebuild(self) -> None:
        """Recompute the reduced costs, restore dual feasibility, and recompute the basic values.

        The basis is refactorised first if that is due. If the pivot rule is "auto" and
        steepest-edge pricing has become too costly, this also switches to Devex pricing.
        """
        vertex = self.vertex
        while not self.is_current:
            if vertex.refresh_factors():
                self.rule.restart()
                self.generation = vertex.basis.generation
            self.is_current = vertex.refresh_costs()
        self.is_current = False
        if self.may_switch_rule and self.rule.is_too_costly():
            self._use_rule("devex")
        with cython.nogil:
            if self.sifting is not None:
                self.sifting.take_back()
            self.ratio_test.has_free = self.feasibility.enforce()
            self.values.recompute()
            self.rule.reconsider_all()
            if self.values.count_violations(vertex.feasibility_tolerance) > 0:
                if self.sifting is not None:
                    self.sifting.sift(self.needs_all_columns)
                vertex.rowwise.match(self.values.direction)

    def prepare_to_resume(self) -> None:
        self.ratio_test.has_free = self.values.has_free_nonbasic()
        self.rule.reconsider_all()
        self.vertex.rowwise.match(self.values.direction)

    def _is_sound(self, position: int) -> bool:
        """Whether the pivot element at `position` is numerically safe to use.

        Its value in the entering column (from FTRAN) must agree with its value in the pivot row
        (from PRICE). A tiny pivot is accepted only if the LU factors have had no updates.
        """
        pivot = self.vertex.column.find(position)
        if abs(pivot) < TINY_DUAL_PIVOT and self.vertex.factor.updates > 0:
            self.vertex.basis.distrust_factors(TINY_PIVOT)
            return False
        return self.vertex.trusts(pivot, self.ratio_test.pivot)

    def _flip_bounds(self) -> None:
        """Move to its other bound each nonbasic variable that the dual ratio test chose to flip.

        The basic values are then updated, with a single FTRAN for all the flips.
        """
        if self.ratio_test.flip_count == 0:
            return
        for place in range(self.ratio_test.flip_count):
            variable = self.ratio_test.flips[place]
            self.vertex.factor.load_column(variable, self.values.flip(variable))
        self.vertex.factor.ftran(self.flipped, False)
        self.flipped.add_to(self.values.basic, -1.0)
        self.rule.reconsider_each(self.flipped)

    def _exchange(self, position: int, entering: int) -> None:
        """Pivot `entering` into the basis at `position`.

        The leaving variable becomes nonbasic at the bound that it violated. After a long run of
        degenerate pivots, the costs are perturbed, if that anti-cycling measure is enabled.
        """
        room = self.costs.reduced[entering] * self.values.direction[entering]
        if room < 0.0:
            # Wrong within the tolerance: stepping back would undo progress.
            self.costs.shift(entering, -self.costs.reduced[entering])
        self.rule.before_exchange(position, entering)
        to_upper = self.violation > 0.0
        bound = self.values.basic_upper[position] if to_upper else self.values.basic_lower[position]
        change = (self.values.basic[position] - bound) / self.vertex.pivot
        self.vertex.exchange(position, entering, change, AT_UPPER if to_upper else AT_LOWER)
        self.rule.reconsider_each(self.vertex.column)
        self.vertex.degenerate = room <= DEGENERATE
        if not self.vertex.degenerate:
            self.degenerate_run = 0
        elif self.values.direction[self.vertex.leaving] != 0.0:
            self.degenerate_run += 1
            if self.perturbs and self.degenerate_run >= DUAL_STALL:
                self.degenerate_run = 0
                self.feasibility.perturb()
