cimport cython
from simplexd.core.states cimport BASIC
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Doubles
from simplexd.native.random_stream cimport RandomStream
from simplexd.proof.acceptance cimport CLEAR_SHARE, has_right_sign
from simplexd.proof.basis_system cimport BasisSystem
from simplexd.proof.decimals cimport is_computed
from simplexd.proof.refinement cimport DATA_ROUND_OFF, LEAST_NOISE, NOISE_FLOOR, Refinement
from simplexd.proof.sums cimport Sums, product_error, sum_error, upper_half

cdef double WEIGHT_SHARE, SPECK_SHARE, CANCELLED_SHARE

cdef class RefinedDuals(Refinement):
    cdef Sums sum
    cdef Doubles wanted
    cdef bint has_costs
    cdef double price_terms, price_noise

    cdef int find_duals(self) except -1 nogil
    @cython.locals(is_real=bint)
    cdef int find_farkas_vector(self) except -1 nogil
    cdef bint is_exact_zero(self, int variable) except -1
    cdef int pin_exact_zeros(self) except -1
    cdef int price_all(self) except -1 nogil
    @cython.locals(is_right=bint)
    cdef bint _is_clear(self, int column) noexcept nogil
    @cython.locals(is_zero=bint)
    cdef void _price_closely(self, int column) noexcept nogil
    cdef void _sum_multiplier(self, int variable) noexcept nogil
    cdef void measure_residuals(self) noexcept nogil
    cdef void keep_computed_terms(self)
    cdef bint _has_computed_data(self, int variable) noexcept nogil
    cdef double uncertainty_of(self, int variable) except? -1.0
    cdef void set_zero(self, int variable) noexcept nogil
    @cython.locals(has_dropped=bint)
    cdef void drop_specks(self, double largest) noexcept nogil
    cdef double _price(self, int column, double cost) noexcept nogil
    cdef double _effect_on(self, int column, Doubles errors) noexcept nogil
