cimport cython
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.presolve.packed_matrix cimport PackedMatrix
from simplexd.presolve.round_off cimport at_most

cdef int LONG_ROW

@cython.final
cdef class Activities(Storage):
    cdef PackedMatrix rows, columns
    cdef Doubles least, most, least_size, most_size
    cdef Integers least_infinite, most_infinite, is_known, measured_in
    cdef int sweep

    cdef bint measure(self, int row) noexcept nogil
    cdef bint implies_bound(
        self, int row, int column, double coefficient, bint is_upper, double lower, double upper
    ) noexcept nogil
