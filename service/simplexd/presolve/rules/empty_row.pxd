from simplexd.presolve.reduction cimport Reduction

cdef class EmptyRow(Reduction):
    cdef bint examine(self, int line) noexcept nogil
