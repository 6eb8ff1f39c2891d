from simplexd.simplex.primal.pricing.rule cimport ColumnRule

cdef class RandomEdge(ColumnRule):
    cdef int choose(self) noexcept nogil
