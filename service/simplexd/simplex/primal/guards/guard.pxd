from simplexd.native.memory cimport Storage
from simplexd.simplex.primal.pricing.rule cimport ColumnRule
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.vertex cimport Vertex

cdef int PRIMAL_STALL

cdef class Guard(Storage):
    cdef Vertex vertex
    cdef ColumnRule rule
    cdef PrimalRatioTest ratio_test
    cdef long long degenerate_run
    cdef bint stalled

    cdef int choose_entering(self) except -2 nogil
    cdef int choose_tie(self) noexcept nogil
    cdef void observe(self, int position) noexcept nogil
    cdef void step_in(self) noexcept nogil
    cdef void stand_down(self) noexcept nogil
