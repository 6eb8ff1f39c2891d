"""A solution method that wraps another method in presolve and postsolve."""

from __future__ import annotations

from simplexd.core.method import MethodMaker
from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.model.result import Removed
from simplexd.presolve.presolver import Presolver


class Presolved:
    """A solution method (see `core.method.Method`) that wraps another in presolve and postsolve.

    The argument `method_for` is a function that builds the inner method for a given program. The
    attribute `removed` counts the rows, columns and nonzeros that presolve took out.
    """

    def __init__(self, program: Program, monitor: Monitor, method_for: MethodMaker) -> None:
        self._program = program
        self._monitor = monitor
        self._method_for = method_for
        self.removed = Removed()
        self.presolver: Presolver | None = None

    def solve(self, start: Solution | None) -> Solution:
        """Presolve, solve the reduced program, and postsolve.

        The original program is solved directly if a starting solution `start` is given, or if
        presolve finds no reduction.

        If the reduced program is unbounded, postsolve recovers a basis but not the unbounded ray.
        The original program is then solved from that basis, which finds a ray in a few pivots.
        """
        whole = self._program
        reduced = None if start is not None else self._reduce()
        if reduced is None or self.presolver is None:
            return self._method_for(whole).solve(start)
        answer = self._method_for(reduced).solve(None)
        self._monitor.begin("postsolve")
        restored = self.presolver.restore(answer)
        if answer.status != "unbounded":
            return restored
        certified = self._method_for(whole).solve(restored)
        certified.method, certified.pivot_rule = answer.method, answer.pivot_rule
        return certified

    def _reduce(self) -> Program | None:
        """Run presolve, and count the rows, columns and nonzeros that it removed.

        Return the reduced program, or None if no reduction applied.
        """
        self._monitor.begin("presolve")
        whole = self._program
        self.presolver = Presolver(whole, self._monitor)
        reduced = self.presolver.reduce()
        if reduced is not None:
            self.removed = Removed(
                whole.rows - reduced.rows,
                whole.columns - reduced.columns,
                whole.nonzeros() - reduced.nonzeros(),
            )
        return reduced
