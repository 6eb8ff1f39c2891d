from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, BASIC
from simplexd.native.arithmetic cimport abs, inf
from simplexd.presolve.records cimport PostsolveStack, Record
from simplexd.presolve.rule cimport PresolveRule, state_for
from simplexd.presolve.working cimport WorkingModel

cdef class FixedColumnRecord(Record):
    cdef int column, state, entries
    cdef double value, cost

    cdef void transfer(self) noexcept nogil

cdef class FixedColumn(PresolveRule):
    cdef FixedColumnRecord fixed

    cdef bint is_for_rows(self) noexcept nogil
    cdef bint fix(self, int column, int state) noexcept nogil
    cdef bint examine(self, int column) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
