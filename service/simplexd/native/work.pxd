cimport cython
from simplexd.native.arithmetic cimport inf

cdef class WorkMeter:
    cdef readonly double work
    cdef double next_look

    cdef int look(self) except -1 nogil
    @cython.final
    cdef void count(self, double amount) noexcept nogil
    @cython.final
    cdef int spend(self, double amount) except -1 nogil
