"""The short way from one optimum to the next, after a few changes of costs or bounds.

An ordinary solve computes every value and reduced cost afresh, at its start and at its end. This
one only updates them, so its work follows the size of the change. It leaves the check to the proof.
"""

from __future__ import annotations

import cython

from simplexd.core.program import Program
from simplexd.simplex.dual.method import Dual
from simplexd.simplex.engine import Engine
from simplexd.simplex.events import NO_CANDIDATE
from simplexd.simplex.primal.method import Primal
from simplexd.simplex.state.cost_bound_update import CostBoundUpdate


class Reoptimiser:
    """Serves an engine that `is_at_optimum`. `method` and `pivot_rule` say what did the work."""

    @cython.annotation_typing(True)
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.vertex = engine.vertex
        self.update = CostBoundUpdate(engine.vertex)
        self.method: str = "none"
        self.pivot_rule: str = "none"

    def reaches_optimum_of(self, program: Program) -> bool:
        """Go over to the program and pivot. If that fails, the engine must solve from its basis."""
        self.engine.is_at_optimum = self.engine.is_at_solution = False
        self.vertex.costs.keeps_duals = True
        self.vertex.follow(self.engine.plan)
        self.vertex.basis.repairs = 0
        if not self.update.go_over_to(program):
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
