from simplexd.simplex.dual.pricing.rule cimport RowRule

cdef class RandomRow(RowRule):
    cdef int choose(self) noexcept nogil
