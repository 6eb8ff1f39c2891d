cimport cython
from simplexd.core.states cimport BASIC
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Doubles
from simplexd.native.random_stream cimport RandomStream
from simplexd.proof.basis_system cimport BasisSystem
from simplexd.proof.decimals cimport is_computed, tail_of
from simplexd.proof.refinement cimport LEAST_NOISE, Refinement
from simplexd.proof.sums cimport Sums

cdef class RefinedPoint(Refinement):
    cdef Sums resting, rows

    cdef int find_vertex(self) except -1 nogil
    cdef int find_edge(self, int entering, double sign) except -1 nogil
    cdef void _rest(self, int variable, double value) noexcept nogil
    cdef void _add_column(self, Sums sums, int column) noexcept nogil
    cdef void measure_residuals(self) noexcept nogil
    cdef bint is_exact_zero(self, int variable) except -1
    @cython.locals(is_resting=bint, all_computed=bint)
    cdef void keep_computed_terms(self)
    cdef double height_over(self, int variable, double bound) noexcept nogil
    @cython.locals(undecided=int)
    cdef int pin_exact_values(self, Doubles lower, Doubles upper) except -1
    cdef bint _is_decided(self, int variable, double bound) except -1
    cdef void move_to(self, int variable, double bound) noexcept nogil
