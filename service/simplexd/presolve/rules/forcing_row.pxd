from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER
from simplexd.linalg.vector cimport SparseVector
from simplexd.presolve.activities cimport Activities
from simplexd.presolve.records cimport PostsolveStack, Record
from simplexd.presolve.round_off cimport at_most
from simplexd.presolve.rule cimport PresolveRule, state_through
from simplexd.presolve.working cimport WorkingModel

cdef class ForcingRowRecord(Record):
    cdef int row, side, entries

    cdef void transfer(self) noexcept nogil

cdef class ForcingRow(PresolveRule):
    cdef Activities activities
    cdef SparseVector terms
    cdef ForcingRowRecord record

    cdef bint _meets(self, double activity, double bound, double size) noexcept nogil
    cdef bint _force(self, int row, int side) noexcept nogil
    cdef bint examine(self, int row) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
