"""Storing the simplex method's current basis, values and reduced costs, and making pivots."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

import cython

from simplexd.core.monitor import Monitor
from simplexd.linalg.lu.side_solve import SideSolve
from simplexd.linalg.vector import SparseVector
from simplexd.native.random_stream import RandomStream
from simplexd.simplex.plan import Plan
from simplexd.simplex.state.basis import FactoredBasis
from simplexd.simplex.state.costs import Costs
from simplexd.simplex.state.reasons import (
    DUAL_RESIDUAL,
    PIVOT_MISMATCH,
)
from simplexd.simplex.state.rowwise import RowwiseMatrix
from simplexd.simplex.state.scaled_program import ScaledProgram
from simplexd.simplex.state.values import Values

# The row and the column give the same pivot up to this relative error while the factors are good.
PIVOT_AGREEMENT = 1e-7
# Refactorising cannot improve fresh factors, so their pivot is taken if two digits agree.
LAST_AGREEMENT = 0.01
# A mismatch within this many updates is the fault of the factorisation's pivots.
EARLY_UPDATES = 10
# Updated factors are replaced when they leave basic variables a reduced cost above this.
LARGEST_DUAL_RESIDUAL = 1e-9


class Vertex:
    """The state that the primal and dual simplex work on: basis, values, costs and current pivot.

    Three sparse vectors describe the current pivot:

    - `column` is the entering variable's tableau column (from FTRAN), indexed by basis position.
    - `inverse_row` is the leaving row of the basis inverse (from BTRAN), indexed by constraint.
    - `row` is the leaving row of the tableau (from PRICE), indexed by variable.
    """

    @cython.annotation_typing(True)
    def __init__(self, scaled: ScaledProgram, plan: Plan, monitor: Monitor) -> None:
        self.scaled = scaled
        self.monitor = monitor
        self.random = RandomStream(plan.seed)
        self.follow(plan)
        self.on_step: Callable[[Vertex], None] | None = None
        self.on_review: Callable[[], float] | None = None
        self.on_choice: Callable[[Vertex], tuple[int, int]] | None = None
        self.on_pause: Callable[[], None] | None = None
        self.next_review = inf
        self.exchanges = 0
        self.basis = FactoredBasis(scaled, monitor)
        self.factor = self.basis.factor
        self.values = Values(self.basis)
        self.costs = Costs(self.values)
        self.rowwise = RowwiseMatrix(scaled, monitor)
        self.column = SparseVector(scaled.rows)
        self.inverse_row = SparseVector(scaled.rows)
        self.row = SparseVector(scaled.most_variables)
        self.side_solve: SideSolve | None = None
        self.phase = 2
        self.in_dual_method = False
        self.entering = -1
        self.leaving = -1
        self.pivot = 0.0
        self.step = 0.0
        self.degenerate = False

    def follow(self, plan: Plan) -> None:
        """Copy the tolerances and pivoting options from `plan` (the simplex settings).

        This also reseeds the random numbers.
        """
        self.feasibility_tolerance = plan.feasibility_tolerance
        self.optimality_tolerance = plan.optimality_tolerance
        self.pivot_tolerance = plan.pivot_tolerance
        self.textbook = plan.textbook
        self.traced = plan.traced
        self.may_cycle = plan.anti_cycling == "none"
        self.random.reseed(plan.seed)

    def refresh_factors(self) -> bool:
        """Refactorise the basis if that is due.

        Return True if the basis was found singular, and was repaired by bringing in slacks.
        """
        if not self.factor.is_due() or not self.basis.factorise():
            return False
        self.values.place_all()
        return True

    def refresh_costs(self) -> bool:
        """Recompute the duals and reduced costs, and return whether the LU factors remain usable.

        The basic variables' reduced costs should come out as zero. If they are not close to zero,
        and the factors have been updated since the last factorisation, the factors are discarded as
        inaccurate.
        """
        with cython.nogil:
            error = self.costs.recompute()
        self.monitor.spend(self.scaled.matrix.entries + self.scaled.variables)
        if error > LARGEST_DUAL_RESIDUAL and self.factor.updates > 0:
            self.basis.distrust_factors(DUAL_RESIDUAL)
        return self.factor.usable

    def btran_row(self, position: int) -> None:
        """Compute row `position` of the basis inverse by BTRAN; store it in `self.inverse_row`."""
        self.factor.btran_unit(position, self.inverse_row)

    def price_row(self) -> None:
        """Compute the pivot row of the tableau (PRICE), and store it in `self.row`.

        The matching row of the basis inverse must already be in `self.inverse_row`.
        """
        self.rowwise.price(self.inverse_row, self.row)

    def row_solve(self) -> SideSolve:
        """Return the object that performs the extra FTRAN of dual steepest-edge pricing.

        That FTRAN is applied to the leaving row of the basis inverse, and may run on a second
        thread. The object is created on the first call, and reused afterwards.
        """
        if self.side_solve is None:
            self.side_solve = SideSolve(self.factor, self.inverse_row)
        return self.side_solve

    def trusts(self, from_column: float, from_row: float) -> bool:
        """Return whether two independently computed values of the pivot element agree well enough.

        `from_column` is the value found in the entering column (by FTRAN), and `from_row` is the
        value found in the pivot row (by BTRAN). `from_column` is stored in `self.pivot`.

        If the two values disagree, a refactorisation is requested, unless the LU factors have had
        no updates since the last factorisation.
        """
        self.pivot = from_column
        error = abs(from_column - from_row)
        if error < PIVOT_AGREEMENT * abs(from_column):
            return True
        if self.factor.updates == 0:
            return error < LAST_AGREEMENT * abs(from_column)
        if self.factor.updates < EARLY_UPDATES:
            self.factor.be_more_careful()
        self.basis.distrust_factors(PIVOT_MISMATCH)
        return False

    def exchange(self, position: int, entering: int, change: float, leaving_state: int) -> None:
        """Pivot: add `change` to the value of `entering`, and make it basic at `position`.

        The leaving variable is given the nonbasic state `leaving_state`, such as AT_LOWER. This
        updates the values, the reduced costs, the LU factors and the row-wise copy of the matrix.
        """
        leaving = self.basis.basic[position]
        dual_step = self.costs.reduced[entering] / self.pivot
        self.costs.move_duals(self.inverse_row, self.row, dual_step)
        self.costs.reduced[entering] = 0.0
        self.costs.reduced[leaving] = -dual_step
        if change != 0.0:
            self.column.add_to(self.values.basic, -change)
        self.values.make_basic(entering, position, self.values.nonbasic[entering] + change)
        self.values.place(leaving, leaving_state)
        self.basis.put(position, entering)
        self.factor.update(position, self.pivot)
        self.exchanges += 1
        self.rowwise.remove(entering)
        if self.values.direction[leaving] != 0.0:
            self.rowwise.add(leaving)
        self.entering = entering
        self.leaving = leaving
        self.step = abs(change)

    def flip(self, entering: int) -> None:
        """Move the entering variable to its other bound, with no change of basis."""
        change = self.values.flip(entering)
        self.column.add_to(self.values.basic, -change)
        self.entering = entering
        self.leaving = -1
        self.step = abs(change)
