cimport cython
from simplexd.native.arithmetic cimport one_if
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class Heap(Storage):
    cdef int count
    cdef Integers item
    cdef Doubles key

    cdef void append(self, int item, double key) noexcept nogil
    cdef void arrange(self, double largest_key) noexcept nogil
    cdef void pop(self) noexcept nogil
    cdef void _sink(self, int place, int item, double key) noexcept nogil
