from simplexd.linalg.vector cimport SparseVector
from simplexd.native.memory cimport Doubles
from simplexd.simplex.primal.pricing.weighted cimport WeightedRule
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.vertex cimport Vertex

cdef class SteepestEdge(WeightedRule):
    cdef SparseVector solved
    cdef Doubles by_row

    cdef void restart(self)
    cdef void before_exchange(self, int position, int entering, double pivot) noexcept nogil
