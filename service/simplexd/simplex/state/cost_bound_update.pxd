cimport cython
from simplexd.core.program cimport Program
from simplexd.core.states cimport AT_LOWER, AT_UPPER, BASIC
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport inf, one_if
from simplexd.native.marks cimport Marks
from simplexd.native.memory cimport Doubles, Storage
from simplexd.simplex.state.costs cimport Costs
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex

cdef int FEW_CHANGES
cdef double CHANGED_SHARE

@cython.final
cdef class CostBoundUpdate(Storage):
    cdef Vertex vertex
    cdef ScaledProgram scaled
    cdef Values values
    cdef Costs costs
    cdef Marks repriced, rebounded, ever_changed
    cdef SparseVector by_row, by_position
    cdef Doubles cost_change

    @cython.locals(old=Program)
    cdef bint apply_changes_of(self, Program program) except -1
    cdef bint has_made_violations(self) noexcept nogil
    cdef bint has_made_gains(self) noexcept nogil
    @cython.locals(has_basic=bint)
    cdef void _change_costs(self)
    cdef void _change_bounds(self) noexcept nogil
    cdef void _follow_bound(self, int variable) noexcept nogil
