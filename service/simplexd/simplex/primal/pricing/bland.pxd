from simplexd.simplex.primal.pricing.rule cimport Rule
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.vertex cimport Vertex

cdef class Bland(Rule):
    cdef int choose(self) noexcept nogil
