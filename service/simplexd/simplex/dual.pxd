cimport cython
from simplexd.linalg.arithmetic cimport abs
from simplexd.linalg.vector cimport SparseVector
from simplexd.simplex.costs cimport Costs
from simplexd.simplex.dual_feasibility cimport DualFeasibility
from simplexd.simplex.dual_pricing.rule cimport RowRule
from simplexd.simplex.dual_ratio cimport DualRatioTest
from simplexd.simplex.events cimport (
    BREAKDOWN,
    CONTINUE,
    NO_CANDIDATE,
    NO_PIVOT,
    OUT_OF_ITERATIONS,
    REBUILD,
)
from simplexd.simplex.method cimport Method
from simplexd.simplex.states cimport AT_LOWER, AT_UPPER
from simplexd.simplex.values cimport Values
from simplexd.simplex.vertex cimport Vertex

cdef double DEGENERATE, SMALL_PIVOT
cdef int PATIENCE

cdef class Dual(Method):
    cdef Values values
    cdef Costs costs
    cdef RowRule rule
    cdef str rule_name
    cdef DualRatioTest ratio_test
    cdef DualFeasibility feasibility
    cdef SparseVector flipped
    cdef bint may_switch_rule, perturbs, turns_to_bland, is_current
    cdef long long degenerate_run
    cdef double violation

    @cython.locals(by_bland=bint)
    cdef int step(self) noexcept nogil
    cdef int run(self) except -1
    cdef void rebuild(self)
    cdef bint _is_sound(self, int position) noexcept nogil
    cdef void _flip_bounds(self) noexcept nogil
    @cython.locals(to_upper=bint)
    cdef void _exchange(self, int position, int entering) noexcept nogil
