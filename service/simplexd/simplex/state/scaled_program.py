"""The scaled program on which the simplex methods work.

Its form is: minimise cost'x, subject to [A I R] x = 0 and lower <= x <= upper.

The vector x holds the structural variables, with columns A; then one slack per row, with columns I;
then any artificial variables, with columns R. Textbooks number the variables in this order too, and
a tie that is broken by index follows it. The LU factors and the dual pricing weights do not depend
on this numbering, since they are indexed by row and by basis position.

A slack equals minus its row's activity. So, as in a textbook, the slack of a <= row rises as the
row moves away from its bound.

To undo the scaling, multiply the value of variable j by scale[j], and divide the objective by
`cost_scale`.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.program import Program
from simplexd.core.scaling import Scaling, nearest_power_of_two
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.arithmetic import binary_exponent, power_of_two
from simplexd.native.memory import Doubles, Storage
from simplexd.native.work import WorkMeter

# The solver's tolerances are absolute. They suit costs and right-hand sides whose typical size
# lies in this range, so all of them together are scaled into it.
SMALLEST_TYPICAL = 0.125
LARGEST_TYPICAL = 8192.0
SCALING_PASSES = 4  # later ones hardly narrow the spread


class ScaledProgram(Storage):
    """A scaled copy of a linear program.

    The matrix is scaled once, at construction. The costs and bounds can be replaced later, by
    calling the method `load`.
    """

    @cython.annotation_typing(True)
    def __init__(
        self,
        program: Program,
        is_scaled: bool,
        with_artificials: bool,
        meter: WorkMeter,
        scaling: Scaling | None,
    ) -> None:
        """Copy `program`, adding a slack for each row, and scale the copy if `is_scaled`.

        `scaling` gives the row and column scale factors; if it is None, they are computed.
        `with_artificials` reserves room for one artificial variable per row. `meter` counts the
        computational work done.
        """
        self.is_scaled = is_scaled
        self.rows = program.rows
        self.structurals = program.columns
        self.first_artificial = program.columns + program.rows
        self.variables = self.first_artificial
        self.most_variables = self.variables + (program.rows if with_artificials else 0)
        self.most_entries = (program.matrix.entries + program.rows) * (2 if with_artificials else 1)
        self.matrix = ColumnMatrix(program.rows)
        self.matrix.reserve(self.most_variables, self.most_entries)
        self.cost = self.doubles(self.most_variables)
        self.lower = self.unset_doubles(self.most_variables)
        self.upper = self.unset_doubles(self.most_variables)
        self.scale = self.unset_doubles(self.most_variables)
        self.origin = self.unset_integers(self.most_variables - self.variables)
        self.scaling = Scaling(program.matrix, meter) if scaling is None else scaling
        with cython.nogil:
            if self.is_scaled and scaling is None:
                self.scaling.compute(SCALING_PASSES)
            self._copy_matrix(program.matrix, meter)
        self.load(program)

    def _copy_matrix(self, original: ColumnMatrix, meter: WorkMeter) -> int:
        """Build the scaled matrix: the scaled columns of `original`, then a unit column per slack.

        `meter` counts the computational work done. The return value is always 0.
        """
        start = original.start
        index = original.index
        value = original.value
        row_factor = self.scaling.row
        for column in range(self.structurals):
            factor = self.scaling.column[column]
            for entry in range(start[column], start[column + 1]):
                self.matrix.index[entry] = index[entry]
                self.matrix.value[entry] = value[entry] * factor * row_factor[index[entry]]
            self.matrix.start[column + 1] = start[column + 1]
            meter.spend(start[column + 1] - start[column])
        self.matrix.columns = self.structurals
        self.matrix.entries = start[self.structurals]
        for row in range(self.rows):
            self.matrix.append(row, 1.0)
            self.matrix.end_column()
        return 0

    def load(self, program: Program) -> None:
        """Replace the stored costs and bounds by scaled copies of those in `program`.

        `program` must have the same constraint matrix as the program that this object was built
        from.
        """
        self.program = program
        self.cost_scale = 1.0
        for column in range(self.structurals):
            factor = self.scaling.column[column]
            self.scale[column] = factor
            self.cost[column] = program.cost[column] * factor
            self.lower[column] = program.lower[column] / factor
            self.upper[column] = program.upper[column] / factor
        for row in range(self.rows):
            slack = self.structurals + row
            factor = self.scaling.row[row]
            self.scale[slack] = 1.0 / factor
            self.lower[slack] = -program.row_upper[row] * factor
            self.upper[slack] = -program.row_lower[row] * factor
        if self.is_scaled:
            self._scale_costs()
            self._scale_bounds()

    def load_bounds(self, variable: int) -> None:
        """Copy and scale the bounds of a structural or slack variable from the unscaled program.

        The existing scale factors are used.
        """
        unit = self.scale[variable]
        if variable < self.structurals:
            self.lower[variable] = self.program.lower[variable] / unit
            self.upper[variable] = self.program.upper[variable] / unit
        else:
            self.lower[variable] = -self.program.row_upper[variable - self.structurals] / unit
            self.upper[variable] = -self.program.row_lower[variable - self.structurals] / unit

    def _scale_costs(self) -> None:
        """Multiply all costs by one power of two, to bring their typical size near enough to 1.

        The target range, SMALLEST_TYPICAL to LARGEST_TYPICAL, is the one that the solver's absolute
        tolerances suit.
        """
        self.cost_scale = _into_range(_typical_size(self.cost, self.cost, 0, self.structurals))
        for column in range(self.structurals):
            self.cost[column] *= self.cost_scale

    def _scale_bounds(self) -> None:
        """Multiply all bounds by one power of two, chosen from the typical right-hand side.

        The factor brings that typical size roughly between SMALLEST_TYPICAL and LARGEST_TYPICAL,
        the range that the solver's absolute tolerances suit.
        """
        typical = _typical_size(self.lower, self.upper, self.structurals, self.first_artificial)
        if typical == 0.0:
            # Variables' bounds are often huge stand-ins for infinity, so they only scale up.
            typical = min(_typical_size(self.lower, self.upper, 0, self.structurals), 1.0)
        factor = _into_range(typical)
        if factor != 1.0:
            self.cost_scale *= factor
            for variable in range(self.first_artificial):
                self.lower[variable] *= factor
                self.upper[variable] *= factor
                self.scale[variable] /= factor

    def replace_variable(self, variable: int, cost: float, lower: float, upper: float) -> None:
        """Overwrite the scaled cost and bounds of one structural or slack variable.

        The change lasts until the costs and bounds are next loaded from a program.
        """
        self.cost[variable] = cost
        self.lower[variable] = lower
        self.upper[variable] = upper

    def fix_artificials(self) -> None:
        """Fix at zero any artificial variables left over from an earlier solve."""
        for artificial in range(self.first_artificial, self.variables):
            self.upper[artificial] = 0.0

    def end_artificial(self, origin: int) -> int:
        """Add an artificial variable, and return its index.

        The caller must just have appended the entries of its column to `self.matrix`. `origin` is
        the variable whose bound violation the artificial absorbs, or -1 if it absorbs all
        violations.
        """
        artificial = self.variables
        self.matrix.end_column()
        self.variables += 1
        self.lower[artificial] = 0.0
        self.upper[artificial] = inf
        self.scale[artificial] = self.scale[origin] if origin >= 0 else 1.0
        self.origin[artificial - self.first_artificial] = origin
        return artificial


def _typical_size(first: Doubles, second: Doubles, begin: int, end: int) -> float:
    """Estimate the typical magnitude of the numbers in two arrays, such as lower and upper bounds.

    For each index k in range(begin, end), the smaller of |first[k]| and |second[k]| is taken. Zeros
    and infinities are skipped. Return a power of two near the geometric mean of the rest, or 0 if
    every number was skipped.
    """
    total = 0
    count = 0
    for index in range(begin, end):
        size = min(abs(first[index]), abs(second[index]))
        if 0.0 < size < inf:
            total += binary_exponent(size)
            count += 1
    return power_of_two((total + 1023 * count) // count - 1023) if count > 0 else 0.0


def _into_range(typical: float) -> float:
    """Return a power of two by which to scale costs or bounds whose typical size is `typical`.

    The factor brings that size roughly between SMALLEST_TYPICAL and LARGEST_TYPICAL, the range that
    the solver's absolute tolerances suit.
    """
    if typical == 0.0:
        return 1.0
    return nearest_power_of_two(min(max(typical, SMALLEST_TYPICAL), LARGEST_TYPICAL) / typical)
