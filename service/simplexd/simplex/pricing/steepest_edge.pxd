from simplexd.linalg.memory cimport Doubles
from simplexd.linalg.vector cimport SparseVector
from simplexd.simplex.pricing.weighted cimport WeightedRule
from simplexd.simplex.primal_ratio cimport PrimalRatioTest
from simplexd.simplex.vertex cimport Vertex

cdef class SteepestEdge(WeightedRule):
    cdef SparseVector solved
    cdef Doubles by_row

    cdef void restart(self)
    cdef void before_exchange(self, int position, int entering, double pivot) noexcept nogil
