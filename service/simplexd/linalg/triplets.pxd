cimport cython
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class Triplets(Storage):
    cdef int count
    cdef Py_ssize_t capacity
    cdef Integers row, column
    cdef Doubles value

    cdef void reserve(self, Py_ssize_t more)
    cdef void append(self, int row, int column, double value) noexcept nogil
    cdef void renumber(self, Integers new_row, Integers new_column) noexcept nogil
