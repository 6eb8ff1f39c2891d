cimport cython
from simplexd.native.arithmetic cimport inf
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class BlockMaximum(Storage):
    cdef int size, shift, blocks
    cdef bint all_unknown
    cdef Doubles score, lead
    cdef Integers leader

    cdef void report_all(self) noexcept nogil
    cdef void report(self, int index) noexcept nogil
    cdef void report_each(self, Integers indices, int count) noexcept nogil
    cdef int argmax(self) noexcept nogil
    cdef void _measure(self, int block) noexcept nogil
