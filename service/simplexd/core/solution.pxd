cimport cython
from simplexd.core.program cimport Program
from simplexd.core.states cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.native.arithmetic cimport inf, one_if
from simplexd.native.memory cimport Doubles, Integers, Storage

cdef object _new_array

@cython.final
cdef class Solution(Storage):
    cdef readonly int rows, columns
    cdef int entering
    cdef double ray_sign
    cdef public bint has_basis
    cdef public str status, method, pivot_rule
    cdef Doubles value, activity, dual, reduced, ray
    cdef Integers column_state, row_state

    cpdef Solution copy_basis(self, str status)
    @cython.locals(copy=Solution)
    cpdef Solution copy(self)
    cdef int state_of(self, int variable) noexcept nogil
    cdef void set_state(self, int variable, int state) noexcept nogil
    cpdef object states(self)
    @cython.locals(is_fixed=bint)
    cpdef object reported_states(self, Program program)
    cdef double value_of(self, int variable) noexcept nogil
    cdef void set_value(self, int variable, double value) noexcept nogil
    cpdef int count_basic(self)
    cdef int side_of_column(self, int column) noexcept nogil
    cdef int side_of_row(self, int row) noexcept nogil
    cdef void make_basic(self, int column) noexcept nogil
    cdef void hold_row(self, int row, int state, double dual) noexcept nogil
    cpdef object values(self)
    cpdef object activities(self)
    cpdef object duals(self, double sign)
    cpdef object reduced_costs(self, double sign)
    cdef object _export(self, Doubles source, int size, double sign)

cpdef Solution slack_solution(Program program, str status)
cdef int _side_for(double multiplier) noexcept nogil
cdef void _copy_doubles(Doubles source, Doubles target, int size) noexcept nogil
