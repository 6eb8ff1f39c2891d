from libc.stdint cimport uint64_t

cdef extern from * nogil:
    """
    #define high_word_of_product(first, second) \
        ((uint64_t)(((unsigned __int128)(first) * (second)) >> 64))
    """
    uint64_t high_word_of_product(uint64_t first, uint64_t second)

cdef inline uint64_t modular_difference(
    uint64_t first, uint64_t second, uint64_t prime
) noexcept nogil:
    # By a mask, since a branch would go the wrong way half the time.
    return first - second + (prime & (<uint64_t>0 - <uint64_t>(first < second)))

cdef inline uint64_t montgomery_product(
    uint64_t first, uint64_t second, uint64_t prime, uint64_t reciprocal
) noexcept nogil:
    cdef uint64_t excess = high_word_of_product(first * second * reciprocal, prime)
    return modular_difference(high_word_of_product(first, second), excess, prime)
