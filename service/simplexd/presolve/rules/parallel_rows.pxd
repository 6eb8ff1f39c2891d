from simplexd.core.solution cimport Solution
from simplexd.core.states cimport BASIC
from simplexd.presolve.parallel cimport ParallelFinder
from simplexd.presolve.records cimport PostsolveStack, Record
from simplexd.presolve.rule cimport PresolveRule, state_through
from simplexd.presolve.tightening cimport Tightening, rests_on
from simplexd.presolve.working cimport WorkingModel

cdef class ParallelRowRecord(Record):
    cdef int row, kept, sides
    cdef double factor

    cdef void transfer(self) noexcept nogil

cdef class ParallelRows(PresolveRule):
    cdef ParallelFinder finder
    cdef Tightening bounds
    cdef ParallelRowRecord record

    cdef bint examine(self, int row) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
