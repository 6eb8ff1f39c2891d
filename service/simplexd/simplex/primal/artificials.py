"""Phase 1 with artificial variables, which take up the bound violations of the starting basis.

An artificial's column is built from the columns of the basic variables that violate a bound. At the
slack basis those are unit columns, so this gives the usual textbook artificials. The same
construction also works from any other basis.

An artificial that leaves the basis never enters it again.
"""

from __future__ import annotations

import cython

from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.native.memory import Storage
from simplexd.simplex.state.rowwise import RowwiseMatrix
from simplexd.simplex.state.vertex import Vertex

# The pivot that drives an artificial out must reach this share of its row's largest entry. A row
# with no entry above the second figure is taken for redundant.
REPLACEMENT_SHARE = 0.1
SMALLEST_REPLACEMENT = 1e-6


class Artificials(Storage):
    """Manages the artificial variables of a primal phase 1.

    It adds them, sets their phase 1 costs, and finally fixes them at zero. There are none at first.
    None are ever added under the composite phase 1, which minimises the sum of infeasibilities
    directly.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.scaled = vertex.scaled
        self.values = vertex.values
        self.active = False

    def add_one_per_row(self) -> None:
        """Add one artificial for each basic variable that violates a bound.

        The violating variable becomes nonbasic at that bound, and the artificial takes its place in
        the basis. The artificial's column is a copy of the variable's, negated if the violated
        bound is the lower one.
        """
        matrix = self.scaled.matrix
        for position in range(self.scaled.rows):
            violation = self._violation(position)
            if violation != 0.0:
                variable = self.vertex.basis.basic[position]
                sign = 1.0 if violation > 0.0 else -1.0
                for entry in range(matrix.start[variable], matrix.start[variable + 1]):
                    matrix.append(matrix.index[entry], sign * matrix.value[entry])
                self._swap_in(self.scaled.end_artificial(variable), position)
        self._finish_adding()

    def add_single(self) -> None:
        """Add a single artificial variable that absorbs all the bound violations of the basis.

        The artificial enters the basis in place of the variable with the largest violation, and
        takes the size of that violation as its value. Its column is chosen so that all the other
        basic variables then lie within their bounds.
        """
        # Each unit of the artificial moves every violated variable one unit towards feasibility.
        # The rate is lower for a variable that would otherwise be carried past its opposite bound,
        # such as the slack of an equality.
        worst = -1
        size = 0.0
        for position in range(self.scaled.rows):
            if abs(self._violation(position)) > size:
                worst = position
                size = abs(self._violation(position))
        if worst < 0:
            return
        column = self.doubles(self.scaled.rows)
        for position in range(self.scaled.rows):
            violation = self._violation(position)
            if violation != 0.0:
                width = self.values.basic_upper[position] - self.values.basic_lower[position]
                share = min(1.0, (abs(violation) + width) / size)
                variable = self.vertex.basis.basic[position]
                self.scaled.matrix.add_column_to(
                    variable, column, share if violation > 0 else -share
                )
        for row in range(self.scaled.rows):
            if column[row] != 0.0:
                self.scaled.matrix.append(row, column[row])
        self._swap_in(self.scaled.end_artificial(-1), worst)
        self._finish_adding()

    def _violation(self, position: int) -> float:
        violation = self.values.violation(position)
        return violation if abs(violation) > self.vertex.feasibility_tolerance else 0.0

    def _swap_in(self, artificial: int, position: int) -> None:
        """Make an artificial variable basic at `position`, in place of an infeasible variable.

        The replaced variable becomes nonbasic at the bound that it violated.
        """
        state = AT_UPPER if self.values.violation(position) > 0.0 else AT_LOWER
        self.values.place(self.vertex.basis.basic[position], state)
        self.vertex.basis.put(position, artificial)
        self.active = True

    def _finish_adding(self) -> None:
        """Bring the simplex state up to date, if artificial variables have just been added.

        This reloads the bounds, replaces the row-wise copy of the matrix, and marks the basis as
        needing a new factorisation.
        """
        if self.active:
            self.values.restore_bounds()
            self.vertex.rowwise = RowwiseMatrix(self.scaled, self.vertex.monitor)
            self.vertex.basis.mark_as_new()

    def set_costs(self) -> None:
        """Set the phase 1 costs: 1 for each artificial, and 0 for every other variable."""
        self.vertex.costs.clear()
        for variable in range(self.scaled.first_artificial, self.scaled.variables):
            self.vertex.costs.cost[variable] = 1.0

    def any_positive(self) -> bool:
        """Whether any basic artificial still exceeds the feasibility tolerance."""
        for position in range(self.scaled.rows):
            if (
                self.vertex.basis.basic[position] >= self.scaled.first_artificial
                and self.values.basic[position] > self.vertex.feasibility_tolerance
            ):
                return True
        return False

    def fix(self, artificial: int) -> None:
        """Fix an artificial at zero, so that it cannot enter again."""
        self.scaled.upper[artificial] = 0.0
        self.values.lower[artificial] = 0.0
        self.values.upper[artificial] = 0.0

    def fix_all(self) -> None:
        """Fix every artificial variable at zero, at the end of phase 1.

        The caller must then recompute the basic values.
        """
        self.active = False
        for artificial in range(self.scaled.first_artificial, self.scaled.variables):
            self.fix(artificial)
        self.values.place_all()

    def replacement(self, position: int) -> int:
        """Return a variable that can replace the artificial variable at basis `position`.

        The tableau row of that position is computed by BTRAN and PRICE. The choice is the variable
        of lowest index whose entry in that row is large enough to be a safe pivot. Return -1 if
        there is none, which means that the row is redundant.
        """
        self.vertex.btran_row(position)
        self.vertex.price_row()
        usable = max(REPLACEMENT_SHARE * self.vertex.row.largest_magnitude(), SMALLEST_REPLACEMENT)
        chosen = -1
        for entry in range(self.vertex.row.count):
            variable = self.vertex.row.index[entry]
            if abs(self.vertex.row.value[entry]) >= usable and (chosen < 0 or variable < chosen):
                chosen = variable
        return chosen
