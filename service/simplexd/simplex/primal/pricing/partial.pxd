from simplexd.simplex.primal.pricing.rule cimport ColumnRule
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.vertex cimport Vertex

cdef class PartialPricing(ColumnRule):
    cdef int length, segments, segment

    cdef int choose(self) except -2 nogil
