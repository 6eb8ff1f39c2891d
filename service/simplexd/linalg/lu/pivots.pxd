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

@cython.final
cdef class Pivots(Storage):
    cdef int size, count
    cdef Integers row, column, row_slot, column_slot
    cdef Doubles inverse
    cdef Triplets lower, upper

    cdef void clear(self) noexcept nogil
    cdef void append(self, int row, int column, double value) noexcept nogil
