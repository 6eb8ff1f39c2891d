cimport cython
from simplexd.native.arithmetic cimport one_if
from simplexd.native.memory cimport Bytes, Doubles, Storage

cdef int EXACT_DIGITS, EXACT_POWER

@cython.final
cdef class TextBuffer(Storage):
    cdef bytes encoded
    cdef Bytes data
    cdef int length
    cdef Doubles power

    cdef str text(self, int start, int end)
    cdef bint is_digit(self, int place) noexcept
    cdef double number(self, int start, int end, int line) except? -1.0
