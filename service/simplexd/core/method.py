"""The interface that every solution method implements."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from simplexd.core.program import Program
from simplexd.core.solution import Solution


class Method(Protocol):
    """A solver for one program, which it is given at construction along with a monitor."""

    def solve(self, start: Solution | None) -> Solution:
        """Solve the program, starting from the basis of `start` if one is given.

        The solution is a point, with a basis if the method found one, and names the method that did
        the work. Its status says why the method stopped, and is a claim that is yet to be verified.
        """


# Makes a method for a program. Presolve takes one of these to solve the reduced program.
MethodMaker = Callable[[Program], Method]
