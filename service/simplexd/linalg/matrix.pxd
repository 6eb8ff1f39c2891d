cimport cython
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class ColumnMatrix(Storage):
    cdef int rows, columns, entries
    cdef Integers start, index
    cdef Doubles value

    cdef void reserve(self, int columns, Py_ssize_t entries)
    cdef void append(self, int row, double value) noexcept nogil
    cdef void end_column(self) noexcept nogil
    cdef double dot(self, int column, Doubles dense) noexcept nogil
    cdef void add_column_to(self, int column, Doubles dense, double multiplier) noexcept nogil
