from simplexd.native.arithmetic cimport one_if
from simplexd.native.memory cimport Doubles, Integers
from simplexd.simplex.primal.pricing.greatest_improvement cimport GreatestImprovement
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.vertex cimport Vertex

cdef int CANDIDATES

cdef class MultiplePricing(GreatestImprovement):
    cdef int count
    cdef Integers candidate
    cdef Doubles gain

    cdef int _best_candidate(self) except -2 nogil
    cdef void _pick_candidates(self) noexcept nogil
    cdef int choose(self) except -2 nogil
