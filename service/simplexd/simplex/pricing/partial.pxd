from simplexd.simplex.pricing.rule cimport Rule
from simplexd.simplex.primal_ratio cimport PrimalRatioTest
from simplexd.simplex.vertex cimport Vertex

cdef class PartialPricing(Rule):
    cdef int length, segments, segment

    cdef int choose(self) noexcept nogil
