from simplexd.linalg.arithmetic cimport abs
from simplexd.presolve.activities cimport Activities
from simplexd.presolve.records cimport Records
from simplexd.presolve.reduction cimport Reduction, state_for
from simplexd.presolve.round_off cimport difference
from simplexd.presolve.working cimport WorkingModel
from simplexd.simplex.program cimport Solution
from simplexd.simplex.states cimport AT_UPPER, BASIC

cdef double PIVOT_SHARE

cdef class Elimination(Reduction):
    cdef Activities activities
    cdef int row, column
    cdef double pivot

    cdef bint is_stable(self, int row, int column, double pivot) noexcept nogil
    cdef void eliminate(self, int row, int column, double pivot, int side) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
