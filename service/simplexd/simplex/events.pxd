cdef enum:
    CONTINUE = 0
    CHECK_IN = 1
    REBUILD = 2
    NO_CANDIDATE = 3
    NO_PIVOT = 4
    OUT_OF_ITERATIONS = 5
    OUT_OF_TIME = 6
    BREAKDOWN = 7
