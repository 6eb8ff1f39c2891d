from simplexd.linalg.arithmetic cimport one_if
from simplexd.linalg.memory cimport Doubles, Integers
from simplexd.simplex.pricing.greatest_improvement cimport GreatestImprovement
from simplexd.simplex.primal_ratio cimport PrimalRatioTest
from simplexd.simplex.vertex cimport Vertex

cdef int CANDIDATES

cdef class MultiplePricing(GreatestImprovement):
    cdef int count
    cdef Integers candidate
    cdef Doubles gain

    cdef int _best_candidate(self) noexcept nogil
    cdef void _pick_candidates(self) noexcept nogil
    cdef int choose(self) noexcept nogil
