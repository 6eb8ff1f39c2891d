"""The one shape that every way of solving a program has."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from simplexd.core.program import Program
from simplexd.core.solution import Solution


class Method(Protocol):
    """A way of solving the program that it was made for, under the monitor that it was given."""

    def solve(self, start: Solution | None) -> Solution:
        """Solve, from the basis of `start` if there is one.

        The solution always holds a basis, also when the monitor stops the method, and names the
        method that did the work. Its status is a claim, which is yet to be proved.
        """


# Makes a method for a program. A reduction takes one of these to solve what it leaves.
MethodMaker = Callable[[Program], Method]
