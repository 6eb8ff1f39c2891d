from simplexd.native.arithmetic cimport abs
from simplexd.simplex.primal.guards.guard cimport Guard
from simplexd.simplex.primal.pricing.rule cimport ColumnRule
from simplexd.simplex.state.vertex cimport Vertex
from simplexd.simplex.thresholds cimport HARRIS_SHARE

cdef double LATER_SHIFT
cdef double FIRST_SHIFT

cdef class PerturbationGuard(Guard):
    cdef double size
    cdef bint active

    cdef void _widen(self, int position) noexcept nogil
    cdef void observe(self, int position) noexcept nogil
    cdef void step_in(self) noexcept nogil
    cdef void stand_down(self) noexcept nogil
