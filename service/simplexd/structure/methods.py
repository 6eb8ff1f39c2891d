"""Solution methods that exploit a linear program's structure.

`Network` applies the network simplex method to minimum-cost flow problems, and `Dualised` solves a
program through its dual. Each implements the `Method` interface, and relies on a general-purpose
solver for part of the work.
"""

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
    """Solves a program by the network simplex method, if it is a minimum-cost flow problem.

    `confirming` and `general` are functions that take a program and return a solver for it. The
    solver from `confirming` finishes the solve, starting from the network simplex method's basis.

    The solver from `general` does the whole solve instead in three cases: the program is not a
    network, a starting basis is given, or the network simplex method exceeds a work limit that
    depends on the program's size.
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
    """Solves a program by way of its dual.

    `for_dual` and `confirming` are functions that take a program and return a solver for it. The
    solver from `for_dual` is run on the dual, and an optimal result is converted back.

    If the result is not optimal, only its basis is converted. The solver from `confirming` then
    continues on the original program from that basis. So any certificate of infeasibility or
    unboundedness is computed on the original program.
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
    """Finish solving `program`, starting from `basis`, and return the solution.

    `confirming` is a function that takes the program and returns the solver to use. If it raises
    OutOfTimeError, or that solver does, `basis` is returned with the status "time_limit".
    """
    try:
        return confirming(program).solve(basis)
    except OutOfTimeError:
        basis.status = "time_limit"
        return basis
