from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_UPPER, BASIC
from simplexd.native.arithmetic cimport abs
from simplexd.presolve.activities cimport Activities
from simplexd.presolve.records cimport PostsolveStack, Record
from simplexd.presolve.round_off cimport difference
from simplexd.presolve.rule cimport PresolveRule, state_for
from simplexd.presolve.working cimport WorkingModel

cdef double LEAST_ROW_SHARE
cdef double PIVOT_SHARE

cdef class EliminationRecord(Record):
    cdef int row, column, side, row_entries, column_entries
    cdef double pivot, cost, activity

    cdef void transfer(self) noexcept nogil

cdef class Elimination(PresolveRule):
    cdef Activities activities
    cdef EliminationRecord pivoted

    cdef bint is_stable(self, int row, int column, double pivot) noexcept nogil
    cdef void eliminate(self, int row, int column, double pivot, int side) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
