cimport cython
from simplexd.native.comparing cimport next_difference
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class Marks(Storage):
    cdef int count, size
    cdef Integers member, is_marked

    cdef void add(self, int number) noexcept nogil
    cdef void add_each(self, Integers numbers, int begin, int end) noexcept nogil
    cdef void add_differences(
        self, Doubles first, Doubles second, int shift, int size, int base
    ) noexcept nogil
    cdef void clear(self) noexcept nogil
