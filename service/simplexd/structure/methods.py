"""Methods for programs of a special shape. Each is a `Method` that wraps a general one."""

from __future__ import annotations

from math import inf, sqrt

from simplexd.core.method import MethodMaker
from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.structure.dualising import Dualising
from simplexd.structure.network.arcs import RowFactors
from simplexd.structure.network.simplex import NetworkSimplex

# The network simplex takes up to about the size of a network to the power 1.5. On long thin ones
# it takes the square, so past this multiple of the former the general method takes over.
NETWORK_WORK_FACTOR = 2.0
LEAST_NETWORK_WORK_PER_ENTRY = 300.0


class Network:
    """Solves a minimum-cost flow problem by the network simplex, and others by a general method.

    The method that `confirming` makes finishes from the network basis. The one that `general` makes
    is used if the program is no network, if there is a start, or if the network simplex takes too
    much work.
    """

    def __init__(
        self, program: Program, monitor: Monitor, confirming: MethodMaker, general: MethodMaker
    ) -> None:
        self._program = program
        self._monitor = monitor
        self._confirming = confirming
        self._general = general

    def solve(self, start: Solution | None) -> Solution:
        basis = self._find_basis() if start is None else None
        if basis is None:
            return self._general(self._program).solve(start)
        solution = _confirmed(basis, self._program, self._confirming)
        solution.method, solution.pivot_rule = "network", "partial"
        return solution

    def _find_basis(self) -> Solution | None:
        program, monitor = self._program, self._monitor
        factors = RowFactors(program)
        if not factors.find():
            return None
        size = program.rows + program.columns + program.nonzeros()
        per_entry = max(NETWORK_WORK_FACTOR * sqrt(size), LEAST_NETWORK_WORK_PER_ENTRY)
        monitor.max_work = monitor.work + per_entry * size
        try:
            basis = NetworkSimplex(factors, monitor).find_basis()
            return basis if monitor.work < monitor.max_work else None
        finally:
            monitor.max_work = inf


class Dualised:
    """Solves a program by way of its dual, using the method that `for_dual` makes.

    Certificates are not mapped back. The method that `confirming` makes finds them from the basis.
    """

    def __init__(
        self, program: Program, monitor: Monitor, confirming: MethodMaker, for_dual: MethodMaker
    ) -> None:
        self._program = program
        self._monitor = monitor
        self._confirming = confirming
        self._for_dual = for_dual

    def solve(self, start: Solution | None) -> Solution:
        if start is None:
            self._monitor.begin("dualising")
            dualising = Dualising(self._program)
            self._monitor.check_in()
            self._monitor.objective_sign = -1.0  # the dual is stated as a minimisation
            try:
                answer = self._for_dual(dualising.dual).solve(None)
            finally:
                self._monitor.objective_sign = 1.0
            self._monitor.begin("dualising")
            start = dualising.restore(answer)
            if start.status == "optimal":
                return start
        return _confirmed(start, self._program, self._confirming)


def _confirmed(basis: Solution, program: Program, confirming: MethodMaker) -> Solution:
    """Finish the solve from `basis`. If time runs out during set-up, return the basis itself."""
    try:
        return confirming(program).solve(basis)
    except OutOfTimeError:
        basis.status = "time_limit"
        return basis
