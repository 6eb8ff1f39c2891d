cimport cython
from simplexd.linalg.arithmetic cimport abs
from simplexd.linalg.memory cimport Doubles, Integers, Storage
from simplexd.linalg.pivots cimport Pivots
from simplexd.linalg.thresholds cimport NEGLIGIBLE, SMALLEST_PIVOT

@cython.final
cdef class DenseBlock(Storage):
    cdef Py_ssize_t height, width
    cdef Integers row, column
    cdef Doubles value

    cdef void eliminate(self, Pivots pivots) noexcept nogil
