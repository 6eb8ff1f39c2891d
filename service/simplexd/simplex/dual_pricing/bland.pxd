from simplexd.simplex.dual_pricing.rule cimport RowRule
from simplexd.simplex.vertex cimport Vertex

cdef class DualBland(RowRule):
    cdef int choose(self) noexcept nogil
