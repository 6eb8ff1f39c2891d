"""Presolve as a method: reduce the program, have another method solve the rest, and undo."""

from __future__ import annotations

from simplexd.core.method import MethodMaker
from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.model.result import Removed
from simplexd.presolve.presolver import Presolver


class Presolved:
    """A `core.method.Method` that puts presolve and postsolve around another method.

    `method_for` makes that method. `removed` counts the rows, columns and nonzeros taken out.
    """

    def __init__(self, program: Program, monitor: Monitor, method_for: MethodMaker) -> None:
        self._program = program
        self._monitor = monitor
        self._method_for = method_for
        self.removed = Removed()
        self.presolver: Presolver | None = None

    def solve(self, start: Solution | None) -> Solution:
        """Presolve, solve the reduced program, and postsolve.

        With a `start`, or with nothing to reduce, the whole program is solved instead. Certificates
        are not mapped back. Their basis is, and a solve of the whole program from it finds them
        again in a few pivots.
        """
        whole = self._program
        reduced = None if start is not None else self._reduce()
        if reduced is None or self.presolver is None:
            return self._method_for(whole).solve(start)
        answer = self._method_for(reduced).solve(None)
        self._monitor.begin("postsolve")
        restored = self.presolver.restore(answer)
        if answer.status not in ("infeasible", "unbounded"):
            return restored
        certified = self._method_for(whole).solve(restored)
        certified.method, certified.pivot_rule = answer.method, answer.pivot_rule
        return certified

    def _reduce(self) -> Program | None:
        """Run presolve and count what it removed. Return the reduced program, or None."""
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
