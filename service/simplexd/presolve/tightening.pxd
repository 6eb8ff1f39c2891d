cimport cython
from simplexd.core.states cimport AT_LOWER, AT_UPPER, AT_ZERO
from simplexd.presolve.packed_matrix cimport PackedMatrix
from simplexd.presolve.round_off cimport at_most

cdef double LARGEST_BOUND

@cython.final
cdef class Tightening:
    cdef double lower, upper
    cdef int sides

    cdef bint intersect(
        self, PackedMatrix vectors, int major, double one_end, double other_end
    ) noexcept nogil

cdef bint rests_on(int state, int sides) noexcept nogil
