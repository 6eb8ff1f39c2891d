cimport cython
from simplexd.core.states cimport BASIC
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class Program(Storage):
    cdef readonly int rows, columns
    cdef double offset
    cdef ColumnMatrix matrix
    cdef Doubles cost, lower, upper, row_lower, row_upper

    cdef void reserve(self, Py_ssize_t entries)

cdef int _first_crossed(Doubles lower, Doubles upper, int count) noexcept nogil

@cython.final
cdef class Solution(Storage):
    cdef int rows, columns
    cdef public str status
    cdef Doubles value, activity, dual, reduced, ray
    cdef Integers column_state, row_state

    cdef void make_basic(self, int column) noexcept nogil
    cdef void hold_row(self, int row, int state, double dual) noexcept nogil
    cdef object _export(self, Doubles source, int size, double sign)
