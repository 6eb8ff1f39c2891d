cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.native.arithmetic cimport abs, inf
from simplexd.proof.sums cimport Sums

@cython.final
cdef class Measurement:
    cdef Program program
    cdef Solution solution
    cdef Sums sums
    cdef readonly double objective, primal, miss
    cdef readonly int worst

    cdef void _measure(self) noexcept nogil
    cdef void _compare(self, int quantity, double high, double low, double lower, double upper) noexcept nogil
