from simplexd.core.states cimport BASIC
from simplexd.native.arithmetic cimport one_if
from simplexd.native.memory cimport Doubles
from simplexd.simplex.dual.pricing.rule cimport RowRule
from simplexd.simplex.state.vertex cimport Vertex
from simplexd.simplex.thresholds cimport DEVEX_ERROR

cdef class DualDevex(RowRule):
    cdef Doubles in_reference

    cdef void _choose_reference(self) noexcept nogil
    cdef void restart(self)
    cdef void before_exchange(self, int position, int entering) noexcept nogil
