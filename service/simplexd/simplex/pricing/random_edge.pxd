from simplexd.simplex.pricing.rule cimport Rule

cdef class RandomEdge(Rule):
    cdef int choose(self) noexcept nogil
