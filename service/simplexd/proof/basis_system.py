"""The basis of an unverified solution with its LU factors, as iterative refinement needs them.

The variables z are the columns and then the rows' activities, with [A -I] z = 0. The factors only
suggest corrections: every result is measured against the program's own numbers.
"""

from __future__ import annotations

from math import inf, nan

import cython

from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.scaling import Scaling
from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, BASIC
from simplexd.linalg.lu.factor import Factor
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import binary_exponent, power_of_two
from simplexd.native.memory import Doubles, Storage
from simplexd.proof.decimals import tail_of
from simplexd.proof.zeros import ZeroTest
from simplexd.simplex.engine import Engine

# A right-hand side is scaled up to about 2 to this power, so that the solves drop none of it as
# negligible.
BOOSTED_EXPONENT = 600
SCALING_PASSES = 1  # refinement makes up for the rest


class BasisSystem(Storage):
    """A basis to be verified: each variable's bounds and basis status, and the LU factors.

    The factors are of the scaled basis, with row i times row_unit[i] and column k times
    basic_unit[k]. `is_factorised` is false if the statuses make no basis, or a singular one.
    """

    @cython.annotation_typing(True)
    def __init__(
        self,
        program: Program,
        zeros: ZeroTest,
        claim: Solution,
        engine: Engine | None,
        monitor: Monitor,
    ) -> None:
        """Load the basis of the solution `claim`. Reuse the engine's LU factors if they match."""
        self.program = program
        self.zeros = zeros
        self.tails = zeros.tails
        self.claim = claim
        self.monitor = monitor
        self.basic = self.unset_integers(program.rows)
        self.row_unit = self.unset_doubles(program.rows)
        self.basic_unit = self.unset_doubles(program.rows)
        self.vector = SparseVector(program.rows)
        self.lower = self.unset_doubles(program.columns + program.rows)
        self.upper = self.unset_doubles(program.columns + program.rows)
        self.state = self.unset_integers(program.columns + program.rows)
        self.cost_tails = self.doubles(program.columns)
        for column in range(program.columns):
            self.lower[column] = program.lower[column]
            self.upper[column] = program.upper[column]
            self.state[column] = claim.column_state[column]
        for row in range(program.rows):
            self.lower[program.columns + row] = program.row_lower[row]
            self.upper[program.columns + row] = program.row_upper[row]
            self.state[program.columns + row] = claim.row_state[row]
        self.is_factorised = claim.has_basis and self._list_basic()
        if self.is_factorised and engine is not None and engine.holds_factors_of(claim):
            self._borrow_factors(engine)
        elif self.is_factorised:
            self.is_factorised = self._factorise()
        if self.is_factorised:
            zeros.begin(program, claim, self.factor, self.basic)

    def resting_value(self, variable: int) -> float:
        """The value of a nonbasic variable."""
        if self.state[variable] == AT_LOWER:
            return self.lower[variable]
        return self.upper[variable] if self.state[variable] == AT_UPPER else 0.0

    def cost_tail(self, column: int) -> float:
        if self.cost_tails[column] == 0.0:
            self.cost_tails[column] = tail_of(self.program.cost[column])
        return self.cost_tails[column]

    def _list_basic(self) -> bool:
        """List the basic variables. False if the states do not make a valid basis."""
        count = 0
        for variable in range(self.program.columns + self.program.rows):
            if self.state[variable] == BASIC:
                if count == self.program.rows:
                    return False
                self.basic[count] = variable
                count += 1
                continue
            value = self.resting_value(variable)
            if abs(value) == inf or not self.lower[variable] <= value <= self.upper[variable]:
                return False
        return count == self.program.rows

    def _borrow_factors(self, engine: Engine) -> None:
        scaling = engine.vertex.scaled.scaling
        columns = self.program.columns
        self.factor = engine.vertex.factor
        for position in range(self.program.rows):
            variable = engine.vertex.basis.basic[position]
            self.basic[position] = variable
            self.row_unit[position] = scaling.row[position]
            if variable < columns:
                self.basic_unit[position] = scaling.column[variable]
            else:  # the engine's slack is minus the activity, and has a column of +1
                self.basic_unit[position] = -1.0 / scaling.row[variable - columns]

    def _factorise(self) -> bool:
        matrix = self._basic_columns()
        scaling = Scaling(matrix, self.monitor)
        in_order = self.unset_integers(matrix.rows)
        with cython.nogil:
            scaling.compute(SCALING_PASSES)
            for position in range(matrix.rows):
                in_order[position] = position
                self.row_unit[position] = scaling.row[position]
                self.basic_unit[position] = scaling.column[position]
                for entry in range(matrix.start[position], matrix.start[position + 1]):
                    matrix.value[entry] *= (
                        scaling.column[position] * scaling.row[matrix.index[entry]]
                    )
        self.factor = Factor(matrix, matrix.entries, self.monitor)
        return self.factor.factorise(in_order)

    def _basic_columns(self) -> ColumnMatrix:
        whole = self.program.matrix
        entries = self.program.rows
        for position in range(whole.rows):
            if self.basic[position] < whole.columns:
                entries += whole.start[self.basic[position] + 1] - whole.start[self.basic[position]]
        matrix = ColumnMatrix(whole.rows)
        matrix.reserve(whole.rows, entries)
        for position in range(whole.rows):
            variable = self.basic[position]
            if variable < whole.columns:
                for entry in range(whole.start[variable], whole.start[variable + 1]):
                    if whole.value[entry] != 0.0:
                        matrix.append(whole.index[entry], whole.value[entry])
            else:
                matrix.append(variable - whole.columns, -1.0)
            matrix.end_column()
        return matrix

    def solve(self, given: Doubles, found: Doubles, is_transposed: bool) -> None:
        """Solve B x = `given` (B' x if `is_transposed`) into `found`. B is the unscaled basis."""
        size = self.program.rows
        given_unit = self.basic_unit if is_transposed else self.row_unit
        found_unit = self.row_unit if is_transposed else self.basic_unit
        largest = 0.0
        for index in range(size):
            found[index] = given[index] * given_unit[index]
            largest = max(largest, abs(found[index]))
        if not self.factor.usable:  # the zero test has factorised it again, and found it singular
            for index in range(size):
                found[index] = nan
        if not (0.0 < largest < inf and self.factor.usable):
            return
        self.vector.gather(found)
        boost = power_of_two(min(BOOSTED_EXPONENT - binary_exponent(largest), 1000))
        self.vector.scale(boost)
        if is_transposed:
            self.factor.btran(self.vector, self.vector)
        else:
            self.factor.load(self.vector)
            self.factor.ftran(self.vector, False)
        for entry in range(self.vector.count):
            index = self.vector.index[entry]
            found[index] = self.vector.value[entry] * (1.0 / boost) * found_unit[index]
