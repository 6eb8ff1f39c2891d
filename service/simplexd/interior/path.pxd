cimport cython
from simplexd.interior.directions cimport Directions
from simplexd.interior.iterate cimport Iterate
from simplexd.interior.newton cimport NewtonSystem
from simplexd.interior.vector_kernels cimport VectorKernels
from simplexd.interior.standard_form cimport StandardForm
from simplexd.interior.symbolic cimport Symbolic
from simplexd.native.memory cimport Doubles
from simplexd.native.work cimport WorkMeter

cdef int MOST_CORRECTORS, AIM_AT_ZERO, ADD_PRODUCTS, AIM_AT_MEAN, AIM_AT_CENTRE, SHORTEN_STEPS
cdef int ADVANCE
cdef double LONGEST_STEP_SHARE, SHORTEST_STEP_SHARE, SHORT_PREDICTOR, ENOUGH_STEP, STEP_AIM
cdef double PRODUCT_SPREAD, WORTHWHILE_SHARE, START_REGULARISATION, USED_UP, TINY

cdef class CentralPath(VectorKernels):
    cdef NewtonSystem system
    cdef Iterate point, direction, trial
    cdef Directions directions
    cdef int first, end, correctors
    cdef Doubles target, trial_target
    cdef double aim, primal_step, dual_step, amount

    cdef void start(self)
    cdef int _solve_least_squares(self) except -1 nogil
    cdef void _move_inside(self) noexcept nogil
    cdef void step(self)
    @cython.locals(is_usable=bint)
    cdef void _take_step(self)
    cdef int _predict(self) except -1 nogil
    cdef int _correct(self) except -1 nogil
    cdef double _complementarity_after(self) noexcept nogil
    cdef bint _corrects_centrality(self) except -1 nogil
    cdef void _move(self) noexcept nogil
    cdef void over_columns(self, int tallies, int begin, int end) noexcept nogil
    cdef void over_rows(self, int tallies, int begin, int end) noexcept nogil
    cdef void over_pairs(self, int tallies, int begin, int end) noexcept nogil
    @cython.locals(is_aiming=bint)
    cdef void _over_products(self, int tallies, int begin, int end) noexcept nogil
    cdef void _note_blocking(self, int tallies, int begin, int end) noexcept nogil

cdef void _add_multiple(
    Doubles vector, double factor, Doubles other, int begin, int end
) noexcept nogil
