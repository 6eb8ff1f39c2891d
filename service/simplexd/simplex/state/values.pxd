cimport cython
from simplexd.core.states cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC, mirrored
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Doubles, Storage
from simplexd.simplex.state.basis cimport FactoredBasis
from simplexd.simplex.state.scaled_program cimport ScaledProgram

@cython.final
cdef class Values(Storage):
    cdef ScaledProgram scaled
    cdef FactoredBasis basis
    cdef Doubles lower, upper, nonbasic, direction, basic, basic_lower, basic_upper, by_row
    cdef SparseVector solved
    cdef bint shifted

    cdef void restore_bounds(self) noexcept nogil
    cdef void place_all(self) noexcept nogil
    cdef void place(self, int variable, int wanted) noexcept nogil
    cdef void _set(self, int variable, int state, double value, double direction) noexcept nogil
    cdef double flip(self, int variable) noexcept nogil
    cdef void make_basic(self, int variable, int position, double value) noexcept nogil
    cdef void set_basic_bounds(self, int position, double lower, double upper) noexcept nogil
    cdef double violation(self, int position) noexcept nogil
    cdef int count_violations(self, double tolerance) noexcept nogil
    cdef bint has_free_nonbasic(self) noexcept nogil
    cdef void recompute(self) noexcept nogil
    cdef void refine(self) noexcept nogil
