cimport cython
from simplexd.core.states cimport AT_ZERO
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, one_if
from simplexd.native.block_maximum cimport BlockMaximum
from simplexd.native.memory cimport Doubles
from simplexd.simplex.primal.pricing.rule cimport ColumnRule
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.vertex cimport Vertex
from simplexd.simplex.thresholds cimport SAME_SCORE

cdef class WeightedRule(ColumnRule):
    cdef Doubles weight
    cdef BlockMaximum ranking

    @cython.final
    cdef void _score(self, int variable) noexcept nogil
    cdef void restart(self)
    cdef int choose(self) except -2 nogil
    cdef void reconsider_all(self) noexcept nogil
    cdef void reconsider(self, int variable) noexcept nogil
    cdef void reconsider_each(self, SparseVector changed) noexcept nogil
