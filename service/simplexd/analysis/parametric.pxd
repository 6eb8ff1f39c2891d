cimport cython
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Doubles, Storage
from simplexd.simplex.dual.ratio_test cimport DualRatioTest
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.costs cimport Costs
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex

cdef int MOST_IDLE_PIVOTS
cdef double NO_ROOM, SLOWEST_SHARE, SAME_SLOPE

cdef class Walk(Storage):
    cdef Vertex vertex
    cdef ScaledProgram scaled
    cdef Values values
    cdef Costs costs
    cdef SparseVector solved
    cdef double slope, slope_terms, fastest, step, blocker_speed
    cdef int blocker

    cpdef double distance_to_kink(self, double most)
    cdef void find_step(self) noexcept nogil
    cdef void move(self) noexcept nogil
    cdef bint pivot(self) noexcept nogil
    cdef void add_slope(self, double term) noexcept nogil
    cdef void add_candidate(self, int who, double room, double speed) noexcept nogil

cdef class CostWalk(Walk):
    cdef Doubles rate, reduced_rate
    cdef PrimalRatioTest ratio_test

    @cython.locals(is_basic=bint)
    cdef void find_step(self) noexcept nogil
    cdef void move(self) noexcept nogil
    cdef bint pivot(self) noexcept nogil

cdef class BoundWalk(Walk):
    cdef Doubles lower_rate, upper_rate, basic_rate
    cdef DualRatioTest ratio_test

    cdef double _resting_rate(self, int variable) noexcept nogil
    cdef void find_step(self) noexcept nogil
    cdef void move(self) noexcept nogil
    @cython.locals(is_at_upper=bint)
    cdef bint pivot(self) noexcept nogil
