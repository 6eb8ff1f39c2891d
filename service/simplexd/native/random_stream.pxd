cimport cython
from libc.stdint cimport uint64_t

@cython.final
cdef class RandomStream:
    cdef uint64_t state

    cdef double fraction(self) noexcept nogil
    cdef double centred(self) noexcept nogil
