cimport cython
from simplexd.linalg.blas cimport gemv
from simplexd.linalg.cholesky.panels cimport Panels
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.memory cimport Doubles, Storage

cdef int BLAS_SOLVE, SOLVE_STRIP

@cython.final
cdef class Cholesky(Storage):
    cdef Panels panels
    cdef ColumnMatrix lower
    cdef Doubles value, pivot, inverse, gathered

    cdef void solve(self, Doubles vector) noexcept nogil
    cdef void _forward_densely(self, int panel, Doubles vector) noexcept nogil
    cdef void _backward_densely(self, int panel, Doubles vector) noexcept nogil
