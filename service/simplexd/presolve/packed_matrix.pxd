cimport cython
from simplexd.native.arithmetic cimport abs
from simplexd.native.bits cimport bit, word_count
from simplexd.native.memory cimport Doubles, Integers, Storage, Words

cdef int SPARE

@cython.final
cdef class PackedMatrix(Storage):
    cdef int count, remaining, used
    cdef Py_ssize_t capacity
    cdef Integers start, length, room, removed, index, twin
    cdef Doubles lower, upper, value
    cdef Words changed

    cdef void reserve(self, Py_ssize_t more)
    cdef void release(self)
    cdef void lay_out(self, Doubles lower, Doubles upper) noexcept nogil
    cdef void mark(self, int major) noexcept nogil
    cdef int end(self, int major) noexcept nogil
    cdef int find(self, int major, int index) noexcept nogil
    cdef double largest(self, int major) noexcept nogil
    cdef int append(self, int major, int index, double value, PackedMatrix other) noexcept nogil
    cdef void delete(self, int major, int entry, PackedMatrix other) noexcept nogil
    cdef void _copy(self, int source, int target, PackedMatrix other) noexcept nogil
    cdef void remove(self, int major, PackedMatrix other) noexcept nogil
