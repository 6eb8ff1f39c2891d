from simplexd.core.states cimport AT_LOWER, AT_UPPER
from simplexd.native.arithmetic cimport abs, inf
from simplexd.simplex.events cimport NO_CANDIDATE, NO_PIVOT, REBUILD, SPENT
from simplexd.simplex.loop cimport SimplexLoop
from simplexd.simplex.primal.artificials cimport Artificials
from simplexd.simplex.primal.composite cimport Composite
from simplexd.simplex.primal.guards.guard cimport Guard
from simplexd.simplex.primal.pricing.rule cimport ColumnRule
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.costs cimport Costs
from simplexd.simplex.state.reasons cimport CERTIFICATE
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex
from simplexd.simplex.thresholds cimport DEGENERATE

cdef double SMALL_PIVOT_SHARE, LARGEST_DRIFT, FARKAS_TOLERANCE
cdef double NOISE_MARGIN, LARGEST_NOISE, NOISE_DISTANCE
cdef int MOST_CLEAN_UPS

cdef class Primal(SimplexLoop):
    cdef Values values
    cdef Costs costs
    cdef ColumnRule rule
    cdef str rule_name
    cdef long long generation, exchanges
    cdef Guard guard
    cdef PrimalRatioTest ratio_test
    cdef Composite composite
    cdef Artificials artificials
    cdef double usual_tolerance
    cdef bint is_new_basis, phase_is_over, takes_any_pivot
    cdef int set_aside, next_to_drive_out

    cdef bint has_weights_for(self, str pivot_rule) except -1
    cdef int step(self) except -1 nogil
    cdef int run(self) except -1
    cdef void rebuild(self)
    cdef void prepare_to_resume(self)
    cdef bint needs_rebuild(self) noexcept nogil
    cdef void _choose_phase(self) noexcept nogil
    cdef void _excuse_drift(self) noexcept nogil
    cdef void _shift_bound_to_value(self, int position) noexcept nogil
    cdef int _pivot_on_tie(self, int entering, int tie) except -1 nogil
    cdef int _exchange(
        self, int position, int entering, double change, int leaving_state
    ) except -1 nogil
    cdef int _after_step(self, int position) except -1 nogil
    cdef int _set_aside(self, int variable) except -1 nogil
    cdef int _drive_out_artificial(self) except -1 nogil
