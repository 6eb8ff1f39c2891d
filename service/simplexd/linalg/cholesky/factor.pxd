cimport cython
from simplexd.linalg.blas cimport gemv
from simplexd.linalg.cholesky.halves cimport Halves, TOP
from simplexd.linalg.cholesky.panels cimport Panels
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.memory cimport Doubles, Storage

cdef int BLAS_SOLVE, SOLVE_STRIP

@cython.final
cdef class Cholesky(Storage):
    cdef Panels panels
    cdef ColumnMatrix lower
    cdef Doubles value, pivot, inverse, second, gathered, second_gathered
    cdef Halves halves

    cdef void forward(self, int half, Doubles vector) noexcept nogil
    cdef void solve_top(self, Doubles vector) noexcept nogil
    cdef void backward(self, int part, Doubles vector) noexcept nogil
    cdef int _first_column(self, int run) noexcept nogil
    cdef void _forward_run(self, int run, Doubles vector, Doubles dense) noexcept nogil
    cdef void _backward_run(self, int run, Doubles vector, Doubles dense) noexcept nogil
    cdef void _forward_densely(self, int panel, Doubles vector, Doubles dense) noexcept nogil
    cdef void _backward_densely(self, int panel, Doubles vector, Doubles dense) noexcept nogil
