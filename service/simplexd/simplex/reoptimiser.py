"""Reoptimising from the last optimum after costs or bounds have changed, all in compiled code.

An ordinary solve computes every value and reduced cost from scratch, both when it starts and when
it ends. Reoptimisation first tries to update those numbers incrementally, so that a small change to
the program takes little time.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.monitor import OutOfTimeError
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.core.statuses import OPTIMAL, TIME_LIMIT
from simplexd.simplex.dual.method import Dual
from simplexd.simplex.engine import Engine
from simplexd.simplex.events import NO_CANDIDATE
from simplexd.simplex.primal.method import Primal
from simplexd.simplex.state.cost_bound_update import CostBoundUpdate


class Reoptimiser:
    """Solves a linear program again from its last optimum, after costs or bounds have changed.

    After a solve, the attribute `method` names the simplex method that was used, and the attribute
    `pivot_rule` names the pricing rule.
    """

    @cython.annotation_typing(True)
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.vertex = engine.vertex
        self.update = CostBoundUpdate(engine.vertex)
        self.method: str = "none"
        self.pivot_rule: str = "none"

    def run(self, program: Program, start: Solution | None, most_work: float) -> int:
        """Solve `program`, which must have the same constraint matrix as the engine's last program.

        The solve begins at the basis of `start`, or at the engine's current basis if `start` is
        None. It may do at most `most_work` units of work, where a unit is about one matrix entry
        read.

        Return a status code from `core.statuses`. The solution itself stays in the engine, and has
        yet to be verified.
        """
        monitor = self.engine.monitor
        monitor.begin("simplex")
        monitor.max_work = monitor.work + most_work
        try:
            if start is None and self.engine.is_at_optimum and self._updates_to_optimum(program):
                return OPTIMAL
            self.engine.load(program)
            solution = self.engine.solve(start)
        except OutOfTimeError:
            return TIME_LIMIT
        finally:
            monitor.max_work = inf
        self.method = solution.method
        self.pivot_rule = solution.pivot_rule
        return self.engine.status

    def _updates_to_optimum(self, program: Program) -> bool:
        """Apply the changed costs and bounds incrementally, and pivot to the new optimum.

        Return False if that did not reach an optimum, so that an ordinary solve is needed.
        """
        self.engine.is_at_optimum = self.engine.is_at_solution = False
        self.vertex.costs.keeps_duals = True
        self.vertex.follow(self.engine.plan)
        self.vertex.basis.repairs = 0
        if not self.update.apply_changes_of(program):
            return False
        has_violations = self.update.has_made_violations()
        has_gains = self.update.has_made_gains()
        self.method = "primal" if has_gains or self.update.repriced.count > 0 else "dual"
        self.pivot_rule = "none"
        if has_violations and (has_gains or not self._run_dual()):
            return False
        if has_gains and not self._run_primal():
            return False
        self.engine.is_at_optimum = self.vertex.factor.usable
        return self.engine.is_at_optimum

    def _run_dual(self) -> bool:
        dual = Dual(self.vertex, "auto", "perturbation", self.engine.dual)
        self.engine.dual = dual
        self.method = "dual"
        self.pivot_rule = dual.rule_name
        if dual.resume() != NO_CANDIDATE:
            return False
        if not self.vertex.costs.shifted:
            return True
        self.vertex.costs.restore()
        if not self.vertex.refresh_costs():
            return False
        return (
            self.vertex.costs.count_gains(self.vertex.optimality_tolerance) == 0
            or self._run_primal()
        )

    def _run_primal(self) -> bool:
        self.vertex.rowwise.match(self.vertex.values.direction)
        primal = Primal(self.vertex, "devex", "composite", "perturbation", self.engine.primal)
        self.engine.primal = primal
        if self.method == "primal":
            self.pivot_rule = primal.rule_name
        if primal.resume() != NO_CANDIDATE or self.vertex.phase != 2 or primal.set_aside > 0:
            return False
        if not self.vertex.values.shifted:
            return True
        self.vertex.values.restore_bounds()
        self.vertex.values.recompute()
        return self.vertex.values.count_violations(self.vertex.feasibility_tolerance) == 0
