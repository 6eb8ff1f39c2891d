"""One run of the simplex method on a program: set up, choose the method, solve, read out."""

from __future__ import annotations

import cython

from simplexd.core.monitor import Monitor
from simplexd.core.program import Program, Solution
from simplexd.simplex.dual.method import Dual
from simplexd.simplex.events import BREAKDOWN, NO_CANDIDATE, NO_PIVOT, OUT_OF_TIME
from simplexd.simplex.plan import Plan
from simplexd.simplex.primal.method import Primal
from simplexd.simplex.state.readout import write_duals, write_farkas_row, write_point, write_ray
from simplexd.simplex.state.scaled_program import ScaledProgram
from simplexd.simplex.state.vertex import Vertex


class Engine:
    """After `run`, `method` and `pivot_rule` name what did the main work."""

    @cython.annotation_typing(True)
    def __init__(self, program: Program, plan: Plan, monitor: Monitor) -> None:
        self.plan = plan
        self.method = plan.method
        self.pivot_rule = plan.pivot_rule
        with_artificials = plan.phase1 in ("artificial", "single_artificial")
        self.vertex = Vertex(ScaledProgram(program, plan.scaling, with_artificials), plan, monitor)
        self.solution = Solution(program.rows, program.columns)

    def run(self, start: Solution | None) -> Solution:
        """Solve from the states of `start`, or else from the slacks."""
        vertex = self.vertex
        if start is not None:
            vertex.basis.adopt(start)
        vertex.values.restore_bounds()
        vertex.costs.restore()
        vertex.refresh_factors()
        if self.method == "auto":
            self.method = self._faster_method(start is not None)
        if self.method == "dual":
            self._run_dual()
        else:
            if self.pivot_rule == "auto":
                # Exact weights are free only for the slack basis.
                self.pivot_rule = "steepest_edge" if vertex.basis.is_all_slacks() else "devex"
            vertex.values.recompute()
            self._run_primal(self.pivot_rule, self.plan.phase1)
        return self.solution

    def _faster_method(self, is_warm: bool) -> str:
        if is_warm:
            self.vertex.values.recompute()
            if self.vertex.values.count_violations(self.vertex.feasibility_tolerance) == 0:
                return "primal"
        return "dual"

    def _run_dual(self) -> None:
        vertex = self.vertex
        vertex.refresh_costs()
        dual = Dual(vertex, self.pivot_rule, self.plan.anti_cycling)
        event = dual.run()
        self.pivot_rule = dual.rule_name
        if event == NO_PIVOT:
            write_farkas_row(vertex, dual.violation, self.solution)
            self._finish("infeasible")
        elif event in (NO_CANDIDATE, BREAKDOWN):
            vertex.costs.restore()
            if (
                event == NO_CANDIDATE
                and vertex.refresh_costs()
                and vertex.costs.count_gains(vertex.optimality_tolerance) == 0
            ):
                self._finish("optimal")
            else:
                self._run_primal("devex", "composite")
        else:
            self._finish_early(event)

    def _run_primal(self, pivot_rule: str, phase1: str) -> None:
        vertex = self.vertex
        primal = Primal(vertex, pivot_rule, phase1, self.plan.anti_cycling)
        event = primal.run()
        if event == NO_CANDIDATE and vertex.phase == 1:
            write_duals(vertex, self.solution)
            self._finish("infeasible")
            return
        if event in (NO_CANDIDATE, NO_PIVOT) and vertex.basis.drop_artificials():
            event = primal.run()  # the redundant rows' slacks step in, which changes the duals
        if event == NO_PIVOT:
            write_ray(vertex, self.solution)
            self._finish("unbounded")
        elif event == NO_CANDIDATE:
            self._finish("optimal")
        else:
            self._finish_early(event)

    def _finish_early(self, event: int) -> None:
        if event == BREAKDOWN:
            self._finish("numerical_error")
        else:
            self._finish("time_limit" if event == OUT_OF_TIME else "iteration_limit")

    def _finish(self, status: str) -> None:
        vertex = self.vertex
        if status == "optimal":
            vertex.values.refine()
            write_duals(vertex, self.solution)
        else:
            vertex.basis.drop_artificials()
            vertex.refresh_factors()
            vertex.values.restore_bounds()
            vertex.values.recompute()
        write_point(vertex, self.solution)
        self.solution.status = status
