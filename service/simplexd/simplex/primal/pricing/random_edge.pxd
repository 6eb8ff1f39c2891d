from simplexd.simplex.primal.pricing.rule cimport Rule

cdef class RandomEdge(Rule):
    cdef int choose(self) noexcept nogil
