cimport cython
from simplexd.native.arithmetic cimport one_if
from simplexd.native.bits cimport bit, word_count
from simplexd.native.memory cimport Doubles, Integers, Storage, Words

@cython.final
cdef class Triangle(Storage):
    cdef int first, used
    cdef Py_ssize_t capacity
    cdef Integers start, end, limit, index
    cdef Doubles value
    cdef Words occupied

    cdef void reserve(self, Py_ssize_t entries)
    cdef void fill(
        self, int size, int count, Integers major, Integers index, Doubles value, int spare
    ) noexcept nogil
    cdef void note_occupied(self, int size) noexcept nogil
    cdef void open_vector(self, int major, int room) noexcept nogil
    cdef bint append_across(self, int count, Integers major, int index, Doubles value) noexcept nogil
    cdef bint replace_vector(self, int major, int count, Integers index, Doubles value) noexcept nogil
    cdef bint _move(self, int major) noexcept nogil
