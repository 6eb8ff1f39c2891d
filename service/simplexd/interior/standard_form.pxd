cimport cython
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.simplex.state.scaled_program cimport ScaledProgram

@cython.final
cdef class StandardForm(Storage):
    cdef ScaledProgram scaled
    cdef readonly int rows, columns
    cdef double offset
    cdef ColumnMatrix matrix
    cdef Doubles side, cost, range, shift, sign
    cdef Integers variable
    cdef int first_bounded, first_boxed

    cdef void _take_variables(self, int bounds) noexcept nogil
