"""The main steps of crossover, known as pushes (Megiddo 1991; Schork and Gondzio 2020).

An optimal point is a basic solution once every basic variable has zero reduced cost and every
nonbasic variable is at a bound. A push is a simplex step that corrects one variable that breaks
this rule, while keeping the point optimal.

A dual push moves a basic variable's reduced cost to zero. If another variable blocks the step, the
pushed variable leaves the basis instead. A primal push moves a nonbasic variable to a bound. If
another variable blocks that step, the pushed variable enters the basis instead.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import AT_LOWER, AT_UPPER, BASIC
from simplexd.interior.crossover.face import FacePoint
from simplexd.native.heap import Heap
from simplexd.native.memory import Storage
from simplexd.simplex.state.vertex import Vertex

# A smaller entry never blocks a push. What it leaves wrong is for the simplex method to clean up.
PUSH_PIVOT = 1e-5
PUSH_SLACK = 1e-9  # how far a push may take a variable past its bound, for a larger pivot
SAFE_PUSH_PIVOT = 1e-3  # a dual push's pivot within this factor of 1 needs no check of its own
CHECKED_PUSHES = 16  # but one in so many is checked
PUSH_WORK = 100.0  # beside the solves: a fixed part, and passes over the row and the column
PUSH_PASSES = 4.0


class Pushes(Storage):
    """Turns an optimal point into an optimal basic solution, by simplex steps called pushes.

    A dual push takes a basic variable with a nonzero reduced cost, and either zeroes that cost or
    makes the variable nonbasic. A primal push takes a nonbasic variable that lies between its
    bounds, and either moves it to a bound or makes it basic.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, face: FacePoint) -> None:
        self.vertex = vertex
        self.basis = vertex.basis
        self.scaled = vertex.scaled
        self.face = face
        self.queue = Heap(face.count)
        self.position = self.unset_integers(face.count)
        self.is_dual = True
        self.step = 0.0

    def run(self) -> None:
        """Run crossover: zero the basic reduced costs, then move the nonbasic variables to bounds.

        Each variable has a weight: its distance from a bound divided by that bound's dual, at the
        interior point. The first phase takes the variables in rising order of weight, and the
        second in falling order.

        Crossover stops early if the solve reaches one of its limits. Even then, the simplex method
        is left with a basis to continue from.
        """
        try:
            for variable in range(self.face.count):
                if self.basis.state[variable] == BASIC and self.face.reduced[variable] != 0.0:
                    self.queue.append(variable, self.face.weight[variable])
            self._empty_queue()
            self.is_dual = False
            self.queue.count = 0
            for variable in range(self.face.count):
                if self.basis.state[variable] != BASIC and self.face.is_inside(variable):
                    self.queue.append(variable, -self.face.weight[variable])
            self._empty_queue()
        finally:
            self._write_states()

    def _empty_queue(self) -> None:
        self.queue.arrange(inf)
        while self.queue.count > 0 and not self.vertex.monitor.is_spent():
            if self.vertex.factor.is_due():
                self.basis.factorise()
            with cython.nogil:
                self._take_basis()
                self._push_until_rebuild()

    def _take_basis(self) -> int:
        for position in range(self.scaled.rows):
            self.position[self.basis.basic[position]] = position
        if self.is_dual:
            self.vertex.values.place_all()
            self.vertex.rowwise.match(self.vertex.values.direction)
        return 0

    def _push_until_rebuild(self) -> int:
        while self.queue.count > 0 and not (
            self.vertex.factor.is_due() or self.vertex.monitor.is_spent()
        ):
            variable = self.queue.item[0]
            if self._push_dual(variable) if self.is_dual else self._push_primal(variable):
                self.queue.pop()
            entries = self.vertex.row.count if self.is_dual else self.vertex.column.count
            self.vertex.monitor.spend(PUSH_WORK + PUSH_PASSES * entries)
        return 0

    def _push_dual(self, variable: int) -> bool:
        """Move the duals until the basic `variable` has zero reduced cost or leaves the basis.

        Return False if the caller must refactorise the basis and then try again, and otherwise
        True.
        """
        if self.basis.state[variable] != BASIC:
            return True
        reduced = self.face.reduced
        position = self.position[variable]
        self.vertex.btran_row(position)
        self.vertex.price_row()
        self.step = reduced[variable]
        blocking = self._dual_ratio_test()
        if blocking >= 0:
            entering = self.vertex.row.index[blocking]
            if not self._prepares_update(position, entering, self.vertex.row.value[blocking]):
                return self.vertex.factor.usable
            self._exchange(position, entering)
            self.vertex.rowwise.remove(entering)
            if self.scaled.lower[variable] < self.scaled.upper[variable]:
                self.vertex.rowwise.add(variable)
        reduced[variable] -= self.step
        for entry in range(self.vertex.row.count if self.step != 0.0 else 0):
            other = self.vertex.row.index[entry]
            moved = reduced[other] - self.step * self.vertex.row.value[entry]
            reduced[other] = moved if self._allows(other, moved) else 0.0
        if blocking >= 0:
            reduced[self.vertex.row.index[blocking]] = 0.0
        return True

    def _prepares_update(self, position: int, entering: int, pivot: float) -> bool:
        """Prepare the LU update for a basis change in crossover, and check the pivot element.

        Variable `entering` is to enter the basis at `position`. `pivot` is the pivot element as
        read from the pivot row. It is computed again from the entering column, and the result is
        True if the two values agree.
        """
        # A dual push does not need the full FTRAN of the entering column, so a partial solve
        # usually gives the second value. The full FTRAN is done periodically, for a very small or
        # large pivot, and under Bartels-Golub updates.
        is_safe = (
            SAFE_PUSH_PIVOT < abs(pivot) < 1.0 / SAFE_PUSH_PIVOT
            and not self.vertex.factor.is_stable
        )
        if is_safe and self.vertex.factor.updates % CHECKED_PUSHES != CHECKED_PUSHES - 1:
            self.vertex.factor.load_column(entering, 1.0)
            self.vertex.factor.find_spike()
            return self.vertex.trusts(self.vertex.factor.pivot_from_row(), pivot)
        self.basis.ftran_column(entering, self.vertex.column, True)
        return self.vertex.trusts(self.vertex.column.find(position), pivot)

    def _allows(self, variable: int, reduced: float) -> bool:
        """Whether complementary slackness lets the variable have the reduced cost `reduced`.

        If `reduced` is positive, the variable must be at its lower bound. Otherwise the variable
        must be at its upper bound.
        """
        bound = self.scaled.lower[variable] if reduced > 0.0 else self.scaled.upper[variable]
        return self.face.value[variable] == bound

    def _dual_ratio_test(self) -> int:
        """Shorten the dual step `self.step` by Harris's ratio test.

        Return the index, in the pivot row's list of nonzeros, of the entry for the nonbasic
        variable that blocks the step. Return -1 if no variable blocks the step.
        """
        index = self.vertex.row.index
        entries = self.vertex.row.value
        reduced = self.face.reduced
        blocking = -1
        for entry in range(self.vertex.row.count):
            moved = reduced[index[entry]] - self.step * entries[entry]
            if (
                abs(moved) > PUSH_SLACK
                and abs(entries[entry]) > PUSH_PIVOT
                and not self._allows(index[entry], moved)
            ):
                self.step = (
                    reduced[index[entry]] - (PUSH_SLACK if moved > 0.0 else -PUSH_SLACK)
                ) / entries[entry]
                blocking = entry
        if blocking >= 0:
            for entry in range(self.vertex.row.count):
                if abs(entries[entry]) > abs(entries[blocking]):
                    moved = reduced[index[entry]] - self.step * entries[entry]
                    if moved != 0.0 and not self._allows(index[entry], moved):
                        blocking = entry
            self.step = reduced[index[blocking]] / entries[blocking]
        return blocking

    def _push_primal(self, variable: int) -> bool:
        """Move the nonbasic `variable` towards its nearer bound, adjusting the basic variables.

        If a basic variable reaches a bound first, that one leaves the basis and `variable` enters.
        Return False if the caller must refactorise the basis and then try again, and otherwise
        True.
        """
        if self.basis.state[variable] == BASIC:
            return True
        value = self.face.value
        bound = self._nearer_bound(variable)
        self.basis.ftran_column(variable, self.vertex.column, True)
        self.step = bound - value[variable]
        blocking = self._primal_ratio_test()
        leaving = -1
        if blocking >= 0:
            position = self.vertex.column.index[blocking]
            self.vertex.btran_row(position)
            if not self.vertex.trusts(
                self.vertex.column.value[blocking], self.vertex.factor.pivot_from_row()
            ):
                return self.vertex.factor.usable
            leaving = self.basis.basic[position]
        for entry in range(self.vertex.column.count if self.step != 0.0 else 0):
            other = self.basis.basic[self.vertex.column.index[entry]]
            moved = value[other] - self.step * self.vertex.column.value[entry]
            value[other] = min(max(moved, self.scaled.lower[other]), self.scaled.upper[other])
        if leaving < 0:
            value[variable] = bound
        else:
            value[variable] += self.step
            value[leaving] = self._nearer_bound(leaving)
            self._exchange(self.vertex.column.index[blocking], variable)
        return True

    def _nearer_bound(self, variable: int) -> float:
        """Return the bound nearer to the variable's value. For a free variable, return zero."""
        lower = self.scaled.lower[variable]
        upper = self.scaled.upper[variable]
        value = self.face.value[variable]
        if lower == -inf and upper == inf:
            return 0.0
        return lower if value - lower <= upper - value else upper

    def _primal_ratio_test(self) -> int:
        """Shorten the primal step `self.step` by Harris's ratio test.

        Return the index, in the pivot column's list of nonzeros, of the entry for the basic
        variable that blocks the step. Return -1 if no variable blocks the step.
        """
        entries = self.vertex.column.value
        blocking = -1
        for entry in range(self.vertex.column.count):
            excess = self._excess(entry)
            if abs(excess) > PUSH_SLACK and abs(entries[entry]) > PUSH_PIVOT:
                self.step = self._step_to_bound(entry, excess, PUSH_SLACK)
                blocking = entry
        if blocking >= 0:
            for entry in range(self.vertex.column.count):
                if abs(entries[entry]) > abs(entries[blocking]) and self._excess(entry) != 0.0:
                    blocking = entry
            self.step = self._step_to_bound(blocking, -self.step * entries[blocking], 0.0)
        return blocking

    def _excess(self, entry: int) -> float:
        """Return how far a primal step of length `self.step` takes a basic variable out of bounds.

        `entry` is an index into the nonzeros of the pivot column, and selects the variable that is
        basic in that nonzero's row. The result is positive above the upper bound, negative below
        the lower bound, and otherwise zero.
        """
        variable = self.basis.basic[self.vertex.column.index[entry]]
        moved = self.face.value[variable] - self.step * self.vertex.column.value[entry]
        return moved - min(max(moved, self.scaled.lower[variable]), self.scaled.upper[variable])

    def _step_to_bound(self, entry: int, heading: float, slack: float) -> float:
        """Return the step length that takes a basic variable a distance `slack` past its bound.

        `entry` is an index into the nonzeros of the pivot column, and selects the variable that is
        basic in that nonzero's row. The bound is the lower one if `heading` is negative, and
        otherwise the upper one.
        """
        variable = self.basis.basic[self.vertex.column.index[entry]]
        room = self.scaled.upper[variable] - self.face.value[variable] + slack
        if heading < 0.0:
            room = self.scaled.lower[variable] - self.face.value[variable] - slack
        return -room / self.vertex.column.value[entry]

    def _exchange(self, position: int, entering: int) -> None:
        self.basis.state[self.basis.basic[position]] = AT_LOWER
        self.basis.put(position, entering)
        self.position[entering] = position
        self.vertex.factor.update(position, self.vertex.pivot)
        self.vertex.monitor.count_iteration(2)

    def _write_states(self) -> None:
        """Put each nonbasic variable at the bound that is nearer to its value."""
        for variable in range(self.face.count):
            if self.basis.state[variable] != BASIC:
                is_upper = self._nearer_bound(variable) == self.scaled.upper[variable]
                self.basis.state[variable] = AT_UPPER if is_upper else AT_LOWER
        self.vertex.values.place_all()
