from simplexd.presolve.rule cimport PresolveRule

cdef class EmptyRow(PresolveRule):
    cdef bint examine(self, int row) noexcept nogil
