from simplexd.simplex.primal.pricing.rule cimport ColumnRule

cdef class RandomEdge(ColumnRule):
    cdef int choose(self) except -2 nogil
