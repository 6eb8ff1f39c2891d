cimport cython
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport abs, binary_exponent, inf, one_if, power_of_two, sqrt
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef double WORTHWHILE_GAIN, TAME_SPREAD, WIDEST_SPREAD, LARGEST_STRAY, LARGEST_FACTOR

cdef double nearest_power_of_two(double number) noexcept nogil
cdef double _balancing_factor(double smallest, double largest) noexcept nogil

@cython.final
cdef class Scaling(Storage):
    cdef ColumnMatrix matrix
    cdef WorkMeter meter
    cdef Doubles row, column, smallest, largest
    cdef long long fitted_factors

    cdef int compute(self, int most_passes) except -1 nogil
    cdef bint inherit(self, Scaling old, Integers old_column, Integers old_row) noexcept nogil
    cdef void _balance_rows(self) noexcept nogil
    cdef double _balance_columns(self) noexcept nogil
    cdef void _find_row_extremes(self) noexcept nogil
    cdef void _equilibrate(self, int column) noexcept nogil
    cdef double _largest_in(self, int column) noexcept nogil
