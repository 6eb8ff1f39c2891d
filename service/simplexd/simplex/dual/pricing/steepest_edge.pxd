from simplexd.linalg.vector cimport SparseVector
from simplexd.native.memory cimport Doubles
from simplexd.simplex.dual.pricing.rule cimport RowRule
from simplexd.simplex.state.vertex cimport Vertex

cdef double SMALLEST_NORM
cdef double COSTLY_DENSITY
cdef double SMALLEST_WEIGHT, WEIGHT_ERROR, COSTLY_RATIO

cdef class DualSteepestEdge(RowRule):
    cdef SparseVector solved
    cdef Doubles by_position

    cdef bint confirms(self, int position) noexcept nogil
    cdef void before_exchange(self, int position, int entering) noexcept nogil
    cdef bint is_too_costly(self) noexcept nogil
