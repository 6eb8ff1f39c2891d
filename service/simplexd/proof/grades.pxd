cdef enum:
    REFUTED = 0
    DOUBTFUL = 1
    TOLERABLE = 2
    PROVED = 3
