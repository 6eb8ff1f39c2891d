"""Choosing crossover's starting basis: variables likely to be basic, filled up with slacks."""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import AT_LOWER, BASIC
from simplexd.interior.crossover.face import FacePoint
from simplexd.native.heap import Heap
from simplexd.native.memory import Storage
from simplexd.simplex.state.reasons import NEW_BASIS
from simplexd.simplex.state.vertex import Vertex

# An entry of the inverse above this shows a column that nearly depends on the others.
LARGEST_INVERSE = 1e6
LARGEST_UPDATE = 1e10  # factors that are updated by a larger pivot keep too few digits
MOST_REPLACEMENTS = 200  # each costs a dense solve
GUESS_PIVOT = 1e-6  # a column with no larger pivot is left out from the start


class BasisGuess(Storage):
    """Chooses a well-conditioned starting basis for crossover.

    It prefers the variables that are furthest inside their bounds at the interior point, as
    measured by the distance from a bound divided by that bound's dual (`FacePoint.weight`).
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, face: FacePoint) -> None:
        self.vertex = vertex
        self.basis = vertex.basis
        self.face = face
        self.rows = vertex.scaled.rows
        self.heaviest = Heap(face.count)

    def install(self) -> None:
        """Choose crossover's starting basis, load it into the simplex solver, and factorise it."""
        with cython.nogil:
            self._take_heaviest()
        self.basis.complete(GUESS_PIVOT)
        for _ in range(MOST_REPLACEMENTS):
            if not self._replaces_dependent_column():
                break
            self.vertex.monitor.spend(self.rows)
            if self.vertex.factor.is_due():
                self.basis.factorise()

    def _take_heaviest(self) -> None:
        for variable in range(self.face.count):
            self.basis.state[variable] = AT_LOWER
            if self.face.weight[variable] >= 1.0:
                self.heaviest.append(variable, -self.face.weight[variable])
        if self.heaviest.count > self.rows:
            self.heaviest.arrange(inf)
            for _ in range(self.rows):
                self.basis.state[self.heaviest.item[0]] = BASIC
                self.heaviest.pop()
        else:
            for place in range(self.heaviest.count):
                self.basis.state[self.heaviest.item[place]] = BASIC
        self.basis.list_basic()

    def _replaces_dependent_column(self) -> bool:
        """Replace one nearly dependent basic column by a slack. Return False if none is found.

        Such a column causes a huge entry in the basis inverse. The entry's row identifies the basic
        column to remove, and the entry's column identifies the constraint whose slack enters. A
        solve with a random right-hand side shows in which row of the inverse to look.
        """
        self.vertex.column.count = 0
        for row in range(self.rows):
            self.vertex.column.append(row, self.vertex.random.fraction() - 0.5)
        self.vertex.factor.load(self.vertex.column)
        self.vertex.factor.ftran(self.vertex.column, False)
        position = self.vertex.column.largest_index()
        if position < 0 or self.vertex.column.largest_magnitude() < LARGEST_INVERSE:
            return False
        self.vertex.btran_row(position)
        if self.vertex.inverse_row.largest_magnitude() < LARGEST_INVERSE:
            return False
        slack = self.vertex.scaled.structurals + self.vertex.inverse_row.largest_index()
        if self.basis.state[slack] == BASIC:
            return False
        self.basis.state[self.basis.basic[position]] = AT_LOWER
        self.basis.put(position, slack)
        self.basis.ftran_column(slack, self.vertex.column, True)
        self.vertex.factor.update(
            position, self.vertex.inverse_row.find(slack - self.vertex.scaled.structurals)
        )
        if self.vertex.inverse_row.largest_magnitude() > LARGEST_UPDATE:
            self.basis.distrust_factors(NEW_BASIS)
        return True
