cimport cython
from libc.stdint cimport int64_t, uint64_t
from simplexd.native.memory cimport Storage, Words
from simplexd.native.montgomery cimport modular_difference, montgomery_product

cdef int WIDEST_DECADE

@cython.final
cdef class PrimeField(Storage):
    cdef readonly uint64_t prime, one
    cdef uint64_t reciprocal, radix_squared
    cdef Words decade

    cdef uint64_t of_whole(self, int64_t number) noexcept nogil
    cdef uint64_t of_decimal(self, int64_t digits, int exponent) noexcept nogil
    cdef uint64_t of_double(self, object number) except? 0
    cdef uint64_t multiply(self, uint64_t first, uint64_t second) noexcept nogil
    cdef uint64_t subtract(self, uint64_t first, uint64_t second) noexcept nogil
    @cython.locals(larger=uint64_t, smaller=uint64_t, quotient=int64_t, before=int64_t, multiple=int64_t)
    cdef uint64_t inverse(self, uint64_t residue) noexcept nogil
