cimport cython
from simplexd.core.states cimport AT_LOWER, AT_UPPER
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs
from simplexd.simplex.dual.feasibility cimport DualFeasibility
from simplexd.simplex.dual.pricing.rule cimport RowRule
from simplexd.simplex.dual.ratio_test cimport DualRatioTest
from simplexd.simplex.dual.sifting cimport Sifting, is_wide
from simplexd.simplex.events cimport BREAKDOWN, NO_CANDIDATE, NO_PIVOT, REBUILD, SPENT
from simplexd.simplex.loop cimport SimplexLoop
from simplexd.simplex.state.costs cimport Costs
from simplexd.simplex.state.reasons cimport TINY_PIVOT
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex
from simplexd.simplex.thresholds cimport DEGENERATE

cdef double TINY_DUAL_PIVOT
cdef int DUAL_STALL

cdef class Dual(SimplexLoop):
    cdef Values values
    cdef Costs costs
    cdef RowRule rule
    cdef str rule_name
    cdef DualRatioTest ratio_test
    cdef Sifting sifting
    cdef bint needs_all_columns
    cdef DualFeasibility feasibility
    cdef SparseVector flipped
    cdef bint may_switch_rule, perturbs, turns_to_bland, is_current
    cdef long long degenerate_run, generation
    cdef double violation

    cdef bint has_weights_for(self, str pivot_rule) except -1
    cdef void _use_rule(self, str name)
    @cython.locals(by_bland=bint)
    cdef int step(self) except -1 nogil
    cdef int _meet_dead_end(self) noexcept nogil
    cdef int run(self, bint with_phase_one) except -1
    cdef void rebuild(self)
    cdef void prepare_to_resume(self)
    cdef bint _is_sound(self, int position) noexcept nogil
    cdef void _flip_bounds(self) noexcept nogil
    @cython.locals(to_upper=bint)
    cdef void _exchange(self, int position, int entering) noexcept nogil
