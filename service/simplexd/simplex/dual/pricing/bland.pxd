from simplexd.simplex.dual.pricing.rule cimport RowRule
from simplexd.simplex.state.vertex cimport Vertex

cdef class DualBland(RowRule):
    cdef int choose(self) noexcept nogil
