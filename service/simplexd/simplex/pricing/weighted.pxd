cimport cython
from simplexd.linalg.arithmetic cimport abs, one_if
from simplexd.linalg.leaderboard cimport Leaderboard
from simplexd.linalg.memory cimport Doubles
from simplexd.linalg.vector cimport SparseVector
from simplexd.simplex.pricing.rule cimport Rule
from simplexd.simplex.primal_ratio cimport PrimalRatioTest
from simplexd.simplex.states cimport AT_ZERO
from simplexd.simplex.vertex cimport Vertex

cdef double TIE

cdef class WeightedRule(Rule):
    cdef Doubles weight
    cdef Leaderboard board

    @cython.final
    cdef void _score(self, int variable) noexcept nogil
    cdef void restart(self)
    cdef int choose(self) noexcept nogil
    cdef void reconsider_all(self) noexcept nogil
    cdef void reconsider(self, int variable) noexcept nogil
    cdef void reconsider_each(self, SparseVector changed) noexcept nogil
