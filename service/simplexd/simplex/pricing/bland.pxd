from simplexd.simplex.pricing.rule cimport Rule
from simplexd.simplex.primal_ratio cimport PrimalRatioTest
from simplexd.simplex.vertex cimport Vertex

cdef class Bland(Rule):
    cdef int choose(self) noexcept nogil
