cimport cython
from simplexd.core.program cimport Program
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport abs, binary_exponent, one_if, power_of_two
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.proof.sums cimport product_error

cdef int WIDEST_POWER
cdef double LARGEST_DECIMAL, TIE_SHARE, WHOLE_SHIFT

@cython.final
cdef class PowersOfTen(Storage):
    cdef Doubles high, low

cdef PowersOfTen POWERS

cdef double nearest_whole(double number) noexcept nogil
cpdef double tail_of(double number) noexcept nogil
cpdef bint is_computed(double number) noexcept nogil
cdef bint _is_short_whole(double number) noexcept nogil
cdef double _tail(double number, bint only_if_computed) noexcept nogil

@cython.final
cdef class Tails(Storage):
    cdef ColumnMatrix matrix
    cdef Doubles entry
    cdef Integers is_known

    cdef void find(self, int column) noexcept nogil
