from libc.stdint cimport uint64_t

cdef extern from *:
    int lowest_bit "__builtin_ctzll" (uint64_t word) noexcept nogil
    int leading_zeros "__builtin_clzll" (uint64_t word) noexcept nogil

cdef inline int word_count(int size) noexcept nogil:
    return (size >> 6) + 1

cdef inline uint64_t bit(int index) noexcept nogil:
    return (<uint64_t>1) << (index & 63)

cdef inline uint64_t bits_above(int index) noexcept nogil:
    return (~(<uint64_t>1)) << (index & 63)

cdef inline int highest_bit(uint64_t word) noexcept nogil:
    return 63 ^ leading_zeros(word)
