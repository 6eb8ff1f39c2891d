"""The simplex engine: it solves a program, takes changed costs and bounds, and solves again.

It keeps the scaling, the basis, its factors and the edge weights between solves, so a solve after
a small change costs little more than its pivots.
"""

from __future__ import annotations

from collections.abc import Callable

import cython

from simplexd.core.checkpoint import Checkpoint
from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.program import Program
from simplexd.core.scaling import Scaling
from simplexd.core.solution import Solution
from simplexd.core.statuses import (
    INFEASIBLE,
    NUMERICAL_ERROR,
    OPTIMAL,
    STATUS_NAMES,
    TIME_LIMIT,
    UNBOUNDED,
)
from simplexd.core.warm_start import start_at
from simplexd.native.helper_task import HelperTask
from simplexd.simplex.checkpoints import RunState
from simplexd.simplex.dual.method import Dual
from simplexd.simplex.events import BREAKDOWN, NO_CANDIDATE, NO_PIVOT
from simplexd.simplex.plan import Plan
from simplexd.simplex.primal.method import Primal
from simplexd.simplex.state.readout import write_duals, write_farkas_row, write_point, write_ray
from simplexd.simplex.state.scaled_program import ScaledProgram
from simplexd.simplex.state.vertex import Vertex

# Verification questions any reduced cost of the wrong sign. Those above this are cheaper to pivot
# away while the factors of the presolved program are still at hand.
CLEAN_UP_TOLERANCE = 1e-10
# The engine squares its numbers and multiplies them, so larger data are for exact arithmetic alone.
LARGEST_FOR_DOUBLES = 1e60


def suits_doubles(program: Program) -> bool:
    """Whether the program's numbers are small enough to solve it in double precision.

    No cost or matrix coefficient may exceed LARGEST_FOR_DOUBLES in magnitude.
    """
    return max(program.largest_coefficient(), program.largest_cost()) <= LARGEST_FOR_DOUBLES


class Engine:
    """Solves linear programs that share one constraint matrix, by the primal or dual simplex.

    The class implements `core.method.Method`, the interface common to the LP algorithms.
    """

    @cython.annotation_typing(True)
    def __init__(self, program: Program, plan: Plan, monitor: Monitor) -> None:
        """Set up the engine for `program`, starting at the slack basis.

        `plan` holds the simplex settings. `monitor` tracks the solve's progress, and its limits on
        time, iterations and work.
        """
        self.plan = plan
        self.monitor = monitor
        self.status = NUMERICAL_ERROR  # of the last solve
        self.solution = Solution(0, 0)
        self.is_cleaning_up = False  # in this solve, after another method
        self.awaited: Checkpoint | None = None  # where the next solve starts
        self.take_matrix(program, None)

    def take_matrix(self, program: Program, scaling: Scaling | None) -> None:
        """Set the engine up for a program with a new matrix, starting again at the slack basis.

        If `scaling` is given, it is used instead of computing one.
        """
        plan = self.plan
        self.monitor.begin("scaling")
        with_artificials = plan.phase1 in ("artificial", "single_artificial")
        scaled = ScaledProgram(program, plan.scaling, with_artificials, self.monitor, scaling)
        self.vertex = Vertex(scaled, plan, self.monitor)
        self.first_phase1 = plan.phase1
        self.solves = 0
        self.is_at_solution = False
        self.is_at_optimum = False  # with the values, reduced costs and duals of the true program
        self.primal: Primal | None = None  # the last run of each method, for its edge weights
        self.dual: Dual | None = None

    def load(self, program: Program) -> None:
        """Replace the engine's costs and bounds by those of `program`.

        Raise ValueError unless `program` shares its constraint matrix with the engine's current
        program.
        """
        if not program.shares_matrix_with(self.vertex.scaled.program):
            raise ValueError("the engine was made for another matrix")
        self.is_at_optimum = False
        self.vertex.scaled.load(program)

    def holds(self, program: Program) -> bool:
        """Whether `program` is the very object that the engine last loaded."""
        return program is self.vertex.scaled.program

    def follow(self, plan: Plan) -> None:
        """Use the simplex settings in `plan` for later solves.

        Two settings are ignored: whether to scale the program (`plan.scaling`), and the choice of
        phase 1 method (`plan.phase1`).
        """
        if plan is not self.plan and plan.textbook != self.plan.textbook:
            self.primal = None
            self.dual = None
        self.plan = plan

    def holds_factors_of(self, solution: Solution) -> bool:
        """Whether `solution` is the engine's last solution, and its basis is still factorised."""
        return solution is self.solution and self.vertex.factor.usable and self.is_at_solution

    def adopt_solution(self, solution: Solution) -> None:
        """Load and factorise the basis of `solution`, which was found by another LP algorithm.

        The engine then treats `solution` as the result of its own last solve.
        """
        if not self.holds_factors_of(solution):
            self.set_basis(solution)
            self.solution = solution
            self.is_at_solution = self.vertex.basis.repairs == 0

    def trace(
        self,
        on_step: Callable[[Vertex], None] | None,
        on_choice: Callable[[Vertex], tuple[int, int]] | None,
    ) -> None:
        """Set the callbacks that observe the simplex steps and choose pivots; None removes one.

        `on_step` is called after every step, and whenever the values and reduced costs have been
        recomputed from the basis.

        `on_choice` is called before each step, and returns the pair (entering variable, leaving
        variable). A -1 in the pair lets the engine choose that variable.
        """
        self.vertex.on_step = on_step
        self.vertex.on_choice = on_choice

    def supervise(self, on_review: Callable[[], float] | None, work: float) -> None:
        """Set a progress callback, `on_review`, which the solver calls between pivots.

        The first call comes when the solver's total work reaches `work`. One unit of work is
        roughly the reading of one matrix entry.

        The callback returns the total work at which it should be called again, or infinity for
        never. It may cut the solve short by lowering the solve's work limit.
        """
        self.vertex.on_review = on_review
        self.vertex.next_review = work

    def pause_for(self, on_pause: Callable[[], None] | None) -> None:
        """Set a callback that the engine calls periodically between steps; None removes it.

        During the call to `on_pause` it is safe to save a checkpoint (a snapshot of the run).
        """
        self.vertex.on_pause = on_pause

    def checkpoint(self) -> Checkpoint:
        """Return a snapshot of the run in progress, from which a later solve can resume."""
        run = RunState(self.vertex)
        if self.vertex.in_dual_method:
            assert self.dual is not None
            rule, weights = self.dual.rule_name, run.dual_weights(self.dual)
        else:
            assert self.primal is not None
            rule, weights = self.primal.rule_name, run.primal_weights(self.primal)
        return Checkpoint(
            signature=run.signature(),
            method=self.solution.method,
            is_dual=self.vertex.in_dual_method,
            is_clean_up=self.is_cleaning_up,
            phase=self.vertex.phase,
            rule=rule,
            iterations=self.monitor.iterations,
            phase1_iterations=self.monitor.phase1_iterations,
            work=self.monitor.work,
            seconds=self.monitor.elapsed(),
            states=run.states(),
            weights=weights,
            shifts=run.shifts(),
        )

    def start_from(self, checkpoint: Checkpoint) -> bool:
        """Make the next solve resume from `checkpoint`, and return True if that is possible.

        Return False if the checkpoint was saved for a matrix of another size or sparsity pattern.
        """
        run = RunState(self.vertex)
        if len(checkpoint.states) != run.size or checkpoint.signature != run.signature():
            return False
        self.awaited = checkpoint
        return True

    def violations(self) -> int:
        """Count the basic variables that are outside their bounds."""
        return self.vertex.values.count_violations(self.vertex.feasibility_tolerance)

    def helper_task(self) -> HelperTask:
        """Return an object through which a second thread can speed up the dual simplex.

        The thread calls the object's `serve` method. That method performs the extra FTRAN that dual
        steepest-edge pricing needs in each iteration.
        """
        return self.vertex.row_solve()

    def present_basis(self) -> Solution:
        """Return the engine's current basis as a `Solution`, whether or not it is optimal."""
        basis = Solution(self.vertex.scaled.rows, self.vertex.scaled.structurals)
        self.vertex.basis.fill_gaps()
        write_point(self.vertex, basis)
        return basis

    def solve(self, start: Solution | None) -> Solution:
        """Solve from the basis of `start`, or else from the engine's current basis."""
        self.is_cleaning_up = False
        return self._solve(start)

    def clean_up(self) -> Solution:
        """Solve from the current basis, which another algorithm has left very nearly optimal.

        Only infeasibilities due to round-off are expected. So if the dual simplex is used, it skips
        its phase 1, which would move far from the current basis. It removes any dual
        infeasibilities by shifting costs temporarily instead.
        """
        self.is_cleaning_up = True
        return self._solve(None)

    def _solve(self, start: Solution | None) -> Solution:
        self.monitor.begin("simplex")
        scaled = self.vertex.scaled
        self.solution = Solution(scaled.rows, scaled.structurals)
        self.solves += 1
        try:
            if self.awaited is None:
                self._run_from(start)
            else:
                self._go_on_from(self.awaited)
        except OutOfTimeError:
            self._finish_out_of_time()
        self.is_at_solution = True
        return self.solution

    def _run_from(self, start: Solution | None) -> None:
        self.set_basis(start)
        is_warm = start is not None or self.solves > 1 or self.is_cleaning_up
        method = self.plan.method
        self.solution.method = self._faster_method(is_warm) if method == "auto" else method
        if self.solution.method == "dual":
            self._run_dual(not self.is_cleaning_up)
        else:
            self._run_primal(self.plan.pivot_rule, self._phase_one())

    def _go_on_from(self, checkpoint: Checkpoint) -> None:
        """Resume the simplex run that was saved in `checkpoint`.

        The run continues with the method, primal or dual, that was running when the checkpoint was
        saved. This need not be the method that began the solve, because the dual simplex sometimes
        hands over to the primal.
        """
        self.awaited = None
        self.solution.method = checkpoint.method
        self.set_basis(start_at(checkpoint.states, self.vertex.scaled.structurals))
        self.monitor.catch_up(checkpoint)
        run = RunState(self.vertex)
        if checkpoint.is_dual:
            self.dual = run.revived_dual(checkpoint)
            self._run_dual(checkpoint.phase == 1)
        else:
            self.primal = run.revived_primal(checkpoint)
            self.solution.pivot_rule = checkpoint.rule
            self._run_primal(checkpoint.rule, "composite")

    def set_basis(self, start: Solution | None) -> None:
        """Load the basis of `start`, and factorise it if needed.

        If `start` is None, the current basis is kept. In either case, any temporary changes that a
        simplex run made to the bounds and costs are undone.
        """
        self.vertex.basis.drop_artificials()
        if start is not None:
            self.vertex.basis.adopt(start)
        self.reset()
        self.vertex.refresh_factors()

    def reset(self) -> None:
        """Undo the temporary changes that a simplex run has made, ready for the next run.

        The tolerances and other settings, the bounds and the costs return to their original values.
        The basis is kept, except that artificial variables are removed from it.
        """
        vertex = self.vertex
        self.is_at_solution = self.is_at_optimum = False
        vertex.follow(self.plan)
        vertex.phase = 2
        vertex.basis.repairs = 0
        vertex.basis.choose_updates(self.plan.basis_update == "bartels_golub")
        vertex.basis.drop_artificials()
        vertex.scaled.fix_artificials()
        vertex.values.restore_bounds()
        vertex.costs.on_demand = vertex.costs.keeps_duals = False
        vertex.costs.restore()

    def _faster_method(self, is_warm: bool) -> str:
        """Return the simplex method to use when the `method` option is "auto".

        That is "primal" for a warm start from a primal feasible basis, and otherwise "dual".
        """
        if is_warm:
            self.vertex.values.recompute()
            if self.vertex.values.count_violations(self.vertex.feasibility_tolerance) == 0:
                return "primal"
        return "dual"

    def _phase_one(self) -> str:
        """Return the name of the primal phase 1 method to use in this solve.

        The engine's first solve uses the method named in the simplex settings. Later solves use
        "composite", which minimises the sum of infeasibilities and needs no artificial variables.
        """
        # The space reserved for artificial variables serves the first solve only.
        return self.first_phase1 if self.solves == 1 else "composite"

    def _run_dual(self, with_phase_one: bool) -> None:
        """Run the dual simplex, and write the result to the engine's solution.

        If `with_phase_one` is true and the basis is dual infeasible, a dual phase 1 comes first.

        The primal simplex takes over if the dual simplex fails numerically. It also takes over if
        the final basis is optimal only for costs that the dual simplex had temporarily shifted.
        """
        vertex = self.vertex
        while not vertex.refresh_costs():
            vertex.refresh_factors()
        dual = Dual(vertex, self.plan.pivot_rule, self.plan.anti_cycling, self.dual)
        self.dual = dual
        try:
            event = dual.run(with_phase_one)
        finally:
            self.solution.pivot_rule = dual.rule_name
        if event == NO_PIVOT:
            write_farkas_row(vertex, dual.violation, self.solution)
            self._finish(INFEASIBLE)
        elif event in (NO_CANDIDATE, BREAKDOWN):
            vertex.costs.restore()
            if event == NO_CANDIDATE and not vertex.textbook:
                vertex.optimality_tolerance = min(vertex.optimality_tolerance, CLEAN_UP_TOLERANCE)
            if (
                event == NO_CANDIDATE
                and vertex.refresh_costs()
                and vertex.costs.count_gains(vertex.optimality_tolerance) == 0
            ):
                self._finish(OPTIMAL)
            else:
                self._run_primal("devex", "composite")
        else:
            self._finish(self.monitor.stop_reason())

    def _run_primal(self, pivot_rule: str, phase1: str) -> None:
        """Run the primal simplex, and write the result to the engine's solution.

        The result includes a Farkas vector if the program is infeasible, or a ray if unbounded.
        """
        vertex = self.vertex
        if phase1 in ("artificial", "single_artificial"):
            vertex.values.recompute()
        primal = Primal(vertex, pivot_rule, phase1, self.plan.anti_cycling, self.primal)
        self.primal = primal
        if self.solution.method == "primal":
            self.solution.pivot_rule = primal.rule_name
        event = primal.run()
        if event == NO_CANDIDATE and vertex.phase == 1:
            write_duals(vertex, self.solution)
            self._finish(INFEASIBLE)
            return
        if event in (NO_CANDIDATE, NO_PIVOT) and vertex.basis.drop_artificials():
            event = primal.run()  # the redundant rows' slacks step in, which changes the duals
        if event == NO_PIVOT:
            write_ray(vertex, self.solution)
            self._finish(UNBOUNDED)
        elif event == NO_CANDIDATE:
            self._finish(OPTIMAL)
        else:
            self._finish(NUMERICAL_ERROR if event == BREAKDOWN else self.monitor.stop_reason())

    def _finish(self, status: int) -> None:
        """End the solve by writing `status` and the variables' values to the engine's solution.

        If the status is OPTIMAL, the duals and reduced costs are written too.
        """
        vertex = self.vertex
        if status == OPTIMAL:
            vertex.values.refine()
            write_duals(vertex, self.solution)
            is_altered = vertex.values.shifted or vertex.costs.shifted or vertex.costs.on_demand
            self.is_at_optimum = (
                not is_altered and vertex.scaled.variables == vertex.scaled.first_artificial
            )
        else:
            vertex.basis.drop_artificials()
            if not vertex.factor.usable:
                vertex.refresh_factors()
            vertex.values.restore_bounds()
            vertex.values.recompute()
        write_point(vertex, self.solution)
        self._set_status(status)

    def _set_status(self, status: int) -> None:
        self.status = status
        self.solution.status = STATUS_NAMES[status]

    def _finish_out_of_time(self) -> None:
        """Write the current basis and its point to the solution, with the status `time_limit`.

        If no time is left even to factorise the basis, the values written are not recomputed, and
        may be out of date.
        """
        try:
            self._finish(TIME_LIMIT)
        except OutOfTimeError:
            self.vertex.basis.fill_gaps()
            write_point(self.vertex, self.solution)
            self._set_status(TIME_LIMIT)
