cimport cython
from simplexd.core.program cimport Program
from simplexd.native.arithmetic cimport abs, inf, one_if, sqrt
from simplexd.native.memory cimport Doubles, Integers, Storage

cdef double SAME_ENTRY, WIDEST_ROW_FACTOR

@cython.final
cdef class RowFactors(Storage):
    cdef Program program
    cdef Integers leader
    cdef Doubles factor

    cpdef bint find(self) noexcept nogil
    cdef int _lead(self, int row) noexcept nogil

@cython.final
cdef class Arcs(Storage):
    cdef Program program
    cdef RowFactors factors
    cdef int root, count, stride, place, lap
    cdef Integers tail, head, variable
    cdef Doubles cost, capacity, supply

    cdef void _add_columns(self) noexcept nogil
    cdef void _add(self, int variable, int tail, int head, double unit) noexcept nogil
    cdef void _add_arc(self, int variable, int tail, int head, double flow_per_unit) noexcept nogil
