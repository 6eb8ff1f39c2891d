cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Doubles, Storage

cdef double ROUND_OFF, GAP_ROUND_OFF

@cython.final
cdef class Verification(Storage):
    cdef Program program
    cdef Solution solution
    cdef Doubles row_terms
    cdef readonly double objective, primal, dual, gap
    cdef double gap_noise, misplaced
    cdef int basic_count

    cpdef bint is_feasible(self, double tolerance)
    cpdef bint is_optimal(self, double feasibility_tolerance, double optimality_tolerance)
    cdef void _measure_point(self) noexcept nogil
    cdef int _measure_value(
        self, double value, double lower, double upper, double noise, int state
    ) noexcept nogil
    cdef void _measure_duals(self) noexcept nogil
    cdef double _measure_multiplier(
        self, double multiplier, double value, double lower, double upper, int state
    ) noexcept nogil
