cdef enum:
    BASIC = 0
    AT_LOWER = 1
    AT_UPPER = 2
    AT_ZERO = 3

cdef inline int mirrored(int state) noexcept nogil:
    return AT_LOWER + AT_UPPER - state if state in (AT_LOWER, AT_UPPER) else state
