cimport cython
from simplexd.linalg.lu.pivots cimport Pivots
from simplexd.linalg.thresholds cimport NEGLIGIBLE, SMALLEST_PIVOT
from simplexd.native.arithmetic cimport abs
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class DenseBlock(Storage):
    cdef Py_ssize_t height, width
    cdef Integers row, column
    cdef Doubles value

    cdef void eliminate(self, Pivots pivots) noexcept nogil
