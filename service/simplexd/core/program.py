"""`Program`, the solver's internal form of a linear program: a minimisation with no names."""

from __future__ import annotations

from math import inf

from simplexd.linalg.matrix import ColumnMatrix
from simplexd.model.problem import Problem
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Doubles, Storage


class Program(Storage):
    """A linear program in the solver's own arrays.

    Minimise cost.x + offset with row_lower <= Ax <= row_upper and lower <= x <= upper.
    """

    def __init__(self, rows: int, columns: int) -> None:
        self.rows = rows
        self.columns = columns
        self.offset = 0.0
        self.matrix = ColumnMatrix(rows)
        self.largest_entry = self.smallest_nonzero = -1.0  # of the matrix, once they are known

    def reserve(self, entries: int) -> None:
        """Allocate uninitialised arrays for the costs, the bounds and `entries` matrix nonzeros."""
        self.matrix.reserve(self.columns, entries)
        self.cost = self.unset_doubles(self.columns)
        self.lower = self.unset_doubles(self.columns)
        self.upper = self.unset_doubles(self.columns)
        self.row_lower = self.unset_doubles(self.rows)
        self.row_upper = self.unset_doubles(self.rows)

    def lower_of(self, variable: int) -> float:
        """Return a variable's lower bound. The columns are numbered first, and then the rows."""
        if variable < self.columns:
            return self.lower[variable]
        return self.row_lower[variable - self.columns]

    def upper_of(self, variable: int) -> float:
        if variable < self.columns:
            return self.upper[variable]
        return self.row_upper[variable - self.columns]

    def cost_of(self, variable: int) -> float:
        return self.cost[variable] if variable < self.columns else 0.0

    def largest_bound(self) -> float:
        """Return the largest magnitude of any finite column or row bound."""
        largest = 0.0
        for variable in range(self.columns + self.rows):
            lower = abs(self.lower_of(variable))
            upper = abs(self.upper_of(variable))
            largest = max(
                largest, max(lower if lower < inf else 0.0, upper if upper < inf else 0.0)
            )
        return largest

    def largest_cost(self) -> float:
        largest = 0.0
        for column in range(self.columns):
            largest = max(largest, abs(self.cost[column]))
        return largest

    def largest_coefficient(self) -> float:
        if self.largest_entry < 0.0:
            largest = 0.0
            for entry in range(self.matrix.entries):
                largest = max(largest, abs(self.matrix.value[entry]))
            self.largest_entry = largest
        return self.largest_entry

    def leverage(self, variable: int) -> float:
        """Return the most that any row's activity changes per unit of a variable, but at least 1.

        This is the largest magnitude in the variable's column, so it is large for a variable with a
        big-M coefficient. An index beyond the columns stands for a row's activity, and gives 1.
        """
        largest = 1.0
        if variable < self.columns:
            for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
                largest = max(largest, abs(self.matrix.value[entry]))
        return largest

    def smallest_entry(self) -> float:
        """Return the smallest magnitude of any nonzero cost or matrix coefficient."""
        if self.smallest_nonzero < 0.0:
            self.smallest_nonzero = _smallest_size(self.matrix.value, self.matrix.entries)
        return min(self.smallest_nonzero, _smallest_size(self.cost, self.columns))

    def shares_matrix_with(self, other: Program) -> bool:
        return self.matrix is other.matrix

    def nonzeros(self) -> int:
        return self.matrix.entries

    def columns_longer_than(self, length: int) -> int:
        """How many columns have more than this many entries."""
        count = 0
        for column in range(self.columns):
            count += one_if(self.matrix.start[column + 1] - self.matrix.start[column] > length)
        return count

    def crossed_variable(self) -> int:
        """The first variable whose lower bound exceeds its upper, or -1."""
        return _first_crossed(self.lower, self.upper, self.columns)

    def crossed_row(self) -> int:
        """The first row whose lower bound exceeds its upper, or -1."""
        return _first_crossed(self.row_lower, self.row_upper, self.rows)


def _smallest_size(numbers: Doubles, count: int) -> float:
    smallest = inf
    for index in range(count):
        smallest = min(smallest, abs(numbers[index]) if numbers[index] else inf)
    return smallest


def _first_crossed(lower: Doubles, upper: Doubles, count: int) -> int:
    for index in range(count):
        if lower[index] > upper[index]:
            return index
    return -1


def program_of(problem: Problem, sibling: Program | None = None) -> Program:
    """Convert a problem to the solver's internal form, a minimisation that shares its arrays.

    A maximisation's costs are negated. `sibling`, if given, is the Program of another problem with
    the same matrix. Its matrix object is reused, so that the simplex engine can tell that the
    matrix has not changed.
    """
    program = Program(len(problem.row_lower), len(problem.cost))
    if sibling is not None:
        program.matrix = sibling.matrix
        program.largest_entry = sibling.largest_entry
        program.smallest_nonzero = sibling.smallest_nonzero
    else:
        matrix = program.matrix
        matrix.start = matrix.borrow_integers(problem.column_start)
        matrix.index = matrix.borrow_integers(problem.row_index)
        matrix.value = matrix.borrow_doubles(problem.coefficients)
        matrix.columns = program.columns
        matrix.entries = matrix.start[program.columns]
    maximise = problem.sense == "max"
    program.cost = program.borrow_doubles(-problem.cost if maximise else problem.cost)
    program.offset = -problem.offset if maximise else problem.offset
    program.lower = program.borrow_doubles(problem.lower)
    program.upper = program.borrow_doubles(problem.upper)
    program.row_lower = program.borrow_doubles(problem.row_lower)
    program.row_upper = program.borrow_doubles(problem.row_upper)
    return program
