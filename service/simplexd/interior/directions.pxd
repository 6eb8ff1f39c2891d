from simplexd.interior.iterate cimport Iterate
from simplexd.interior.newton cimport NewtonSystem
from simplexd.interior.vector_kernels cimport VectorKernels
from simplexd.interior.standard_form cimport StandardForm
from simplexd.native.arithmetic cimport abs
from simplexd.native.memory cimport Doubles

cdef int MOST_REFINEMENTS, START_RESIDUALS, MEASURE_RESIDUALS, SET_DIAGONAL, SET_SIDE, START_ERROR
cdef int MEASURE_ERROR, COMPLETE, PRIMAL, DUAL, PRODUCTS, RANGE_ERROR
cdef double PRIMAL_REGULARISATION, DUAL_REGULARISATION, CAUTION_STEP, MOST_CAUTION, FREE_DISTANCE
cdef double ERROR_SHARE, SMALLEST_ERROR, UNUSABLE_EXCESS, PAIR_PASS_WORK

cdef class Directions(VectorKernels):
    cdef NewtonSystem system
    cdef Iterate point
    cdef Doubles residual, range_residual, inverse_distance, inverse_dual, side, error, correction
    cdef Doubles target, found, distance_change, dual_change
    cdef double side_size, cost_size, primal_error, dual_error, objective, dual_objective
    cdef double complementarity, caution

    cdef void measure(self) noexcept nogil
    cdef double mean_product(self) noexcept nogil
    cdef void set_diagonal(self) noexcept nogil
    cdef bint become_cautious(self) noexcept nogil
    cdef int find(self, Doubles target, Iterate direction) except -1 nogil
    cdef bint refine(self, Doubles target, Iterate direction) except -1 nogil
    cdef double _measure_error(self, Doubles solution) noexcept nogil
    cdef int _complete(self, Iterate direction) except -1 nogil
    cdef void over_columns(self, int tallies, int begin, int end) noexcept nogil
    cdef void over_rows(self, int tallies, int begin, int end) noexcept nogil
    cdef void _over_nodes(self, int place, int begin, int end) noexcept nogil
    cdef void over_pairs(self, int tallies, int begin, int end) noexcept nogil
    cdef void _measure_pairs(self, int tallies, int begin, int end) noexcept nogil
    cdef void _add_to_diagonal(self, int begin, int end) noexcept nogil
    cdef void _add_to_side(self, int begin, int end) noexcept nogil
    cdef void _change_pairs(self, int tallies, int begin, int end) noexcept nogil

cdef double _largest(Doubles vector, int begin, int end) noexcept nogil
