"""The interface that every solution method implements."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from simplexd.core.program import Program
from simplexd.core.solution import Solution


class Method(Protocol):
    """The interface of an algorithm that solves one linear program.

    Its constructor takes the program, and the `Monitor` that enforces the time and iteration
    limits.
    """

    def solve(self, start: Solution | None) -> Solution:
        """Solve the program, starting from the basis of `start` if one is given.

        The returned solution holds a point, a basis if the method found one, and the name of the
        method that did the work. Its status says why the method stopped, and has not yet been
        verified.
        """


# Makes a method for a program. Presolve takes one of these to solve the reduced program.
MethodMaker = Callable[[Program], Method]
