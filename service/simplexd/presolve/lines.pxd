cimport cython
from simplexd.native.arithmetic cimport abs
from simplexd.native.bits cimport bit, word_count
from simplexd.native.memory cimport Doubles, Integers, Storage, Words

cdef int SPARE

@cython.final
cdef class Lines(Storage):
    cdef int count, remaining, used
    cdef Py_ssize_t capacity
    cdef Integers start, length, room, removed, index, twin
    cdef Doubles lower, upper, value
    cdef Words changed

    cdef void reserve(self, Py_ssize_t more)
    cdef void release(self)
    cdef void lay_out(self, Doubles lower, Doubles upper) noexcept nogil
    cdef void mark(self, int line) noexcept nogil
    cdef int end(self, int line) noexcept nogil
    cdef int find(self, int line, int index) noexcept nogil
    cdef double largest(self, int line) noexcept nogil
    cdef int append(self, int line, int index, double value, Lines other) noexcept nogil
    cdef void delete(self, int line, int entry, Lines other) noexcept nogil
    cdef void _copy(self, int source, int target, Lines other) noexcept nogil
    cdef void remove(self, int line, Lines other) noexcept nogil
