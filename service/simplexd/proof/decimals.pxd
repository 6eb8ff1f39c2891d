cimport cython
from libc.stdint cimport int64_t, uint64_t
from simplexd.core.program cimport Program
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.linalg.modular.field cimport PrimeField
from simplexd.native.arithmetic cimport abs, binary_exponent, one_if, power_of_two, whole_part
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
@cython.locals(digits=int64_t)
cdef uint64_t residue_of(PrimeField field, double number, double tail) except? 0
@cython.locals(index=int)
cdef int _index_for_15_digits(double size) noexcept nogil
cdef double _tail(double number, bint only_if_computed) noexcept nogil

@cython.final
cdef class Tails(Storage):
    cdef ColumnMatrix matrix
    cdef Doubles entry
    cdef Integers is_known

    cdef void find(self, int column) noexcept nogil
