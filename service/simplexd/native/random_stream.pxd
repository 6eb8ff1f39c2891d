cimport cython
from libc.stdint cimport uint64_t

cdef uint64_t SEED_SPREAD

@cython.final
cdef class RandomStream:
    cdef uint64_t state

    cpdef reseed(self, uint64_t seed)
    cdef double fraction(self) noexcept nogil
    cdef double centred(self) noexcept nogil
