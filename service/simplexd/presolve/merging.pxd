cimport cython
from simplexd.core.states cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.native.arithmetic cimport abs, inf
from simplexd.presolve.packed_matrix cimport PackedMatrix
from simplexd.presolve.records cimport PostsolveStack, Record
from simplexd.presolve.round_off cimport difference
from simplexd.presolve.rule cimport state_through

cdef class MergeRecord(Record):
    cdef double first_lower, first_upper, second_lower, second_upper, factor

    cdef void transfer(self) noexcept nogil

@cython.final
cdef class Merging:
    cdef MergeRecord record
    cdef double lower, upper, factor, first_value, second_value
    cdef int first_state, second_state

    cdef bint can_merge(self, PackedMatrix vectors, int first, int second, double factor) noexcept nogil
    cdef void merge(
        self, PackedMatrix firsts, int first, PackedMatrix seconds, int second, double factor
    ) noexcept nogil
    cdef void split(self, double total, int state) noexcept nogil

cdef int _nearest_state(double lower, double upper) noexcept nogil
cdef double _resting_value(PackedMatrix vectors, int major) noexcept nogil
cdef double _value_at(int state, double lower, double upper) noexcept nogil
