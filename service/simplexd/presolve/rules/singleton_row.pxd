from simplexd.core.solution cimport Solution
from simplexd.presolve.records cimport PostsolveStack, Record
from simplexd.presolve.rule cimport PresolveRule, state_through
from simplexd.presolve.tightening cimport Tightening, rests_on
from simplexd.presolve.working cimport WorkingModel

cdef class SingletonRowRecord(Record):
    cdef int row, column, sides
    cdef double coefficient

    cdef void transfer(self) noexcept nogil

cdef class SingletonRow(PresolveRule):
    cdef Tightening bounds
    cdef SingletonRowRecord record

    cdef bint examine(self, int row) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
