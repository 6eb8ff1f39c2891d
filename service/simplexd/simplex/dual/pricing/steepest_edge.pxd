from simplexd.linalg.lu.side_solve cimport SideSolve
from simplexd.simplex.dual.pricing.rule cimport RowRule
from simplexd.simplex.state.vertex cimport Vertex

cdef double SMALLEST_NORM
cdef double COSTLY_DENSITY
cdef double SMALLEST_WEIGHT, WEIGHT_ERROR, COSTLY_RATIO

cdef class DualSteepestEdge(RowRule):
    cdef SideSolve solved

    cdef bint confirms(self, int position) noexcept nogil
    cdef void before_exchange(self, int position, int entering) noexcept nogil
    cdef void abandon_row(self) noexcept nogil
    cdef bint is_too_costly(self) noexcept nogil
