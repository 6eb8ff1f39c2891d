cdef enum:
    CONTINUE = 0
    REBUILD = 1
    NO_CANDIDATE = 2
    NO_PIVOT = 3
    SPENT = 4
    BREAKDOWN = 5
