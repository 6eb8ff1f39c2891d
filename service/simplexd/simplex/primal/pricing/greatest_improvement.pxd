from simplexd.linalg.vector cimport SparseVector
from simplexd.simplex.primal.pricing.rule cimport ColumnRule
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.vertex cimport Vertex
from simplexd.simplex.thresholds cimport SAME_SCORE

cdef double SHORTEST_STEP

cdef class GreatestImprovement(ColumnRule):
    cdef SparseVector solved
    cdef int leader
    cdef double lead

    cdef bint try_out(self, int variable) noexcept nogil
    cdef int choose(self) except -2 nogil
