from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, BASIC
from simplexd.presolve.records cimport PostsolveStack, Record
from simplexd.presolve.round_off cimport difference
from simplexd.presolve.rule cimport state_for, state_through
from simplexd.presolve.rules.elimination cimport Elimination
from simplexd.presolve.tightening cimport Tightening, rests_on
from simplexd.presolve.working cimport WorkingModel

cdef class DoubletonRecord(Record):
    cdef int kept, sides
    cdef double coefficient, lower, upper

    cdef void transfer(self) noexcept nogil

cdef class DoubletonEquation(Elimination):
    cdef Tightening bounds
    cdef DoubletonRecord record

    cdef bint _eliminates(self, int row, int leaving_entry, int kept_entry) noexcept nogil
    cdef bint examine(self, int row) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
