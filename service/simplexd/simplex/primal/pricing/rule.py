"""The base class of the primal pricing rules, which choose the entering column."""

from __future__ import annotations

import cython

from simplexd.linalg.vector import SparseVector
from simplexd.native.memory import Storage
from simplexd.simplex.primal.ratio_test import PrimalRatioTest
from simplexd.simplex.state.vertex import Vertex


class ColumnRule(Storage):
    """Base class of the rules that choose the entering variable of the primal simplex.

    A variable is eligible to enter if moving it in a feasible direction lowers the objective at a
    rate above the optimality tolerance. The methods that notify a rule of changes do nothing in
    this class, which suits a rule that keeps no state of its own.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, ratio_test: PrimalRatioTest) -> None:
        self.vertex = vertex
        self.costs = vertex.costs
        self.ratio_test = ratio_test
        self.prices_on_demand = False
        self.breaks_ties_by_index = vertex.textbook

    def choose(self) -> int:
        """Return the entering variable, or -1 if no variable can improve the objective.

        On return, the stored reduced cost of the chosen variable is up to date.
        """
        return -1

    def restart(self) -> None:
        """Reset the rule's pricing weights, if it has any.

        This is called at the start of a run, and after a singular basis has been repaired.
        """

    def reconsider_all(self) -> None:
        """Update any stored pricing scores, after all the reduced costs have been recomputed."""

    def reconsider(self, variable: int) -> None:
        """Update any stored pricing score of a variable whose state or reduced cost has changed."""

    def reconsider_each(self, changed: SparseVector) -> None:
        """Update any stored pricing scores of the variables in `changed`, for new reduced costs."""

    def before_exchange(self, position: int, entering: int, pivot: float) -> None:
        """Update any pricing weights for a pivot in which `entering` becomes basic at `position`.

        When this is called, the vertex already holds the pivot row and column of the tableau, but
        the basis has not changed yet. `pivot` is the pivot element.
        """

    def lowest_attractive(self) -> int:
        """The eligible variable of lowest index, which is Bland's choice, or -1."""
        for variable in range(self.vertex.scaled.variables):
            if self.costs.current_gain(variable) > self.vertex.optimality_tolerance:
                return variable
        return -1
