from simplexd.interior.iterate cimport Iterate
from simplexd.interior.newton cimport NewtonSystem
from simplexd.interior.standard_form cimport StandardForm
from simplexd.native.arithmetic cimport abs
from simplexd.native.errand cimport Errand
from simplexd.native.memory cimport Doubles

cdef int MOST_REFINEMENTS
cdef double PRIMAL_REGULARISATION, DUAL_REGULARISATION, CAUTION_STEP, MOST_CAUTION, FREE_DISTANCE
cdef double ERROR_SHARE, SMALLEST_ERROR, UNUSABLE_EXCESS, PAIR_PASS_WORK

cdef class Directions(Errand):
    cdef NewtonSystem partner, system
    cdef StandardForm form
    cdef Iterate point
    cdef int columns, boxed
    cdef Doubles residual, range_residual, inverse_distance, inverse_dual, side, error, correction
    cdef Doubles target, found, distance_change, dual_change, fastest_falls
    cdef double side_size, cost_size, primal_error, dual_error, objective, dual_objective
    cdef double complementarity, caution
    cdef bint sets_side

    cdef void measure(self) noexcept nogil
    cdef double mean_product(self) noexcept nogil
    cdef void factorise(self)
    cdef bint become_cautious(self) noexcept nogil
    cdef void _set_diagonal(self) noexcept nogil
    cdef int find(self, Doubles target, Iterate direction) except -1 nogil
    cdef bint refine(self, Doubles target, Iterate direction) except -1 nogil
    cdef void _set_side(self, Doubles target) noexcept nogil
    cdef void _in_halves(self, bint sets_side) noexcept nogil
    cdef void run(self) noexcept nogil
    cdef void _do_half(self, int half, int begin, int end) noexcept nogil
    cdef void _set_side_of(self, int begin, int end) noexcept nogil
    cdef void _change_duals(self, int half, int begin, int end) noexcept nogil
    cdef double _measure_error(self, Doubles solution) noexcept nogil
    cdef int _complete(self, Doubles target, Iterate direction) except -1 nogil

cdef double _largest(Doubles vector, int begin, int end) noexcept nogil
