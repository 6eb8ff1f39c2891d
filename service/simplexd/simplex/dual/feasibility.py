"""Dual feasibility: keeping the reduced costs of the right sign, as the dual simplex needs.

A variable with two bounds is made dual feasible by flipping it to the other bound. For the other
variables there is a phase 1, which solves the same problem with finite substitute bounds; its
optimum minimises the sum of dual infeasibilities (Koberstein and Suhl 2007). Any dual
infeasibilities that remain are removed by shifting costs. Costs may also be perturbed, to end a run
of degenerate pivots. The primal simplex finally reoptimises for the true costs.
"""

from __future__ import annotations

from math import inf, sqrt

import cython

from simplexd.core.states import AT_ZERO, BASIC
from simplexd.native.arithmetic import one_if
from simplexd.simplex.state.vertex import Vertex

FREE_BOUND = 1000.0  # large, so that a free variable that has turned basic stays so
# The least shift of a perturbed cost, relative to its size plus the root of the mean size. It is
# five times the default optimality tolerance, so that the ratio test can tell it from a tie.
PERTURBATION = 5e-7


class DualFeasibility:
    """Keeps the basis dual feasible for the dual simplex, by changing bounds and costs.

    It can flip variables to their other bound, shift costs, and set up the substitute bounds of a
    dual phase 1. It can also perturb the costs, to end a run of degenerate pivots.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.scaled = vertex.scaled
        self.values = vertex.values
        self.costs = vertex.costs

    def needs_phase_one(self) -> bool:
        """Whether some reduced cost has a wrong sign that no bound flip can cure."""
        for variable in range(self.scaled.variables):
            if self.costs.gain(variable) > self.vertex.optimality_tolerance and (
                self.values.upper[variable] - self.values.lower[variable] == inf
            ):
                return True
        return False

    def use_phase_one_bounds(self) -> None:
        """Replace every variable's bounds by the substitute bounds of the dual phase 1.

        A finite bound becomes 0, an infinite lower bound -1, and an infinite upper bound 1. Free
        variables are the exception: a nonbasic one gets the wide bounds -FREE_BOUND and FREE_BOUND,
        and a basic one stays free.
        """
        for variable in range(self.scaled.variables):
            has_lower = self.scaled.lower[variable] > -inf
            has_upper = self.scaled.upper[variable] < inf
            size = 1.0
            if not (has_lower or has_upper):
                size = inf if self.vertex.basis.state[variable] == BASIC else FREE_BOUND
            self.values.lower[variable] = 0.0 if has_lower else -size
            self.values.upper[variable] = 0.0 if has_upper else size
        self.values.place_all()

    def enforce(self) -> bool:
        """Remove every dual infeasibility, by a bound flip if possible and else by a cost shift.

        Return whether any nonbasic variable is free (has no bounds). The dual ratio test needs to
        know this, because such a variable can enter the basis in either direction.
        """
        tolerance = self.vertex.optimality_tolerance
        reduced = self.costs.reduced
        direction = self.values.direction
        has_free = False
        for variable in range(self.scaled.variables):
            if self.vertex.basis.state[variable] == AT_ZERO:
                has_free = True
                if abs(reduced[variable]) > tolerance:
                    self.costs.shift(variable, -reduced[variable])
            elif reduced[variable] * direction[variable] < -tolerance:
                if self.values.upper[variable] - self.values.lower[variable] < inf:
                    self.values.flip(variable)
                else:
                    margin = 0.0 if self.vertex.traced else 1.0 + self.vertex.random.fraction()
                    wanted = margin * tolerance * direction[variable]
                    self.costs.shift(variable, wanted - reduced[variable])
        return has_free

    def perturb(self) -> None:
        """Perturb the costs, to end a long run of degenerate pivots.

        Each nonbasic variable with a near-zero reduced cost has its cost shifted by a small random
        amount, in the dual feasible direction. Fixed and free variables are left alone.
        """
        total = 0.0
        count = 0
        for column in range(self.scaled.structurals):
            total += abs(self.scaled.cost[column])
            count += one_if(self.scaled.cost[column] != 0.0)
        base = sqrt(max(total / max(count, 1), 1.0))
        for variable in range(self.scaled.variables):
            direction = self.values.direction[variable]
            if direction == 0.0 or self.vertex.basis.state[variable] == AT_ZERO:
                continue
            size = PERTURBATION * (abs(self.scaled.cost[variable]) + base)
            if abs(self.costs.reduced[variable]) < size:
                self.costs.shift(variable, direction * size * (1.0 + self.vertex.random.fraction()))
