cimport cython
from simplexd.linalg.lu.pivots cimport Pivots
from simplexd.linalg.thresholds cimport NEGLIGIBLE
from simplexd.native.arithmetic cimport abs
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef double DENSE_ENTRY_WORK

@cython.final
cdef class DenseBlock(Storage):
    cdef Py_ssize_t height, width
    cdef Integers row, column
    cdef Doubles value

    cdef int eliminate(self, Pivots pivots, WorkMeter meter) except -1 nogil
