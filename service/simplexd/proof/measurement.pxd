cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Doubles, Storage
from simplexd.proof.decimals cimport tail_of
from simplexd.proof.sums cimport Sums

cdef double LARGE_TERM

@cython.final
cdef class Measurement(Storage):
    cdef Program program
    cdef ColumnMatrix matrix
    cdef Solution solution
    cdef Sums sums
    cdef Doubles tails
    cdef readonly double objective, primal, miss
    cdef readonly int worst

    cdef void _measure(self) noexcept nogil
    cdef void _add_column(self, int column, double value) noexcept nogil
    cdef void _compare(self, int variable, double high, double low, double lower, double upper) noexcept nogil
