from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, mirrored
from simplexd.native.bits cimport word_count
from simplexd.native.memory cimport Storage, Words
from simplexd.presolve.packed_matrix cimport PackedMatrix
from simplexd.presolve.records cimport PostsolveStack
from simplexd.presolve.working cimport WorkingModel

cdef class PresolveRule(Storage):
    cdef WorkingModel model
    cdef PackedMatrix rows, columns, vectors
    cdef PostsolveStack stack
    cdef Words pending
    cdef readonly double work

    cdef bint is_for_rows(self) noexcept nogil
    cdef void prepare(self) noexcept nogil
    cdef bint examine(self, int major) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil

cdef int state_for(double multiplier) noexcept nogil
cdef int state_through(int state, double coefficient) noexcept nogil
