from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Doubles, Integers
from simplexd.simplex.primal.guards.guard cimport Guard
from simplexd.simplex.primal.pricing.rule cimport ColumnRule
from simplexd.simplex.state.vertex cimport Vertex

cdef double SAME_COEFFICIENT

cdef class LexicographicGuard(Guard):
    cdef Integers reference, contender
    cdef Doubles inward, by_position
    cdef SparseVector solved

    cdef int _keep_smallest(self, int term, int count) noexcept nogil
    cdef double _coefficient(self, int term, int tie) noexcept nogil
    cdef void step_in(self) noexcept nogil
    cdef int choose_tie(self) noexcept nogil
