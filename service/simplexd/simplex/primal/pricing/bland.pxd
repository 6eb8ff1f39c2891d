from simplexd.simplex.primal.pricing.rule cimport ColumnRule
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.vertex cimport Vertex

cdef class Bland(ColumnRule):
    cdef int choose(self) except -2 nogil
