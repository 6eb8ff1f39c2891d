cimport cython
from simplexd.linalg.thresholds cimport SMALLEST_PIVOT
from simplexd.linalg.triplets cimport Triplets
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class Pivots(Storage):
    cdef int size, count
    cdef Integers row, column, row_slot, column_slot
    cdef double smallest
    cdef Doubles inverse
    cdef Triplets lower, upper

    cdef void clear(self) noexcept nogil
    cdef void append(self, int row, int column, double value) noexcept nogil
